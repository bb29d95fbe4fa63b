namespace GpuOpinion.Starts;

/// <summary>
/// Adds up weighted answers: in a bin for each point of the scale while all answers are such points, and in fine
/// bins for when one is not.
/// </summary>
internal sealed class AnswerTally(int points)
{
    /// <summary>The fine bins on each side. 0 is an edge, so no answer changes sides.</summary>
    private const int FinePerSide = 100;

    private readonly double[] byPoint = new double[points];
    private readonly long[] rows = new long[points];
    private readonly double[] fine = new double[2 * FinePerSide];

    /// <summary>Whether every answer so far was a whole point or a label.</summary>
    public bool IsOnPoints { get; private set; } = points > 0;

    public long Answers { get; private set; }

    /// <summary>The rows on each point, whatever their weights.</summary>
    public IReadOnlyList<long> Rows => rows;

    public double Yes { get; private set; }

    public double No { get; private set; }

    public double Middle { get; private set; }

    public double SquaredWeights { get; private set; }

    public bool HasWholeWeights { get; private set; } = true;

    public double Total => Yes + No + Middle;

    /// <summary>The bins that hold anything.</summary>
    public OpinionBin[] Bins
    {
        get
        {
            double[] shares = IsOnPoints ? byPoint : fine;
            double Edge(int i) => ((2.0 * i) - shares.Length) / shares.Length;
            IEnumerable<OpinionBin> bins = shares.Select((share, i) => new OpinionBin(Edge(i), Edge(i + 1), share));
            return [.. bins.Where(bin => bin.Share > 0)];
        }
    }

    /// <summary>Adds an answer: its opinion in [−1, 1], and its point from 0 if it lies on one.</summary>
    public void Add(double opinion, int? point, double weight)
    {
        Answers++;
        SquaredWeights += weight * weight;
        HasWholeWeights &= double.IsInteger(weight);
        Yes += opinion > 0 ? weight : 0;
        No += opinion < 0 ? weight : 0;
        Middle += opinion == 0 ? weight : 0;
        IsOnPoints &= point is not null;
        if (IsOnPoints)
        {
            byPoint[point!.Value] += weight;
            rows[point.Value]++;
        }

        // An answer on an edge gives half to either bin, which keeps the middle neutral and the mean unbiased.
        double place = Math.Abs(opinion) * FinePerSide;
        const double rounding = 1e-9;
        foreach (double nudged in (ReadOnlySpan<double>)[place * (1 - rounding), place * (1 + rounding)])
        {
            int distance = Math.Min((int)nudged, FinePerSide - 1);
            double yesPart = (1 + Math.Sign(opinion)) / 4.0;
            fine[FinePerSide + distance] += weight * yesPart;
            fine[FinePerSide - 1 - distance] += weight * (0.5 - yesPart);
        }
    }
}
