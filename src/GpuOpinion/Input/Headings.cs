namespace GpuOpinion.Input;

/// <summary>What a heading suggests that its column or row holds. Whoever acts on it also warns.</summary>
internal static class Headings
{
    private static readonly string[] Counts =
        ["count", "counts", "n", "freq", "frequency", "respondents", "number", "cases", "population"];

    private static readonly string[] Shares =
        ["share", "shares", "percent", "percentage", "pct", "%", "proportion", "prop", "probability", "prob"];

    private static readonly string[] Runs =
        ["run", "runnumber", "runid", "runno", "replicate", "replication", "rep", "realization", "realisation"];

    private static readonly HashSet<string> Summaries =
        new(["total", "totals", "grand total", "sum", "mean", "average"], StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether a row that starts with this cell sums up the others.</summary>
    public static bool IsSummary(string cell) => Summaries.Contains(cell.TrimEnd(':'));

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

    /// <summary>The likeliest column of weights or counts, other than the one named.</summary>
    public static string? Amount(Table table, string except) => table.Headings
        .Where(heading => IsAmount(heading) && !Text.Same(heading, except))
        .OrderByDescending(IsWeight)
        .FirstOrDefault();

    private static string Letters(string heading) => string.Concat(heading.Where(char.IsLetter)).ToLowerInvariant();
}
