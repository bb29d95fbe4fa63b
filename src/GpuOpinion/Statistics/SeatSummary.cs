using GpuOpinion.Statistics;

namespace GpuOpinion;

/// <summary>The statistics of the seats, each of which goes to whoever wins its group.</summary>
public sealed class SeatSummary
{
    internal SeatSummary()
    {
    }

    /// <summary>The seats of all groups.</summary>
    public int Total { get; internal init; }

    /// <summary>Those for yes less those for no. Its chance is that yes wins more seats than no.</summary>
    public OutcomeSummary Margin { get; internal init; } = new();

    /// <summary>How many go to nobody in a run, on average, because their groups tie.</summary>
    public double Empty { get; internal init; }

    /// <summary>The share of runs in which one side wins the vote and the other the seats.</summary>
    public double SplitChance => Split.Value;

    /// <summary>Its 95% interval, as <see cref="VoteSummary.YesChanceInterval"/>.</summary>
    public Interval SplitChanceInterval => Split.Interval;

    /// <summary>Whether the step or the grid outweighs sampling. Then only the interval can be trusted.</summary>
    public bool SplitChanceInDoubt => Split.InDoubt;

    /// <summary>What that interval is made of.</summary>
    public ChanceErrors SplitChanceErrors => Split.Errors;

    /// <summary>The histogram of <see cref="Margin"/>.</summary>
    public IReadOnlyList<HistogramBin> Histogram { get; internal init; } = [];

    internal Chance Split { get; init; }

    /// <summary>The seats of the group that has most.</summary>
    internal int Largest { get; init; }

    /// <summary>That of the mean of <see cref="Margin"/>.</summary>
    internal Correction Correction { get; init; } = Correction.None;

    /// <summary>The margin in each run, where the plan asked for its wins.</summary>
    internal IReadOnlyList<int> Margins { get; init; } = [];

    internal IReadOnlyList<(double Vote, double Margin)> FirstRuns { get; init; } = [];
}
