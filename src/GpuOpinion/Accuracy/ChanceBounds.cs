using GpuOpinion.Statistics;

namespace GpuOpinion.Accuracy;

/// <summary>A chance with some of the biases taken out, and the range that the checks' own noise gives it.</summary>
internal readonly record struct Reading(double Chance, Interval Range)
{
    public static Reading Of(double chance, params double[] others) =>
        new(chance, new Interval(Math.Min(chance, others.Min()), Math.Max(chance, others.Max())));
}

/// <summary>Reads a chance with so much of each source's bias taken out, and with the noise of these sources.</summary>
internal delegate Reading ChanceReader(double[] scales, double[] noisy);

/// <summary>Puts sampling, the biases and the uncertainty of those together in one interval.</summary>
/// <param name="tally">The ensemble.</param>
/// <param name="sources">What the scales of a reader stand for.</param>
/// <param name="leeways">For each, the part of itself by which its bias may be off.</param>
internal sealed class ChanceBounds(OutcomeTally tally, ErrorSource[] sources, double[] leeways)
{
    /// <summary>No narrower interval puts a chance in doubt, and any wider one than the second does.</summary>
    private const double Narrow = 0.02, Wide = 0.9;

    /// <summary>Three standard errors, over the two of a 95% range.</summary>
    private const double Significant = 1.5;

    /// <summary>1 for some sources, and 0 for the others.</summary>
    public double[] Only(Func<ErrorSource, bool> counts) => [.. sources.Select(source => counts(source) ? 1.0 : 0)];

    /// <summary>
    /// The interval reaches from the ensemble's own to that of the extrapolated chance, with each bias at either end
    /// of its leeway. The chance is in doubt where a bias that is surely there doubles the width, or where the checks
    /// are so unsure that it is four times as wide.
    /// </summary>
    public Chance Of(double share, ChanceReader read)
    {
        Chance sampled = tally.Sampled(share);
        double[] all = Only(_ => true);
        Reading[] corners = Corners(all, read);
        Interval interval = corners.Aggregate(sampled.Interval, (so, corner) => so.Joined(WithSampling(corner)));
        double move = corners.Max(corner => Math.Abs(corner.Chance - share));
        double noise = Reach(read(Only(_ => false), all).Range, share);
        double times = move > (1 + leeways.Max()) * Significant * noise ? 2 : 4;
        double Part(Func<ErrorSource, bool> counts) =>
            sources.Any(counts) ? Corners(Only(counts), read).Max(corner => Reach(corner.Range, share)) : 0;
        return sampled with
        {
            Interval = interval,
            InDoubt = interval.Width > Math.Clamp(times * sampled.Interval.Width, Narrow, Wide)
                && interval != sampled.Interval,
            Errors = sampled.Errors with
            {
                Step = Part(source => source == ErrorSource.Step),
                Grid = Part(source => source != ErrorSource.Step),
                Extrapolated = read(all, all).Chance,
            },
        };
    }

    private static double Reach(Interval range, double from) => Math.Max(range.High - from, from - range.Low);

    private Reading[] Corners(double[] counted, ChanceReader read)
    {
        double[][] corners = [[]];
        foreach ((double count, double leeway) in counted.Zip(leeways))
        {
            double[] ends = count == 0 ? [0] : [1 - leeway, 1 + leeway];
            corners = [.. corners.SelectMany(_ => ends, double[] (head, scale) => [.. head, scale])];
        }

        return [.. corners.Select(scales => read(scales, counted))];
    }

    /// <summary>The checks have a seed of their own, so their noise and the ensemble's add up in squares.</summary>
    private Interval WithSampling(Reading reading)
    {
        (double chance, Interval range) = reading;
        Interval sampling = tally.Sampling(chance);
        return new(
            Math.Max(0, chance - double.Hypot(chance - sampling.Low, chance - range.Low)),
            Math.Min(1, chance + double.Hypot(sampling.High - chance, range.High - chance)));
    }
}
