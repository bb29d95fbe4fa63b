using GpuOpinion.Planning;

namespace GpuOpinion.Statistics;

/// <summary>Chooses bins. Unless each holds the same number of lattice points, the bars form a false comb.</summary>
internal static class Histograms
{
    public static HistogramBin[] Of(IEnumerable<double> sample, Lattice? lattice) =>
        Of([.. sample.AggregateBy(value => value, 0.0, (count, _) => count + 1).OrderBy(pair => pair.Key)], lattice);

    /// <summary>From distinct values in order, with their counts. Weighted bars are rounded to whole runs.</summary>
    public static HistogramBin[] Of(KeyValuePair<double, double>[] counts, Lattice? lattice)
    {
        double least = counts[0].Key;
        double most = counts[^1].Key;
        double wanted = Math.Clamp(2.5 * Math.Cbrt(counts.Sum(pair => pair.Value)), 4, 80);
        double width = Math.Max(most - least, 1e-9) / wanted;
        double edge = 0;
        if (lattice is (double step, double point))
        {
            // An odd number of points, so that the bins are symmetric also where 0 is a point.
            width = step * ((2 * Math.Floor(width / step / 2)) + 1);
            edge = Math.Abs(point) < step / 4 ? point + (width / 2) : point - Math.CopySign(step / 2, point);
        }
        else
        {
            double decade = Math.Pow(10, Math.Floor(Math.Log10(width)));
            double[] rounds = [1, 2, 2.5, 4, 5, 10];
            width = decade * rounds.MinBy(round => Math.Abs(Math.Log(round * decade / width)));
        }

        long Bin(double value) => (long)Math.Floor(((value - edge) / width) + 1e-6);
        double Edge(long bin) => Math.Round(edge + (bin * width), 14) + 0.0;
        int[] bars = new int[Bin(most) - Bin(least) + 1];
        double before = 0;
        foreach ((double value, double count) in counts)
        {
            bars[Bin(value) - Bin(least)] += (int)(Math.Round(before + count) - Math.Round(before));
            before += count;
        }

        return [.. bars.Select((count, i) => new HistogramBin(Edge(Bin(least) + i), Edge(Bin(least) + i + 1), count))];
    }
}
