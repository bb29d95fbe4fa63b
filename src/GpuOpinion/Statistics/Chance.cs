using System.Globalization;

namespace GpuOpinion.Statistics;

/// <summary>A chance with what must be shown beside it.</summary>
/// <param name="Value">The share of the runs.</param>
/// <param name="Interval">Its 95% interval, which allows for the errors of the step and the grid.</param>
/// <param name="InDoubt">Whether those outweigh the sampling error. Then only the interval may be shown.</param>
internal readonly record struct Chance(double Value, Interval Interval, bool InDoubt)
{
    /// <summary>A bias below this part of an outcome's spread moves its chance by two points at most.</summary>
    public const double SmallBias = 0.05;

    /// <summary>
    /// An extrapolated error may be off by this part of itself. That covers a scheme which converges at only half its
    /// order.
    /// </summary>
    public const double Leeway = 0.5;

    public const string Unknown = "in doubt";

    /// <summary>A chance this near to 0 or 1 is shown with the count of its runs.</summary>
    private const double Small = 0.05;

    public ChanceErrors Errors { get; init; }

    /// <summary>The runs, where they count alike; otherwise null.</summary>
    public int? Runs { get; init; }

    /// <summary>The <see cref="Correction.Noise"/> of the chance of the vote, or of the seats.</summary>
    public double[]? CheckNoise { get; init; }

    public Correction Correction => new(Errors.Extrapolated - Value, CheckNoise ?? []);

    /// <summary>Whether all runs are identical, and no check doubts them.</summary>
    public bool IsCertain => Interval.Width == 0;

    /// <summary>As "12 of 10,000 runs", for a chance near 0 or 1; otherwise null.</summary>
    public string? Count => Runs is { } runs && Math.Min(Value, 1 - Value) < Small
        ? Invariant($"{Math.Round(Value * runs):N0} of {runs:N0} run{(runs == 1 ? "" : "s")}")
        : null;

    /// <summary>For a picture's title.</summary>
    public string ShareOfRuns =>
        InDoubt ? $"{Percent(Interval.Low)} to {Percent(Interval.High)} of runs ({Unknown})"
        : Count is not null ? $"{Count} ({Percent(Value)})"
        : Runs is { } runs ? Invariant($"{Percent(Value)} of {runs:N0} runs")
        : $"{Percent(Value)} of runs";

    /// <summary>With the error of sampling alone.</summary>
    public static Chance Sampled(double value, Interval interval, int? runs) =>
        new(value, interval, false) { Errors = new(interval.Width / 2, 0, 0, value), Runs = runs };

    /// <summary>As "; a tie: 0.70%", to follow a chance; empty if there are no ties.</summary>
    public static string Tie(double chance) => chance > 0 ? $"; a tie: {Percent(chance)}" : "";

    /// <summary>With two significant digits of the chance, and of its complement.</summary>
    public static string Percent(double chance)
    {
        double nearer = 100 * Math.Min(chance, 1 - chance);
        int digits = nearer > 0 ? Math.Clamp(1 - (int)Math.Floor(Math.Log10(nearer) + 1e-9), 1, 12) : 1;
        return (100 * chance).ToString("F" + digits, CultureInfo.InvariantCulture) + "%";
    }
}
