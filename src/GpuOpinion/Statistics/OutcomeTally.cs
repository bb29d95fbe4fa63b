using System.Collections;
using System.Numerics;
using GpuOpinion.Planning;
using MathNet.Numerics.Statistics;

namespace GpuOpinion.Statistics;

/// <summary>Gathers an ensemble's statistics row by row, in bounded memory. Each honours the runs' weights.</summary>
internal sealed class OutcomeTally
{
    /// <summary>How many of the first runs are kept in order, to recount their seats and for a scatter plot.</summary>
    public const int KeptRuns = 8192;

    private const int MostDistinctVotes = 1 << 18;

    /// <summary>The different values that are kept of all other outcomes together.</summary>
    private const int MostDistinctOthers = 1 << 21;

    private readonly Plan plan;
    private readonly RunningWeightedStatistics[] moments;

    /// <summary>Null for the columns of which moments are enough.</summary>
    private readonly ValueCounts?[] distributions;

    private readonly List<double>?[] firsts;
    private readonly BitArray? wins;
    private readonly List<double>? weights;
    private readonly List<int>? margins;
    private double splits;

    public OutcomeTally(Plan plan)
    {
        this.plan = plan;
        Columns layout = plan.Columns;
        int[] others = [.. layout.In(layout.OfSociety), .. layout.In(layout.Course)];
        int each = 1 << BitOperations.Log2((uint)(MostDistinctOthers / Math.Max(8, others.Length)));
        distributions = new ValueCounts?[layout.Count];
        distributions[0] = new ValueCounts(MostDistinctVotes);
        Array.ForEach(others, column => distributions[column] = new ValueCounts(each));
        moments = [.. distributions.Select(distribution => distribution?.Moments ?? new RunningWeightedStatistics())];
        bool IsKept(int column) => layout.Seats is not null && column < layout.Course.Start.Value
            && (distributions[column] is not null || column == layout.Weight);
        firsts = [.. Enumerable.Range(0, moments.Length).Select(column => IsKept(column) ? new List<double>() : null)];
        wins = plan.KeepsWins ? new BitArray(plan.Scenario.Runs) : null;
        weights = plan.KeepsWins && layout.Weight is not null ? [] : null;
        margins = plan.KeepsWins && layout.Seats is not null ? [] : null;
    }

    /// <summary>The moments of each of <see cref="Plan.Columns"/>.</summary>
    public IReadOnlyList<RunningWeightedStatistics> Columns => moments;

    public int Runs => Votes.Count;

    /// <summary>Each agent's sums on a network, where the job keeps them. They come apart from the rows.</summary>
    public NodeSums? Nodes { get; set; }

    /// <summary>The runs on which sampling errors rest. Identical runs have none.</summary>
    public double EffectiveRuns => plan.IsNoiseless ? double.PositiveInfinity : Votes.EffectiveRuns;

    /// <summary>The share of runs in which one side wins the vote and the other the seats.</summary>
    public double SplitShare => splits / Votes.TotalWeight;

    private ValueCounts Votes => distributions[0]!;

    /// <summary>The distribution of the vote, of an outcome of the society, or of a gap.</summary>
    public ValueCounts Distribution(int column) => distributions[column]!;

    /// <summary>Where there are seats: the vote, an outcome of the society or the weight, in the first runs.</summary>
    public IReadOnlyList<double> First(int column) => firsts[column]!;

    /// <summary>The 95% interval that sampling alone would give a share of the runs.</summary>
    public Interval Sampling(double share) =>
        plan.IsNoiseless ? new Interval(share, share) : Interval.OfChance(share, EffectiveRuns);

    public Chance Sampled(double share) =>
        Chance.Sampled(share, Sampling(share), plan.Columns.Weight is null ? Runs : null);

    public void Add(ReadOnlySpan<double> rows)
    {
        for (int at = 0; at < rows.Length; at += moments.Length)
        {
            ReadOnlySpan<double> row = rows.Slice(at, moments.Length);
            double weight = plan.Columns.WeightOf(row);
            bool isEarly = Runs < KeptRuns;
            wins?.Set(Runs, row[0] > 0);
            weights?.Add(weight);
            margins?.Add((int)row[plan.Columns.Seats!.Value]);
            splits += plan.Columns.Seats is { } seats && row[0] * row[seats] < 0 ? weight : 0;
            for (int column = 0; column < moments.Length; column++)
            {
                if (isEarly)
                {
                    firsts[column]?.Add(row[column]);
                }

                if (distributions[column] is { } distribution)
                {
                    distribution.Add(row[column], weight);
                }
                else
                {
                    moments[column].Push(weight, row[column]);
                }
            }
        }
    }

    public VoteSummary Summarise(Assessment assessment)
    {
        KeyValuePair<double, double>[] counts = Votes.Sorted();
        Columns layout = plan.Columns;
        Chance Checked(string heading, double share) => assessment.Chances.TryGetValue(heading, out Chance chance)
            ? chance with { Runs = Sampled(share).Runs }
            : Sampled(share);
        Chance Yes(int column) => Checked(layout.Names[column], Distribution(column).PositiveShare);
        OutcomeSummary Of(int column, string? name = null) =>
            Distribution(column).Summarise(name ?? layout.Names[column], Yes(column));
        IEnumerable<OutcomeSummary> gaps = layout.In(layout.Course).Select(column => Of(column));
        return new VoteSummary
        {
            Runs = Runs,
            EffectiveRuns = Votes.EffectiveRuns,
            Mean = moments[0].Mean,
            Spread = moments[0].StandardDeviation,
            Quantiles = Votes.Quantiles(counts),
            Yes = Yes(0),
            TieChance = Votes.ZeroShare,
            Histogram = Histograms.Of(counts, Votes.IsExact ? plan.VotesOf(plan.Scenario.Agents) : null),
            Course = [.. plan.RecordedSteps.Zip(gaps, (step, gap) => new CoursePoint(plan.TimeOf(step), gap))],
            Groups = [.. layout.In(layout.Groups).Zip(plan.Scenario.Groups, (column, group) => Of(column, group.Name))],
            Seats = layout.Seats is { } seats
                ? Seats(seats, Of(seats), Checked(Assessment.Split, SplitShare), assessment.Seats)
                : null,
            Agreement = layout.Agreement is { } agreement ? Of(agreement) : null,
            Polarization = layout.Polarization is { } polarization ? Of(polarization) : null,
            Disagreement = layout.Disagreement is { } disagreement ? Of(disagreement) : null,

            // The many points of a sweep would each hold all agents.
            Nodes = Nodes is not null && plan is NetworkPlan { KeepsWins: false } network
                ? NodeSummary.Of(network, Nodes)
                : [],
            GridCheck = assessment.GridCheck,
            StepCheck = assessment.StepCheck,
            Forecast = assessment.Forecast,
            Wins = wins,
            Weights = weights,
        };
    }

    private SeatSummary Seats(int column, OutcomeSummary margin, Chance split, Correction correction) => new()
    {
        Total = plan.Columns.TotalSeats,
        Margin = margin,
        Empty = plan.Columns.In(plan.Columns.Groups)
            .Zip(plan.Society.Groups, (own, group) => group.Seats * Distribution(own).ZeroShare)
            .Sum(),
        Split = split,
        Largest = plan.Society.Groups.Max(group => group.Seats),
        Correction = correction,
        Margins = margins ?? [],
        Histogram = Histograms.Of(Distribution(column).Sorted(), new Lattice(2, plan.Columns.TotalSeats % 2)),
        FirstRuns = [.. First(0).Zip(First(column))],
    };
}
