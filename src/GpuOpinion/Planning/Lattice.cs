namespace GpuOpinion.Planning;

/// <summary>The evenly spaced values that a count can take: Point, and every multiple of Step away from it.</summary>
internal readonly record struct Lattice(double Step, double Point)
{
    /// <summary>One agent changing sides moves the vote by 2/N.</summary>
    public static Lattice OfVotes(long agents) => new(2.0 / agents, (double)(agents % 2) / agents);

    /// <summary>
    /// The lattice on which a sample of unknown origin lies, if its values repeat and are evenly spaced.
    /// </summary>
    public static Lattice? Infer(IReadOnlyList<double> sample)
    {
        double[] values = [.. sample.Distinct().Order()];
        if (values.Length < 2 || values.Length > sample.Count * 0.9)
        {
            return null;
        }

        double range = values[^1] - values[0];
        double step = range / Math.Round(range / values.Zip(values[1..], (a, b) => b - a).Min());
        return values.All(value => Math.Abs(Math.IEEERemainder(value - values[0], step)) < 0.01 * step)
            ? new(step, values.MinBy(Math.Abs))
            : null;
    }
}
