namespace GpuOpinion.Starts;

/// <summary>Checks the bins of a starting distribution.</summary>
internal static class Bins
{
    public const int Most = 10_000;

    /// <summary>An overlap below this part of the narrower bin is put down to rounding.</summary>
    private const double Rounding = 1e-3;

    /// <summary>The same bins, in the same order, with edges that overlap or pass ±1 by rounding set right.</summary>
    public static OpinionBin[] Joined(IEnumerable<OpinionBin> bins)
    {
        OpinionBin[] joined = [.. bins];
        double edge = -1;
        double lastWidth = 2;
        foreach (int i in Enumerable.Range(0, joined.Length).OrderBy(i => joined[i].From))
        {
            (double from, double to, double share) = joined[i];
            double width = to - from;
            from = from < edge && edge - from <= Rounding * Math.Min(width, lastWidth) ? edge : from;
            to = to > 1 && to - 1 <= Rounding * width ? 1 : to;
            joined[i] = new OpinionBin(from, to, share);
            edge = to;
            lastWidth = width;
        }

        return joined;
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
            string? fault = Fault(bins[i]);
            if (fault is null && previous >= 0 && bins[i].From < bins[previous].To)
            {
                fault = Invariant($"the bin from {bins[i].From} to {bins[i].To} overlaps that of {place(previous)}");
            }

            if (fault is not null)
            {
                throw new InputException($"{source}, {place(i)}: {fault}.");
            }

            previous = i;
        }

        if (bins.Count > 0 && bins.All(bin => bin.Share == 0))
        {
            throw new InputException($"{source}: every share is 0.");
        }
    }

    public static void Check(IReadOnlyList<OpinionBin> bins, string source) =>
        Check(bins, source, i => Invariant($"bin {i + 1}"));

    /// <summary>The parts of a distribution that lie below 0 and above it.</summary>
    public static (double No, double Yes) Sides(IReadOnlyList<OpinionBin> bins)
    {
        static double Part(double from, double to) => (Math.Max(to, 0) - Math.Max(from, 0)) / (to - from);
        double no = bins.Sum(bin => bin.Share * Part(-bin.To, -bin.From));
        double yes = bins.Sum(bin => bin.Share * Part(bin.From, bin.To));
        return (no / (no + yes), yes / (no + yes));
    }

    public static double Mean(IReadOnlyList<OpinionBin> bins) =>
        bins.Sum(bin => bin.Share * (bin.From + bin.To) / 2) / bins.Sum(bin => bin.Share);

    private static string? Fault(OpinionBin bin)
    {
        (double from, double to, double share) = bin;
        if (!(from >= -1 && to <= 1))
        {
            return Invariant($"the bin from {from} to {to} does not lie within -1 and 1");
        }

        if (!(from < to))
        {
            return Invariant($"from ({from}) must be below to ({to})");
        }

        return share is >= 0 and <= 1e300
            ? null
            : Invariant($"the share is {share}, but must be a number from 0 to 1e300");
    }
}
