namespace GpuOpinion;

/// <summary>The statistics of the seats, each of which goes to whoever wins its group.</summary>
public sealed class SeatSummary
{
    internal SeatSummary()
    {
    }

    /// <summary>The seats of all groups.</summary>
    public int Total { get; internal init; }

    /// <summary>Those for yes less those for no. Its chance is that of a majority of the seats that are won.</summary>
    public OutcomeSummary Margin { get; internal init; } = new();

    /// <summary>The share of runs in which one side wins the vote and the other the seats.</summary>
    public double SplitChance { get; internal init; }

    /// <summary>Its 95% interval, widened by any bias of the grid.</summary>
    public Interval SplitChanceInterval { get; internal init; }

    /// <summary>Whether the chance of the vote or of the seats is in doubt, and with it this one.</summary>
    public bool SplitChanceInDoubt { get; internal init; }

    /// <summary>The histogram of <see cref="Margin"/>.</summary>
    public IReadOnlyList<HistogramBin> Histogram { get; internal init; } = [];

    internal IReadOnlyList<(double Vote, double Margin)> FirstRuns { get; init; } = [];
}
