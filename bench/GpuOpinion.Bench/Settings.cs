namespace GpuOpinion.Bench;

/// <summary>Scenarios from short strings.</summary>
internal static class Settings
{
    /// <summary>
    /// The defaults with "name=value name=value" over them, where bins=from:to:share/… gives starting bins, and
    /// groups=G so many equal groups.
    /// </summary>
    public static Scenario Applied(this string settings) =>
        settings.Split(' ').Select(setting => setting.Split('=')).Aggregate(new Scenario(), Apply);

    public static VoterGroup[] EqualGroups(int count) =>
        [.. Enumerable.Range(0, count).Select(g => new VoterGroup($"{g}", 1) { Seats = 1 })];

    private static Scenario Apply(Scenario scenario, string[] pair) => pair[0] switch
    {
        "bins" => scenario with { InitialBins = [.. pair[1].Split('/').Select(Bin)] },
        "groups" => scenario with { Groups = EqualGroups(int.Parse(pair[1], null)) },
        _ => scenario.With(pair[0], pair[1]),
    };

    private static OpinionBin Bin(string text)
    {
        double[] parts = Array.ConvertAll(text.Split(':'), double.Parse);
        return new(parts[0], parts[1], parts[2]);
    }

    /// <summary>A design scattered about the default settings; returns its path.</summary>
    public static string WriteDesign(string folder, int points)
    {
        var random = new Random(1);
        string Row() => FormattableString.Invariant(
            $"{0.4 + (0.2 * random.NextDouble())},{6 + (4 * random.NextDouble())},{0.4 * random.NextDouble()}");
        string path = Path.Combine(folder, $"design-{points}.csv");
        File.WriteAllLines(path, Enumerable.Range(0, points).Select(_ => Row()).Prepend("mu,alpha,poll-strength"));
        return path;
    }
}
