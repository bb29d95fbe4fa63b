namespace GpuOpinion.Input;

/// <summary>What a heading suggests that its column holds. Whoever acts on it also warns.</summary>
internal static class Headings
{
    private static readonly string[] Counts =
        ["count", "counts", "n", "freq", "frequency", "respondents", "number", "cases", "population"];

    private static readonly string[] Shares =
        ["share", "shares", "percent", "percentage", "pct", "%", "proportion", "prop", "probability", "prob"];

    private static readonly string[] Runs =
        ["run", "runnumber", "runid", "runno", "replicate", "replication", "rep", "realization", "realisation"];

    public static bool IsCount(string heading) => Counts.Contains(Letters(heading));

    public static bool IsShare(string heading) =>
        Shares.Contains(Letters(heading)) || Shares.Contains(heading.Trim());

    public static bool IsWeight(string heading)
    {
        string letters = Letters(heading);
        return letters is "w" or "wt" or "wgt" or "wght" || letters.Contains("weight", StringComparison.Ordinal);
    }

    /// <summary>Whether it could say how much each row stands for.</summary>
    public static bool IsAmount(string heading) => IsWeight(heading) || IsCount(heading) || IsShare(heading);

    public static bool IsRunNumber(string heading) => Runs.Contains(Letters(heading));

    /// <summary>A heading without its case, digits and marks, so that End.Date is enddate.</summary>
    public static string Letters(string heading) => string.Concat(heading.Where(char.IsLetter)).ToLowerInvariant();
}
