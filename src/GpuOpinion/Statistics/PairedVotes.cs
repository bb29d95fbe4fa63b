using MathNet.Numerics.Statistics;

namespace GpuOpinion.Statistics;

/// <summary>The runs that two ensembles of one seed both have. Their noise is shared, and cancels in a pair.</summary>
internal sealed class PairedVotes
{
    /// <summary>Independent samples are as correlated as so many standard errors once in 30 000.</summary>
    private const double Correlated = 4;

    /// <summary>The normal quantile for 97.5% on both sides, which leaves 2.5% to another test.</summary>
    private const double Z = 2.241402727604947;

    private PairedVotes(VoteSample a, VoteSample b, int count)
    {
        Count = count;
        (double meanA, double[] errorsA) = Mean(a, count);
        (double meanB, double[] errorsB) = Mean(b, count);
        Difference = meanB - meanA;
        StandardError = Math.Sqrt(errorsA.Zip(errorsB, (x, y) => (y - x) * (y - x)).Sum() * count / (count - 1));
    }

    public int Count { get; }

    /// <summary>The second's mean less the first's.</summary>
    public double Difference { get; }

    public double StandardError { get; }

    /// <summary>Two laws are at least as far apart as their means, and those at least this far, at 97.5%.</summary>
    public double LeastDistance => Math.Abs(Difference) - (Z * StandardError);

    /// <summary>Null unless the samples are runs of one seed that do share noise.</summary>
    public static PairedVotes? Of(IReadOnlyList<double> first, IReadOnlyList<double> second)
    {
        int count = Math.Min(first.Count, second.Count);
        return first is VoteSample { Runs: { } runs } a && second is VoteSample b && b.Runs == runs
            && count >= Wasserstein.FewVotes
            && Math.Abs(Correlation.Pearson(a.Take(count), b.Take(count))) > Correlated / Math.Sqrt(count)
                ? new PairedVotes(a, b, count)
                : null;
    }

    /// <summary>With each run's part in its error. Each side has weights of its own.</summary>
    private static (double Mean, double[] Errors) Mean(VoteSample votes, int count)
    {
        double[] weights = [.. votes.Weights.Count > 0 ? votes.Weights.Take(count) : Enumerable.Repeat(1.0, count)];
        double total = weights.Sum();
        double mean = weights.Zip(votes, (weight, vote) => weight * vote).Sum() / total;
        return (mean, [.. weights.Zip(votes, (weight, vote) => weight * (vote - mean) / total)]);
    }
}
