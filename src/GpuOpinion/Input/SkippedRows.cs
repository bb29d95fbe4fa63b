namespace GpuOpinion.Input;

/// <summary>Counts the rows of a table that are left out, by what stood in them, in bounded memory.</summary>
internal sealed class SkippedRows
{
    /// <summary>More than this part of the rows, or of their weight, draws a warning.</summary>
    public const double Many = 0.1;

    public const string NoWeight = "no weight";

    private const string Empty = "empty";
    private const int MostKinds = 1000;
    private const int MostListed = 6;

    private static readonly HashSet<string> MissingMarks =
        new(["", "NA", "N/A", "#N/A", "<NA>", ".", "NaN", "null", "#NULL!"], StringComparer.OrdinalIgnoreCase);

    private readonly Dictionary<string, long> counts = [];

    public long Total { get; private set; }

    /// <summary>By the cell's text. An empty cell is "empty".</summary>
    public IReadOnlyDictionary<string, long> Counts => counts;

    /// <summary>Whether a cell says that it has no value, as spreadsheets, R, SPSS, Stata or pandas do.</summary>
    public static bool IsMissing(string cell) =>
        cell is ['.', >= 'a' and <= 'z'] || (cell.Length <= 6 && MissingMarks.Contains(cell));

    /// <summary>The answers that were left out though they say something.</summary>
    public IEnumerable<string> Said => counts.Keys.Where(kind => kind is not (Empty or NoWeight) && !IsMissing(kind));

    public void Add(string cell)
    {
        string kind = cell.Length == 0 ? Empty : Text.Quote(cell);
        kind = counts.Count < MostKinds || counts.ContainsKey(kind) ? kind : "other";
        counts[kind] = counts.GetValueOrDefault(kind) + 1;
        Total++;
    }

    /// <summary>As in "7 skipped (empty: 5, 99: 2)".</summary>
    public override string ToString()
    {
        IEnumerable<string> kinds = counts
            .OrderByDescending(pair => pair.Value)
            .Select(pair => Invariant($"{pair.Key}: {pair.Value}"));
        return Invariant($"{Total} skipped") + (Total == 0 ? "" : $" ({Text.List(kinds, MostListed)})");
    }
}
