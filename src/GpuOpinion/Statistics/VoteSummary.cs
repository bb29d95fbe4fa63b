using GpuOpinion.Statistics;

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
    public double MeanStandardError => Spread / Math.Sqrt(EffectiveRuns);

    /// <summary>The standard deviation of V; NaN for a single run.</summary>
    public double Spread { get; internal init; }

    /// <summary>The quantiles of V at the levels 0, 0.025, 0.05, 0.25, 0.5, 0.75, 0.95, 0.975 and 1.</summary>
    public IReadOnlyDictionary<double, double> Quantiles { get; internal init; } = new Dictionary<double, double>();

    /// <summary>The share of runs with V &gt; 0.</summary>
    public double YesChance => Yes.Value;

    /// <summary>
    /// A 95% interval for the chance in continuous time. It allows for sampling, and for what <see cref="StepCheck"/>
    /// and <see cref="GridCheck"/> found. It always holds <see cref="YesChance"/>.
    /// </summary>
    public Interval YesChanceInterval => Yes.Interval;

    /// <summary>Whether the step or the grid outweighs sampling. Then only the interval can be trusted.</summary>
    public bool YesChanceInDoubt => Yes.InDoubt;

    /// <summary>What that interval is made of.</summary>
    public ChanceErrors YesChanceErrors => Yes.Errors;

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

    /// <summary>On a network, the variance of a run's final opinions; otherwise null.</summary>
    public OutcomeSummary? Polarization { get; internal init; }

    /// <summary>On a network, the mean square of their difference over the ties; otherwise null.</summary>
    public OutcomeSummary? Disagreement { get; internal init; }

    /// <summary>On a network, each agent in order. It is empty otherwise, and for the points of a sweep.</summary>
    public IReadOnlyList<NodeSummary> Nodes { get; internal init; } = [];

    /// <summary>Those of the agreement, the polarization and the disagreement that it has.</summary>
    internal IEnumerable<OutcomeSummary> Measures =>
        new[] { Agreement, Polarization, Disagreement }.OfType<OutcomeSummary>();

    /// <summary>The grid's bias; null where no grid bears on the vote, or it was not checked.</summary>
    public GridCheck? GridCheck { get; internal init; }

    /// <summary>The time step's bias; null where the chance needs no such check, or got none.</summary>
    public StepCheck? StepCheck { get; internal init; }

    /// <summary>
    /// What it made of its real polls; null without any. With them, every statistic here is weighted.
    /// </summary>
    public ForecastSummary? Forecast { get; internal init; }

    internal Chance Yes { get; init; }

    /// <summary>The runs of equal weight that would say as much.</summary>
    internal double EffectiveRuns { get; init; }

    /// <summary>Whether yes won each run, where the plan asked for that.</summary>
    internal System.Collections.BitArray? Wins { get; init; }

    /// <summary>Then also each run's weight, if runs have any.</summary>
    internal IReadOnlyList<double>? Weights { get; init; }
}

/// <summary>One bar of a histogram.</summary>
/// <param name="From">Its lower edge, included.</param>
/// <param name="To">Its upper edge, left out.</param>
/// <param name="Count">The runs in it.</param>
public sealed record HistogramBin(double From, double To, int Count);
