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

    public StartDistribution(IReadOnlyList<OpinionBin> bins)
    {
        double total = bins.Sum(bin => bin.Share);
        Bins = bins.Count == 0
            ? [new OpinionBin(-1, 1, 1)]
            :
            [
                .. bins.Select(bin => bin with { Share = bin.Share / total })
                    .Where(bin => bin.Share > 0)
                    .OrderBy(bin => bin.From),
            ];
        below = new double[Bins.Count + 1];
        for (int i = 0; i < Bins.Count; i++)
        {
            below[i + 1] = below[i] + Bins[i].Share;
        }

        below[^1] = 1;
    }

    public IReadOnlyList<OpinionBin> Bins { get; }

    /// <summary>
    /// Whether the bins mirror each other about 0. Yes and no are then exactly as likely, on any grid.
    /// </summary>
    public bool IsSymmetric => Bins.Zip(Bins.Reverse())
        .All(pair => pair.First.From == -pair.Second.To && pair.First.Share == pair.Second.Share);

    /// <summary>The share of opinions between two values.</summary>
    public double ShareBetween(double from, double to) =>
        Bins.Sum(
            bin => bin.Share * (Math.Max(0, Math.Min(to, bin.To) - Math.Max(from, bin.From)) / (bin.To - bin.From)));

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
}
