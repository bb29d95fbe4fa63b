namespace GpuOpinion;

/// <summary>
/// What one point of a sweep gains over another, in the runs that both have. Each 95% interval pairs the runs, and so
/// leaves out the noise that they share. It allows for the errors of step and grid that they do not share.
/// </summary>
public sealed class Gains
{
    internal Gains()
    {
    }

    /// <summary>In the chance that yes wins.</summary>
    public double Chance { get; internal init; }

    /// <summary>Its interval.</summary>
    public Interval ChanceInterval { get; internal init; }

    /// <summary>In the chance that yes wins more seats than no; null unless both points have seats.</summary>
    public double? SeatsChance { get; internal init; }

    /// <summary>Its interval.</summary>
    public Interval? SeatsChanceInterval { get; internal init; }

    /// <summary>In the mean of the seats for yes less those for no. A seat that changes sides counts 2.</summary>
    public double? Seats { get; internal init; }

    /// <summary>Its interval.</summary>
    public Interval? SeatsInterval { get; internal init; }
}
