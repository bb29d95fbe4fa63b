using GpuOpinion.Statistics;

namespace GpuOpinion;

/// <summary>One point of a sweep's grid.</summary>
public sealed class SweepPoint
{
    /// <param name="values">Its value on each axis.</param>
    /// <param name="scenario">What was run there.</param>
    /// <param name="vote">What came of it.</param>
    /// <param name="first">What came of the first point.</param>
    /// <param name="origin">What came of the first point of its curve, if there are several curves.</param>
    internal SweepPoint(
        IReadOnlyList<double> values, Scenario scenario, VoteSummary vote, VoteSummary first, VoteSummary? origin)
    {
        (Values, Scenario, Vote) = (values, scenario, vote);
        Gains = Pairing.Between(first, vote);
        CurveGains = origin is null ? null : Pairing.Between(origin, vote);
    }

    /// <summary>Its value on each axis.</summary>
    public IReadOnlyList<double> Values { get; }

    /// <summary>What was run there.</summary>
    public Scenario Scenario { get; }

    /// <summary>The statistics of its vote.</summary>
    public VoteSummary Vote { get; }

    /// <summary>What it gains over the first point, in chance and in seats.</summary>
    public Gains Gains { get; }

    /// <summary>
    /// What it gains over the point at the start of the first axis that has its own values on the others. It is null
    /// where only one axis varies, or where the others make more than 1024 curves.
    /// </summary>
    public Gains? CurveGains { get; }

    /// <summary>The chance that yes wins here, less that at the first point, over the runs that both have.</summary>
    public double ChanceDifference => Gains.Chance;

    /// <summary>Its 95% interval, which pairs the runs and so leaves out the noise that they share.</summary>
    public Interval ChanceDifferenceInterval => Gains.ChanceInterval;
}
