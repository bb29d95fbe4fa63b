using System.Collections;
using System.Numerics;
using GpuOpinion.Planning;
using MathNet.Numerics.Statistics;

namespace GpuOpinion.Statistics;

/// <summary>Gathers an ensemble's statistics row by row, in bounded memory.</summary>
internal sealed class OutcomeTally
{
    /// <summary>How many of the first runs are kept in order, for a paired check and for a scatter plot.</summary>
    public const int KeptVotes = 8192;

    private const int MostDistinctVotes = 1 << 18;

    /// <summary>The different values that are kept of all other outcomes together.</summary>
    private const int MostDistinctOthers = 1 << 21;

    private readonly Plan plan;
    private readonly RunningStatistics[] moments;

    /// <summary>Null for the columns of which moments are enough.</summary>
    private readonly ValueCounts?[] distributions;
    private readonly List<double>?[] firsts;
    private readonly BitArray? wins;
    private int splits;

    public OutcomeTally(Plan plan)
    {
        this.plan = plan;
        int[] others = [.. plan.Columns.In(plan.Columns.OfSociety), .. plan.Columns.In(plan.Columns.Course)];
        int each = 1 << BitOperations.Log2((uint)(MostDistinctOthers / Math.Max(8, others.Length)));
        distributions = new ValueCounts?[plan.Columns.Count];
        distributions[0] = new ValueCounts(MostDistinctVotes);
        Array.ForEach(others, column => distributions[column] = new ValueCounts(each));
        moments = [.. distributions.Select(distribution => distribution?.Moments ?? new RunningStatistics())];
        bool isPaired = plan.SimulatedAgents == 0 && plan.HasOutsideNoise;
        bool IsKept(int column) => column == 0 || column == plan.Columns.Seats
            || (isPaired && distributions[column] is not null && column < plan.Columns.Course.Start.Value);
        firsts = [.. Enumerable.Range(0, moments.Length).Select(column => IsKept(column) ? new List<double>() : null)];
        wins = plan.KeepsWins ? new BitArray(plan.Scenario.Runs) : null;
    }

    /// <summary>The moments of each of <see cref="Plan.Columns"/>.</summary>
    public IReadOnlyList<RunningStatistics> Columns => moments;

    public int Runs => Votes.Count;

    private ValueCounts Votes => distributions[0]!;

    /// <summary>A column's values in the first runs.</summary>
    public IReadOnlyList<double> First(int column) => firsts[column]!;

    public void Add(ReadOnlySpan<double> rows)
    {
        for (int at = 0; at < rows.Length; at += moments.Length)
        {
            wins?.Set(Runs, rows[at] > 0);
            bool isEarly = Runs < KeptVotes;
            splits += plan.Columns.Seats is { } seats && rows[at] * rows[at + seats] < 0 ? 1 : 0;
            for (int column = 0; column < moments.Length; column++)
            {
                if (isEarly)
                {
                    firsts[column]?.Add(rows[at + column]);
                }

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
        Chance chance = ChanceOf(0, gridCheck, counts);
        Columns layout = plan.Columns;
        OutcomeSummary Of(int column, string? name = null) => Summarise(column, name, gridCheck);
        IEnumerable<OutcomeSummary> gaps = layout.In(layout.Course).Select(column => Of(column));
        return new VoteSummary
        {
            Runs = Runs,
            Mean = moments[0].Mean,
            Spread = moments[0].StandardDeviation,
            Quantiles = Votes.Quantiles(counts),
            YesChance = chance.Value,
            YesChanceInterval = chance.Interval,
            YesChanceInDoubt = chance.InDoubt,
            TieChance = (double)Votes.Zeros / Runs,
            Histogram = Histograms.Of(counts, Votes.IsExact ? Lattice.OfVotes(plan.SimulatedAgents) : null),
            Course = [.. plan.RecordedSteps.Zip(gaps, (step, gap) => new CoursePoint(plan.TimeOf(step), gap))],
            Groups = [.. layout.In(layout.Groups).Zip(plan.Scenario.Groups, (column, group) => Of(column, group.Name))],
            Seats = layout.Seats is { } seats ? SummariseSeats(seats, Of(seats), chance) : null,
            Agreement = layout.Agreement is { } agreement ? Of(agreement) : null,
            GridCheck = gridCheck,
            Wins = wins,
        };
    }

    private OutcomeSummary Summarise(int column, string? name, GridCheck? whole)
    {
        string heading = plan.Columns.Names[column];
        GridCheck? check = whole?.Outcomes.GetValueOrDefault(heading);
        KeyValuePair<double, int>[] counts = distributions[column]!.Sorted();
        return distributions[column]!.Summarise(name ?? heading, counts, ChanceOf(column, check, counts));
    }

    /// <summary>Whatever the grid could do to either majority, it could do to their disagreement.</summary>
    private SeatSummary SummariseSeats(int column, OutcomeSummary margin, Chance vote)
    {
        double Widening(Interval chance, int of) =>
            chance.Width - Interval.OfChance(distributions[of]!.Positives, Runs).Width;
        double doubt = Widening(vote.Interval, 0) + Widening(margin.YesChanceInterval, column);
        Interval sampling = Interval.OfChance(splits, Runs);
        int total = plan.Columns.TotalSeats;
        return new SeatSummary
        {
            Total = total,
            Margin = margin,
            SplitChance = (double)splits / Runs,
            SplitChanceInterval = new(Math.Max(0, sampling.Low - doubt), Math.Min(1, sampling.High + doubt)),
            SplitChanceInDoubt = vote.InDoubt || margin.YesChanceInDoubt,
            Histogram = Histograms.Of(distributions[column]!.Sorted(), new Lattice(2, total % 2)),
            FirstRuns = [.. First(0).Zip(First(column))],
        };
    }

    /// <summary>The chance that a column is positive.</summary>
    private Chance ChanceOf(int column, GridCheck? check, KeyValuePair<double, int>[] counts)
    {
        int positives = distributions[column]!.Positives;
        Interval interval = IntervalOf(column, check, counts);
        bool isWidened = interval.Width > Math.Clamp(2 * Interval.OfChance(positives, Runs).Width, 0.02, 0.9);
        bool matters = check is { Matters: true } or { SpreadMatters: true };
        return new((double)positives / Runs, interval, check is { PollInDoubt: true } || (isWidened && matters));
    }

    /// <summary>
    /// The interval for the chance that a column is positive. The grid's biases are only estimates, so this allows for
    /// anything from none of each to twice as much. Either moves the value that would be a tie.
    /// </summary>
    private Interval IntervalOf(int column, GridCheck? check, KeyValuePair<double, int>[] counts)
    {
        if (check is { PollInDoubt: true })
        {
            return new Interval(0, 1);
        }

        if (check is not ({ IsDetected: true } or { SpreadMatters: true }))
        {
            return Interval.OfChance(distributions[column]!.Positives, Runs);
        }

        double shift = check.IsDetected ? 2 * check.Bias : 0;
        double stretch = check.SpreadMatters ? Math.Exp(2 * check.SpreadBias) : 1;
        double mean = moments[column].Mean;
        double[] ties = [0, shift, mean - (stretch * mean), mean - (stretch * (mean - shift))];
        int Above(double tie) => counts.Where(pair => pair.Key > tie).Sum(pair => pair.Value);
        Interval[] readings = [.. ties.Select(tie => Interval.OfChance(Above(tie), Runs))];
        return new Interval(readings.Min(reading => reading.Low), readings.Max(reading => reading.High));
    }
}
