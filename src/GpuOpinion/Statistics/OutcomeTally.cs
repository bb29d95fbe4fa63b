using System.Collections;
using System.Numerics;
using GpuOpinion.Planning;
using MathNet.Numerics.Statistics;

namespace GpuOpinion.Statistics;

/// <summary>Gathers an ensemble's statistics row by row, in bounded memory.</summary>
internal sealed class OutcomeTally
{
    /// <summary>How many of the first votes are kept in order, for a check that is paired with them.</summary>
    public const int KeptVotes = 8192;

    private const int MostDistinctVotes = 1 << 18;

    /// <summary>The different values that are kept of all other outcomes together.</summary>
    private const int MostDistinctOthers = 1 << 21;

    private readonly Plan plan;
    private readonly RunningStatistics[] moments;

    /// <summary>Null for the columns of which moments are enough.</summary>
    private readonly ValueCounts?[] distributions;
    private readonly List<double> firstVotes = [];
    private readonly BitArray? wins;

    public OutcomeTally(Plan plan)
    {
        this.plan = plan;
        int[] others = [.. plan.Columns.In(plan.Columns.Course)];
        int each = 1 << BitOperations.Log2((uint)(MostDistinctOthers / Math.Max(8, others.Length)));
        distributions = new ValueCounts?[plan.Columns.Count];
        distributions[0] = new ValueCounts(MostDistinctVotes);
        Array.ForEach(others, column => distributions[column] = new ValueCounts(each));
        moments = [.. distributions.Select(distribution => distribution?.Moments ?? new RunningStatistics())];
        wins = plan.KeepsWins ? new BitArray(plan.Scenario.Runs) : null;
    }

    /// <summary>The moments of each of <see cref="Plan.Columns"/>.</summary>
    public IReadOnlyList<RunningStatistics> Columns => moments;

    public IReadOnlyList<double> FirstVotes => firstVotes;

    public int Runs => Votes.Count;

    private ValueCounts Votes => distributions[0]!;

    public void Add(ReadOnlySpan<double> rows)
    {
        for (int at = 0; at < rows.Length; at += moments.Length)
        {
            wins?.Set(Runs, rows[at] > 0);
            if (Runs < KeptVotes)
            {
                firstVotes.Add(rows[at]);
            }

            for (int column = 0; column < moments.Length; column++)
            {
                if (distributions[column] is { } distribution)
                {
                    distribution.Add(rows[at + column]);
                }
                else
                {
                    moments[column].Push(rows[at + column]);
                }
            }
        }
    }

    public VoteSummary Summarise(GridCheck? gridCheck)
    {
        KeyValuePair<double, int>[] counts = Votes.Sorted();
        Interval sampling = Interval.OfChance(Votes.Positives, Runs);
        Interval chance = gridCheck switch
        {
            { PollInDoubt: true } => new Interval(0, 1),
            { IsDetected: true } or { SpreadMatters: true } => ChanceOnAnyGrid(gridCheck, counts),
            _ => sampling,
        };
        bool isWidened = chance.High - chance.Low > Math.Max(0.02, 2 * (sampling.High - sampling.Low));
        OutcomeSummary[] gaps = Summarise(plan.Columns.Course);
        return new VoteSummary
        {
            Runs = Runs,
            Mean = moments[0].Mean,
            Spread = moments[0].StandardDeviation,
            Quantiles = Votes.Quantiles(counts),
            YesChance = (double)Votes.Positives / Runs,
            YesChanceInterval = chance,
            TieChance = (double)Votes.Zeros / Runs,
            Histogram = Histograms.Of(counts, Votes.IsExact ? Lattice.OfVotes(plan.SimulatedAgents) : null),
            Course = [.. plan.RecordedSteps.Zip(gaps, (step, gap) => new CoursePoint(plan.TimeOf(step), gap))],
            GridCheck = gridCheck,
            ChanceIsInDoubt = gridCheck is { PollInDoubt: true }
                || (isWidened && gridCheck is { Matters: true } or { SpreadMatters: true }),
            Wins = wins,
        };
    }

    private OutcomeSummary[] Summarise(Range columns) =>
        [.. plan.Columns.In(columns).Select(column => distributions[column]!.Summarise(plan.Columns.Names[column]))];

    /// <summary>
    /// The biases are only estimates, so this allows for anything from none of each to twice as much. Either moves the
    /// vote that would be a tie.
    /// </summary>
    private Interval ChanceOnAnyGrid(GridCheck check, KeyValuePair<double, int>[] counts)
    {
        double shift = check.IsDetected ? 2 * check.Bias : 0;
        double stretch = check.SpreadMatters ? Math.Exp(2 * check.SpreadBias) : 1;
        double mean = moments[0].Mean;
        double[] ties = [0, shift, mean - (stretch * mean), mean - (stretch * (mean - shift))];
        int Above(double tie) => counts.Where(pair => pair.Key > tie).Sum(pair => pair.Value);
        Interval[] readings = [.. ties.Select(tie => Interval.OfChance(Above(tie), Runs))];
        return new Interval(readings.Min(reading => reading.Low), readings.Max(reading => reading.High));
    }
}
