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
    internal static Interval OfChance(double share, double runs)
    {
        // A whole number of wins stays whole despite the division that made its share.
        double wins = Math.Round(share * runs) / runs == share ? Math.Round(share * runs) : share * runs;
        double centre = (wins + (Z * Z / 2)) / (runs + (Z * Z));
        double reach = Z * Math.Sqrt((wins * (1 - share)) + (Z * Z / 4)) / (runs + (Z * Z));
        return new(share <= 0 ? 0 : centre - reach, share >= 1 ? 1 : centre + reach);
    }

    /// <summary>Cut off where it is further than this from 0.</summary>
    internal Interval Within(double reach) => new(Math.Max(-reach, Low), Math.Min(reach, High));

    /// <summary>The smallest interval that holds this one and another.</summary>
    internal Interval Joined(Interval other) => new(Math.Min(Low, other.Low), Math.Max(High, other.High));
}
