using GpuOpinion.Input;

namespace GpuOpinion.Scenarios;

/// <summary>Reads and checks the bins of a starting distribution.</summary>
internal static class Bins
{
    public const int Most = 10_000;

    public static IReadOnlyList<OpinionBin> Read(string path)
    {
        CsvRow[] rows = [.. CsvInput.Read(path, TextFile.SmallLimit, "from", "to", "share").Take(Most + 1)];
        if (rows.Length == 0)
        {
            throw new InputException($"{path}: there are no bins under the header.");
        }

        CsvRow[] weighty = [.. rows.Where(row => row.Values[2] != 0)];
        if (weighty.FirstOrDefault(row => row.Cells[2].EndsWith('%') != weighty[0].Cells[2].EndsWith('%')) is { } odd)
        {
            throw new InputException(Invariant($"{path}, line {odd.Line}: some shares have a percent sign and some do not. Give it to all or to none."));
        }

        OpinionBin[] bins = [.. rows.Select(row => new OpinionBin(row.Values[0], row.Values[1], row.Values[2]))];
        Check(bins, path, i => Invariant($"line {rows[i].Line}"));
        return [.. bins.OrderBy(bin => bin.From)];
    }

    /// <summary>Refuses bins that are no distribution, naming the source and the place in it.</summary>
    public static void Check(IReadOnlyList<OpinionBin> bins, string source, Func<int, string> place)
    {
        if (bins.Count > Most)
        {
            throw new InputException(Invariant($"{source}: there are more bins than the limit of {Most}."));
        }

        int previous = -1;
        foreach (int i in Enumerable.Range(0, bins.Count).OrderBy(i => bins[i].From))
        {
            (double from, double to, double share) = bins[i];
            string? fault =
                !(from >= -1 && to <= 1) ? Invariant($"the bin from {from} to {to} does not lie within -1 and 1")
                : !(from < to) ? Invariant($"from ({from}) must be below to ({to})")
                : share is not (>= 0 and <= 1e300) ? Invariant($"the share is {share}, but must be a number from 0 to 1e300")
                : previous >= 0 && from < bins[previous].To ? Invariant($"the bin from {from} to {to} overlaps that of {place(previous)}")
                : null;
            previous = fault is null ? i : throw new InputException($"{source}, {place(i)}: {fault}.");
        }

        if (bins.Count > 0 && bins.All(bin => bin.Share == 0))
        {
            throw new InputException($"{source}: every share is 0.");
        }
    }

    public static void Check(IReadOnlyList<OpinionBin> bins) => Check(bins, Parameters.BinsKey, i => Invariant($"bin {i + 1}"));
}
