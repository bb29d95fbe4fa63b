using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace GpuOpinion.Statistics;

/// <summary>A sample of votes in increasing order, perhaps weighted.</summary>
internal sealed class SortedVotes
{
    /// <summary>For each vote, the weight of those before it, and then the whole. Null for equal weights.</summary>
    private readonly double[]? below;

    /// <exception cref="InputException">The sample is empty, or holds a value that is not finite.</exception>
    public SortedVotes(IReadOnlyList<double> votes)
    {
        if (votes.Count == 0 || !votes.All(double.IsFinite))
        {
            throw new InputException("A sample of votes must hold at least one value, and only finite ones.");
        }

        Values = [.. votes];
        double[] weights = [.. (votes as VoteSample)?.Weights ?? []];
        Array.Sort(Values, weights.Length == 0 ? null : weights);
        Size = weights.Length == 0 ? Values.Length : (int)Math.Round(EffectiveSize(weights));
        if (weights.Length > 0)
        {
            below = new double[weights.Length + 1];
            for (int i = 0; i < weights.Length; i++)
            {
                below[i + 1] = below[i] + weights[i];
            }
        }
    }

    public double[] Values { get; }

    /// <summary>The number of equally weighted votes that would be as informative.</summary>
    public int Size { get; }

    public double TotalWeight => WeightBefore(Values.Length);

    /// <summary>Tells samples apart.</summary>
    public ulong Hash => XxHash3.HashToUInt64(MemoryMarshal.AsBytes<double>([.. Values, .. below ?? []]));

    /// <summary>Kish's (Σw)²/Σw².</summary>
    public static double EffectiveSize(IReadOnlyList<double> weights) =>
        Math.Pow(weights.Sum(), 2) / weights.Sum(weight => weight * weight);

    public double WeightBefore(int index) => below is null ? index : below[index];

    /// <summary>The votes themselves or, if they are weighted, this many evenly spaced quantiles of them.</summary>
    public double[] Unweighted(int count)
    {
        if (below is null)
        {
            return Values;
        }

        double[] quantiles = new double[count];
        int at = 0;
        for (int i = 0; i < count; i++)
        {
            while (below[at + 1] < (i + 0.5) / count * TotalWeight)
            {
                at++;
            }

            quantiles[i] = Values[at];
        }

        return quantiles;
    }
}
