namespace GpuOpinion.Starts;

/// <summary>The starting distribution f₀: its occupied bins in order, with shares that add up to 1.</summary>
internal sealed class StartDistribution
{
    /// <summary>
    /// A quantile this close above a bin's end still belongs to that bin, so rounding cannot carry it across a gap.
    /// </summary>
    private const double Tie = 1e-13;

    /// <summary>The share below each bin, and then 1.</summary>
    private readonly double[] below;
    private readonly double[] ends;

    public StartDistribution(IReadOnlyList<OpinionBin> bins)
        : this(InOrder(bins))
    {
    }

    private StartDistribution(Ordered bins)
    {
        OpinionBin[] ordered = bins.All;
        Bins = ordered;
        below = new double[Bins.Count + 1];
        for (int i = 0; i < Bins.Count; i++)
        {
            below[i + 1] = below[i] + Bins[i].Share;
        }

        below[^1] = 1;
        ends = Array.ConvertAll(ordered, bin => bin.To);
    }

    public IReadOnlyList<OpinionBin> Bins { get; }

    /// <summary>
    /// Whether the bins mirror each other about 0. Yes and no are then exactly as likely, on any grid.
    /// </summary>
    public bool IsSymmetric => Bins.Zip(Bins.Reverse())
        .All(pair => pair.First.From == -pair.Second.To && pair.First.Share == pair.Second.Share);

    /// <summary>The share of opinions between two values.</summary>
    public double ShareBetween(double from, double to)
    {
        int found = Array.BinarySearch(ends, from);
        double share = 0;
        for (int i = found >= 0 ? found : ~found; i < Bins.Count && Bins[i].From < to; i++)
        {
            OpinionBin bin = Bins[i];
            share += bin.Share * (Math.Max(0, Math.Min(to, bin.To) - Math.Max(from, bin.From)) / (bin.To - bin.From));
        }

        return share;
    }

    /// <summary>The share below a bin.</summary>
    public double Below(int bin) => below[bin];

    /// <summary>The same distribution, with no bin that reaches across 0.</summary>
    public StartDistribution Split()
    {
        static OpinionBin[] Sides(OpinionBin bin) => bin.From < 0 && bin.To > 0
            ?
            [
                new(bin.From, 0, bin.Share * -bin.From / (bin.To - bin.From)),
                new(0, bin.To, bin.Share * bin.To / (bin.To - bin.From)),
            ]
            : [bin];
        return new([.. Bins.SelectMany(Sides)]);
    }

    /// <summary>With its sides reweighted to (1 ± lead)/2. A side that is to get a share must have one.</summary>
    public StartDistribution WithLead(double lead)
    {
        (double no, double yes) = Starts.Bins.Sides(Bins);
        double Factor(OpinionBin bin) => bin.To > 0 ? (1 + lead) / yes : (1 - lead) / no;
        return new([.. Split().Bins.Select(bin => bin with { Share = bin.Share * Factor(bin) })]);
    }

    /// <summary>
    /// As a survey of so many might have found it, given a normal for each bin. If it finds nobody, as it is.
    /// </summary>
    public StartDistribution Redrawn(double respondents, Func<int, double> normal)
    {
        var drawn = new OpinionBin[Bins.Count];
        for (int i = 0; i < drawn.Length; i++)
        {
            double share = Bins[i].Share;
            drawn[i] = Bins[i] with { Share = Math.Max(0, share + normal(i) * Math.Sqrt(share / respondents)) };
        }

        return Array.Exists(drawn, bin => bin.Share > 0) ? new(drawn) : this;
    }

    /// <summary>The same distribution, cut at the multiples of 0.05.</summary>
    public StartDistribution InPieces()
    {
        const double perUnit = 20;
        static IEnumerable<OpinionBin> Pieces(OpinionBin bin)
        {
            IEnumerable<double> cuts = Enumerable.Range(-(int)perUnit, 2 * (int)perUnit).Select(i => i / perUnit);
            double[] edges = [bin.From, .. cuts.Where(cut => cut > bin.From && cut < bin.To), bin.To];
            OpinionBin Piece(double from, double to) => new(from, to, bin.Share * (to - from) / (bin.To - bin.From));
            return edges.Zip(edges[1..], Piece);
        }

        return new([.. Bins.SelectMany(Pieces)]);
    }

    /// <summary>With each bin's share multiplied by exp(tilt·its centre), and rescaled.</summary>
    public StartDistribution Tilted(double tilt)
    {
        // Measured from the bin that gains most, no factor overflows.
        OpinionBin top = tilt > 0 ? Bins[^1] : Bins[0];
        var tilted = new OpinionBin[Bins.Count];
        double[] shares = new double[Bins.Count];
        double total = 0;
        for (int i = 0; i < shares.Length; i++)
        {
            OpinionBin bin = Bins[i];
            shares[i] = bin.Share * Portable.Exp(tilt * (bin.From + bin.To - top.From - top.To) / 2);
            total += shares[i];
        }

        for (int i = 0; i < tilted.Length; i++)
        {
            tilted[i] = Bins[i] with { Share = Math.Max(shares[i] / total, double.Epsilon) };
        }

        return new(new Ordered(tilted));
    }

    /// <summary>The bin that holds the quantile u.</summary>
    public int BinOf(double u)
    {
        int found = Array.BinarySearch(below, u - Tie);
        return u >= 1 ? Bins.Count - 1 : Math.Clamp((found >= 0 ? found : ~found) - 1, 0, Bins.Count - 1);
    }

    /// <summary>F⁻¹(u). At a gap it is the gap's lower end.</summary>
    public double Quantile(double u)
    {
        int i = BinOf(u);
        double within = u >= 1 ? 1 : Math.Clamp((u - below[i]) / Bins[i].Share, 0, 1);
        return (Bins[i].From * (1 - within)) + (Bins[i].To * within);
    }

    private static Ordered InOrder(IReadOnlyList<OpinionBin> bins)
    {
        double total = bins.Sum(bin => bin.Share);
        IEnumerable<OpinionBin> scaled = bins.Select(bin => bin with { Share = bin.Share / total });
        OpinionBin[] occupied = [.. scaled.Where(bin => bin.Share > 0).OrderBy(bin => bin.From)];
        return new(bins.Count == 0 ? [new(-1, 1, 1)] : occupied);
    }

    /// <summary>Bins that are occupied and in order, and whose shares add up to 1.</summary>
    private readonly record struct Ordered(OpinionBin[] All);
}
