namespace GpuOpinion.Statistics;

/// <summary>A chance with what must be shown beside it.</summary>
/// <param name="Value">The share of the runs.</param>
/// <param name="Interval">Its 95% interval, which allows for the grid's bias.</param>
/// <param name="InDoubt">Whether that bias outweighs the sampling error. Then only the interval may be shown.</param>
internal readonly record struct Chance(double Value, Interval Interval, bool InDoubt)
{
    /// <summary>A bias below this part of an outcome's spread moves its chance by two points at most.</summary>
    public const double SmallBias = 0.05;

    public const string Unknown = "not known on this grid";

    /// <summary>For a picture's title.</summary>
    public string ShareOfRuns => InDoubt
        ? Invariant($"{100 * Interval.Low:F0}% to {100 * Interval.High:F0}% of runs (grid too coarse)")
        : Invariant($"{100 * Value:F1}% of runs");

    public static Chance Of(VoteSummary vote) => new(vote.YesChance, vote.YesChanceInterval, vote.YesChanceInDoubt);

    public static Chance Of(OutcomeSummary outcome) =>
        new(outcome.YesChance, outcome.YesChanceInterval, outcome.YesChanceInDoubt);

    public static Chance OfSplit(SeatSummary seats) =>
        new(seats.SplitChance, seats.SplitChanceInterval, seats.SplitChanceInDoubt);
}
