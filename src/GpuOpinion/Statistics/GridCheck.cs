using MathNet.Numerics.Distributions;

namespace GpuOpinion;

/// <summary>What pairs of runs on the same noise, one of each on a finer grid, say about the grid's error.</summary>
public sealed class GridCheck
{
    internal GridCheck()
    {
    }

    /// <summary>The cells of the finer grid, or in the hybrid model its nodes. It has half the spacing.</summary>
    public int Cells { get; internal init; }

    /// <summary>The pairs.</summary>
    public int Runs { get; internal init; }

    /// <summary>
    /// By how much the mean vote exceeds its value on an infinitely fine grid, extrapolated at the scheme's order. It
    /// is 0 for a symmetric race.
    /// </summary>
    public double Bias { get; internal init; }

    /// <summary>The standard error of <see cref="Bias"/>.</summary>
    public double StandardError { get; internal init; }

    /// <summary>Whether the bias exceeds three standard errors, and a twentieth of the vote's spread.</summary>
    public bool Matters => IsDetected && !IsSmall;

    /// <summary>
    /// The logarithm of the vote's spread over its value on an infinitely fine grid; NaN with too few runs to tell.
    /// </summary>
    public double SpreadBias { get; internal init; }

    /// <summary>The standard error of <see cref="SpreadBias"/>.</summary>
    public double SpreadStandardError { get; internal init; }

    /// <summary>Whether the spread is off by more than 5%, beyond two standard errors.</summary>
    public bool SpreadMatters => Math.Abs(SpreadBias) > 0.05 + ((2 + Caution) * SpreadStandardError);

    /// <summary>Whether the grid's bias could decide who leads in a poll, and with that the vote.</summary>
    public bool PollInDoubt { get; internal init; }

    /// <summary>
    /// The same check of each group's vote, of the seats and of the agreement, by their columns' headings.
    /// </summary>
    public IReadOnlyDictionary<string, GridCheck> Outcomes { get; internal init; } =
        new Dictionary<string, GridCheck>();

    /// <summary>The checks that are made together, which then ask for more standard errors.</summary>
    internal int Among { get; init; } = 1;

    /// <summary>Whether the bias exceeds three standard errors.</summary>
    internal bool IsDetected => Math.Abs(Bias) > (3 + Caution) * StandardError;

    /// <summary>Whether the bias is small beside the vote's spread.</summary>
    internal bool IsSmall { get; init; }

    /// <summary>What keeps false alarms among all those checks as rare as in one.</summary>
    private double Caution => Among == 1 ? 0 : -Normal.InvCDF(0, 1, Normal.CDF(0, 1, -3) / Among) - 3;
}
