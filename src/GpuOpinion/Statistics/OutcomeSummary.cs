using GpuOpinion.Statistics;

namespace GpuOpinion;

/// <summary>The statistics of an outcome beside the vote: a group's vote, the seats, the agreement or a gap.</summary>
public sealed class OutcomeSummary
{
    internal OutcomeSummary()
    {
    }

    /// <summary>A group's name, or else the heading of its column in the result folder.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>Its mean.</summary>
    public double Mean { get; internal init; }

    /// <summary>Its standard deviation; NaN for a single run.</summary>
    public double Spread { get; internal init; }

    /// <summary>Its quantiles, at the levels of <see cref="VoteSummary.Quantiles"/>.</summary>
    public IReadOnlyDictionary<double, double> Quantiles { get; internal init; } = new Dictionary<double, double>();

    /// <summary>The share of runs in which it is positive.</summary>
    public double YesChance => Yes.Value;

    /// <summary>
    /// Its 95% interval, as <see cref="VoteSummary.YesChanceInterval"/>. That of a gap allows for sampling alone.
    /// </summary>
    public Interval YesChanceInterval => Yes.Interval;

    /// <summary>Whether the step or the grid outweighs sampling. Then only the interval can be trusted.</summary>
    public bool YesChanceInDoubt => Yes.InDoubt;

    /// <summary>What that interval is made of.</summary>
    public ChanceErrors YesChanceErrors => Yes.Errors;

    /// <summary>The share of runs in which it is 0.</summary>
    public double TieChance { get; internal init; }

    internal Chance Yes { get; init; }
}

/// <summary>The race at one recorded instant.</summary>
/// <param name="Time">When: the start of the step nearest to the evenly spaced time.</param>
/// <param name="Gap">The true gap then, over the runs.</param>
public sealed record CoursePoint(double Time, OutcomeSummary Gap);
