namespace GpuOpinion;

/// <summary>The statistics of an ensemble's vote V.</summary>
public sealed class VoteSummary
{
    internal VoteSummary()
    {
    }

    /// <summary>The number of runs.</summary>
    public int Runs { get; internal init; }

    /// <summary>The mean of V.</summary>
    public double Mean { get; internal init; }

    /// <summary>The standard error of <see cref="Mean"/>; NaN for a single run.</summary>
    public double MeanStandardError => Spread / Math.Sqrt(Runs);

    /// <summary>The standard deviation of V; NaN for a single run.</summary>
    public double Spread { get; internal init; }

    /// <summary>The quantiles of V at the levels 0, 0.025, 0.05, 0.25, 0.5, 0.75, 0.95, 0.975 and 1.</summary>
    public IReadOnlyDictionary<double, double> Quantiles { get; internal init; } = new Dictionary<double, double>();

    /// <summary>The share of runs with V &gt; 0.</summary>
    public double YesChance { get; internal init; }

    /// <summary>
    /// Wilson's 95% interval for <see cref="YesChance"/>, widened where <see cref="GridCheck"/> found a bias.
    /// </summary>
    public Interval YesChanceInterval { get; internal init; }

    /// <summary>Whether the grid's bias outweighs the sampling error. Then only the interval can be trusted.</summary>
    public bool YesChanceInDoubt { get; internal init; }

    /// <summary>The share of runs with V = 0.</summary>
    public double TieChance { get; internal init; }

    /// <summary>The histogram of V, in bins aligned to the values that it can take.</summary>
    public IReadOnlyList<HistogramBin> Histogram { get; internal init; } = [];

    /// <summary>The true gap over time; empty unless <c>Scenario.Record</c> is set.</summary>
    public IReadOnlyList<CoursePoint> Course { get; internal init; } = [];

    /// <summary>The vote of each group.</summary>
    public IReadOnlyList<OutcomeSummary> Groups { get; internal init; } = [];

    /// <summary>The seats; null unless a group has some.</summary>
    public SeatSummary? Seats { get; internal init; }

    /// <summary>The share of pairs that end within the confidence bound of each other; null without a bound.</summary>
    public OutcomeSummary? Agreement { get; internal init; }

    /// <summary>The grid's bias, for the fluctuating model; otherwise null.</summary>
    public GridCheck? GridCheck { get; internal init; }

    /// <summary>Whether yes won each run, where the plan asked for that.</summary>
    internal System.Collections.BitArray? Wins { get; init; }
}

/// <summary>One bar of a histogram.</summary>
/// <param name="From">Its lower edge, included.</param>
/// <param name="To">Its upper edge, left out.</param>
/// <param name="Count">The runs in it.</param>
public sealed record HistogramBin(double From, double To, int Count);
