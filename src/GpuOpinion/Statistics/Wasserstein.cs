using GpuOpinion.Kernels;

namespace GpuOpinion.Statistics;

/// <summary>
/// The 1-Wasserstein distance between two samples, ∫|F − G|, and how much of it sampling could explain.
/// </summary>
internal static class Wasserstein
{
    public const int Replicates = 1000;

    /// <summary>Below this many votes in a sample, the bootstrap is not to be trusted.</summary>
    public const int FewVotes = 30;

    /// <summary>
    /// A larger sample is resampled at this size, and the error scaled by the square root of the ratio.
    /// </summary>
    private const int MostDraws = 10_000;

    /// <summary>The bootstrap evaluates the distribution functions at no more than this many places.</summary>
    private const int MostPlaces = 2048;

    /// <summary>Exact, for samples of any sizes and weights.</summary>
    public static double Distance(SortedVotes first, SortedVotes second)
    {
        (double[] a, double[] b) = (first.Values, second.Values);
        double distance = 0;
        double previous = Math.Min(a[0], b[0]);
        for (int i = 0, j = 0; i < a.Length || j < b.Length;)
        {
            double gap = (first.WeightBefore(i) * second.TotalWeight) - (second.WeightBefore(j) * first.TotalWeight);
            bool fromA = j == b.Length || (i < a.Length && a[i] <= b[j]);
            double next = fromA ? a[i++] : b[j++];
            distance += Math.Abs(gap) * (next - previous);
            previous = next;
        }

        return distance / first.TotalWeight / second.TotalWeight;
    }

    /// <summary>
    /// Bootstraps E = ∫|(F̂ − F) − (Ĝ − G)|, in increasing order. If the laws are equal, E is the measured distance, so
    /// its mean is the noise floor. If not, it bounds the measured distance's error by the triangle inequality, which
    /// gives an interval that also holds near 0, where the percentile interval of a distance does not.
    /// </summary>
    /// <param name="a">One sample: in increasing order, or if paired in the order of its runs.</param>
    /// <param name="b">The other.</param>
    /// <param name="arePaired">Whether they are equally many, and are to be resampled pair by pair.</param>
    /// <param name="scope">The progress.</param>
    public static double[] SamplingErrors(double[] a, double[] b, bool arePaired, ProgressScope scope)
    {
        double[] places = [.. Thinned([.. a.Order()]).Concat(Thinned([.. b.Order()])).Distinct().Order()];
        (int[] placeOfA, int[] placeOfB) = (PlacesOf(a, places), PlacesOf(b, places));
        (double[] sharesA, double[] sharesB) = (Shares(placeOfA, places.Length), Shares(placeOfB, places.Length));
        double[] errors = new double[Replicates];
        double[] excess = new double[places.Length];
        for (int replicate = 0; replicate < Replicates; replicate++)
        {
            scope.Token.ThrowIfCancellationRequested();
            Array.Clear(excess);
            Resample(placeOfA, sharesA, replicate, stream: 1, sign: 1, excess);
            Resample(placeOfB, sharesB, replicate, stream: arePaired ? 1 : -1, sign: -1, excess);
            double below = 0;
            for (int i = 0; i + 1 < places.Length; i++)
            {
                below += excess[i];
                errors[replicate] += Math.Abs(below) * (places[i + 1] - places[i]);
            }

            if (replicate % 100 == 99)
            {
                scope.Report((replicate + 1.0) / Replicates);
            }
        }

        Array.Sort(errors);
        return errors;
    }

    /// <summary>Evenly spaced ranks, and all of both tails, where the gaps are wide.</summary>
    private static IEnumerable<double> Thinned(double[] sorted) =>
        sorted.Where(
            (_, i) => i % (1 + (2 * sorted.Length / MostPlaces)) == 0 || Math.Min(i, sorted.Length - 1 - i) < 32);

    /// <summary>For each value, the first place at or above it.</summary>
    private static int[] PlacesOf(double[] values, double[] places) =>
        [.. values.Select(value => Array.BinarySearch(places, value)).Select(found => found >= 0 ? found : ~found)];

    private static double[] Shares(int[] placeOf, int places)
    {
        double[] shares = new double[places];
        Array.ForEach(placeOf, place => shares[place] += 1.0 / placeOf.Length);
        return shares;
    }

    /// <summary>
    /// Adds, with a sign, a resample's share at each place less the sample's own. The draws are fixed, so a comparison
    /// is repeatable.
    /// </summary>
    private static void Resample(int[] placeOf, double[] shares, int replicate, int stream, int sign, double[] excess)
    {
        int draws = Math.Min(placeOf.Length, MostDraws);
        double scale = sign * Math.Sqrt(draws / Math.Max(1.0, placeOf.Length - 1));
        RoundKeys<int> keys = Philox<Scalar, float, int>.Keys(Seed.Of(0));
        CounterPrefix<int> prefix = Philox<Scalar, float, int>.Prefix(Seed.Of(0), Counter.Bootstrap(replicate, stream));
        Span<int> words = stackalloc int[4];
        for (int draw = 0; draw < draws; draw++)
        {
            if (draw % 4 == 0)
            {
                Words<int> block = Philox<Scalar, float, int>.Blocks(in keys, in prefix, draw / 4);
                (words[0], words[1], words[2], words[3]) = (block.X0, block.X1, block.X2, block.X3);
            }

            excess[placeOf[(int)(((ulong)(uint)words[draw % 4] * (ulong)placeOf.Length) >> 32)]] += scale / draws;
        }

        for (int i = 0; i < excess.Length; i++)
        {
            excess[i] -= scale * shares[i];
        }
    }
}
