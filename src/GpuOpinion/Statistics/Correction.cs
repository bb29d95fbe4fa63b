namespace GpuOpinion.Statistics;

/// <summary>What ever finer steps and grids would add to a statistic, as the checks found it.</summary>
/// <param name="Move">The estimate.</param>
/// <param name="Noise">
/// Each checked pair's part in its error, whose 95% reach is the length of this vector. Ensembles that share their
/// noise share much of it.
/// </param>
internal sealed record Correction(double Move, double[] Noise)
{
    public static Correction None { get; } = new(0, []);

    /// <summary>Between two vectors, of which the shorter ends in zeros.</summary>
    public static double Distance(double[] a, double[] b) =>
        Math.Sqrt(
            Enumerable.Range(0, Math.Max(a.Length, b.Length))
                .Sum(i => Math.Pow(a.ElementAtOrDefault(i) - b.ElementAtOrDefault(i), 2)));

    /// <summary>Widens the interval of a difference by the part of two corrections that does not cancel.</summary>
    public static Interval Unshared(Interval sampling, Correction first, Correction second)
    {
        double move = second.Move - first.Move;
        double half = sampling.Width / 2;
        double more = double.Hypot(half, Distance(first.Noise, second.Noise)) - half + (Chance.Leeway * Math.Abs(move));
        return sampling.Joined(new(sampling.Low + move - more, sampling.High + move + more));
    }

    /// <summary>The same where nothing can be trusted to cancel.</summary>
    public static Interval Both(Interval sampling, Correction first, Correction second) =>
        Unshared(Unshared(sampling, first, None), None, second);
}
