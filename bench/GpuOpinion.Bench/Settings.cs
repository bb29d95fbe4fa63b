namespace GpuOpinion.Bench;

/// <summary>Scenarios from short strings.</summary>
internal static class Settings
{
    /// <summary>
    /// The defaults with "name=value name=value" over them, where bins=from:to:share/… gives starting bins.
    /// </summary>
    public static Scenario Applied(this string settings) =>
        settings.Split(' ')
            .Select(setting => setting.Split('='))
            .Aggregate(new Scenario(), (scenario, pair) => pair[0] == "bins"
        ? scenario with
        {
            InitialBins =
            [
                .. pair[1].Split('/')
                    .Select(bin => Array.ConvertAll(bin.Split(':'), double.Parse))
                    .Select(x => new OpinionBin(x[0], x[1], x[2])),
            ],
        }
        : scenario.With(pair[0], pair[1]));
}
