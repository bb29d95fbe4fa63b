namespace GpuOpinion.Backends.Reference;

/// <summary>Exact counts and sums of the opinions near a value, by sorting.</summary>
internal sealed class ReferenceWindows
{
    private readonly double[] sorted;
    private readonly double[] sumBefore;

    public ReferenceWindows(ReadOnlySpan<double> opinions)
    {
        sorted = opinions.ToArray();
        Array.Sort(sorted);
        sumBefore = new double[sorted.Length + 1];
        for (int i = 0; i < sorted.Length; i++)
        {
            sumBefore[i + 1] = sumBefore[i] + sorted[i];
        }
    }

    /// <summary>Of those with |w_j − w| ≤ ε: how many they are, and the sum of w_j − w.</summary>
    public (int Count, double Pull) Around(double w, double bound)
    {
        int first = Leading(w, -bound, inclusive: false);
        int end = Leading(w, bound, inclusive: true);
        return (end - first, sumBefore[end] - sumBefore[first] - (end - first) * w);
    }

    /// <summary>How many have w_j − w below a limit, or on it.</summary>
    private int Leading(double w, double limit, bool inclusive)
    {
        (int low, int high) = (0, sorted.Length);
        while (low < high)
        {
            int middle = low + (high - low) / 2;
            bool before = inclusive ? sorted[middle] - w <= limit : sorted[middle] - w < limit;
            (low, high) = before ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
