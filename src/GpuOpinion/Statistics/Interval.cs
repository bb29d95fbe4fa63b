namespace GpuOpinion;

/// <summary>A range of values; a confidence interval is at 95% unless it says otherwise.</summary>
/// <param name="Low">The lower end.</param>
/// <param name="High">The upper end.</param>
public readonly record struct Interval(double Low, double High)
{
    /// <summary>The 97.5% quantile of the standard normal distribution.</summary>
    internal const double Z = 1.959963984540054;

    internal double Width => High - Low;

    internal static Interval Around(double value, double standardError) =>
        new(value - (Z * standardError), value + (Z * standardError));

    /// <summary>Wilson's interval for a chance, which stays honest at 0 and at 1.</summary>
    internal static Interval OfChance(long successes, long trials)
    {
        double centre = (successes + (Z * Z / 2)) / (trials + (Z * Z));
        double reach =
            Z * Math.Sqrt((successes * (1 - ((double)successes / trials))) + (Z * Z / 4)) / (trials + (Z * Z));
        return new(successes == 0 ? 0 : centre - reach, successes == trials ? 1 : centre + reach);
    }
}
