using GpuOpinion.Kernels;
using GpuOpinion.Planning;
using GpuOpinion.Scenarios;
using GpuOpinion.Starts;

namespace GpuOpinion.Compiling;

/// <summary>
/// A plan in single precision, laid out for the fast back ends. The CPU and the kernels read the same one.
/// </summary>
internal abstract class CompiledPlan(Plan plan)
{
    /// <summary>
    /// Floats past the end of the table and of a run's state that a vector look-up may read and ignore.
    /// </summary>
    public const int Slack = 64;

    private SuppliedDraws? supplied;

    public Plan Plan => plan;

    public KernelPlan Constants { get; protected init; }

    /// <summary>The floats of the table, with one start.</summary>
    public int TableLength => Table.Length;

    /// <summary>The agents of a run, padding included.</summary>
    public int PaddedAgents => Constants.Agents.Count + Constants.Agents.Padding;

    /// <summary>The floats that a checkpoint keeps of a run, apart from its agents: polls, then the density.</summary>
    public int KeptState { get; private set; }

    /// <summary>Those and the floats that a run needs within a step.</summary>
    public int WorkingState { get; private set; }

    /// <summary>Whether each run draws a start of its own, which the host must write into the table.</summary>
    public bool DrawsStarts => plan.Society.Groups[0].IsRedrawn || supplied!.Count > 0;

    public int Tallies => Constants.Tallies;

    protected float[] Table { get; init; } = [];

    /// <summary>Where the density lies in the state. A zero before it serves as the ghost of its first node.</summary>
    protected int DensityAt => Tiles.RoundUp(plan.Polls.Count + 1, Tiles.Line);

    /// <summary>The floats of a row over the grid, with the zeros after it.</summary>
    protected int RowLength => plan.Grid is null ? 0 : Tiles.RoundUp(plan.Grid.Count, Tiles.Line) + Tiles.Line;

    /// <summary>The whole population, in the unit of the tallies of the vote and the polls.</summary>
    protected abstract double Whole { get; }

    /// <summary>The table, with room for the starts of a batch.</summary>
    public float[] TableFor(int runs) => [.. Table, .. new float[(runs - 1) * Constants.StartStride + Slack]];

    /// <summary>Writes the starts of some runs side by side, if each run draws its own.</summary>
    /// <remarks>A run that comes from a checkpoint needs its start too, since that holds its supplied draws.</remarks>
    public void DrawStarts(int firstRun, int runs, Span<float> starts)
    {
        int stride = Constants.StartStride;
        for (int inBatch = 0; inBatch < runs && DrawsStarts; inBatch++)
        {
            DrawStart(firstRun + inBatch, starts.Slice(inBatch * stride, stride));
        }
    }

    /// <summary>Where some consecutive agents lie, which groups may part.</summary>
    public IEnumerable<(int Slot, int Count)> Stretches(int firstAgent, int count)
    {
        long before = 0;
        foreach (GroupPlan group in plan.Society.Groups)
        {
            long from = Math.Max(firstAgent, before);
            long to = Math.Min(firstAgent + count, before + group.Size);
            if (from < to)
            {
                yield return ((int)(group.FirstSlot + from - before), (int)(to - from));
            }

            before += group.Size;
        }
    }

    /// <summary>Turns a run's tallies into its row of <see cref="Plan.Columns"/>.</summary>
    public void ToOutcomes(int run, ReadOnlySpan<int> tallies, Span<double> row)
    {
        ToGaps(tallies[Tally.Vote..], row[..1], Whole);
        if (plan.Columns.DensityVote is { } column)
        {
            ToGaps(tallies[Tally.DensityVote..], row.Slice(column, 1), FixedPoint.ShareUnit);
        }

        Span<double> polls = row[plan.Columns.Polls];
        ToGaps(tallies[Tally.FirstPoll..], polls, Whole);
        ToGaps(tallies[Tally.FirstPoll..], row[plan.Columns.TruePolls], Whole);
        double[] watched = Constants.Course.Count == 0 ? [] : new double[Constants.Course.Count];
        ToGaps(tallies[Constants.Course.TalliesAt..], watched, Whole);
        plan.Complete(run, watched, row);
        ReadOnlySpan<int> votes = tallies[Constants.Society.VotesAt..];
        Span<double> groups = row[plan.Columns.Groups];
        for (int g = 0; g < groups.Length; g++)
        {
            ToGaps(votes[g..], groups.Slice(g, 1), WholeOf(plan.Society.Groups[g]));
        }

        plan.Columns.CountSeats(row);
        if (plan.Columns.Agreement is { } agreement)
        {
            row[agreement] = ToAgreement(votes[Constants.Society.TalliedGroups..]);
        }

        for (int poll = 0; poll < polls.Length && plan.Polls.AreDistorted; poll++)
        {
            polls[poll] = BitConverter.Int32BitsToSingle(tallies[Constants.Polls.PublishedAt + poll]);
        }
    }

    /// <summary>The density f of each group in turn, from a run's kept state.</summary>
    public abstract double[] ToDensity(ReadOnlySpan<float> state);

    /// <summary>The constants that every population needs.</summary>
    protected KernelPlan Common(TableBuilder table)
    {
        int publishedAt = Tally.FirstPoll + plan.Polls.Count;
        int courseAt = publishedAt + (plan.Polls.AreDistorted ? plan.Polls.Count : 0);
        return new()
        {
            Seed = Seed.Of(plan.Scenario.Seed),
            Steps = plan.Steps,
            RandomStart = plan.Scenario.Initial == Placement.Random ? 1 : 0,
            Tallies = courseAt + plan.WatchedSteps.Count,
            LevelsAt = table.Add(Enumerable.Range(0, Tiles.Line).Select(DiscreteIncrements.Level)),
            Polls = InfluenceTables.AddPolls(table, plan, Whole, publishedAt),
            Pushes = InfluenceTables.AddPushes(table, plan),
            Course = InfluenceTables.AddCourse(table, plan, courseAt),
        };
    }

    /// <summary>
    /// Adds the society, with its part of the state and the tallies of the groups' votes and of the agreement. The
    /// format of checkpoints has neither for the paper's model.
    /// </summary>
    /// <param name="constants">All the others.</param>
    /// <param name="society">Its constants, and where the state ends.</param>
    /// <param name="densityEnd">Where the polls and the density end in the state.</param>
    protected KernelPlan WithSociety(KernelPlan constants, (SocietyConstants Own, int End) society, int densityEnd)
    {
        const int agreementTallies = 2;
        bool isKept = !plan.Society.IsPlain;
        int tallied = isKept ? society.Own.Groups : 0;
        WorkingState = society.End;
        KeptState = isKept ? society.End : densityEnd;
        return constants with
        {
            Society = society.Own with { VotesAt = constants.Tallies, TalliedGroups = tallied },
            Tallies = constants.Tallies + (isKept ? tallied + agreementTallies : 0),
        };
    }

    /// <summary>A whole group, in the unit of the tally of its vote.</summary>
    protected abstract double WholeOf(GroupPlan group);

    protected abstract double ToAgreement(ReadOnlySpan<int> tallies);

    /// <summary>Ends the table with a start of this length for each group, and room for supplied draws.</summary>
    protected KernelPlan WithStart(KernelPlan constants, TableBuilder table, int length)
    {
        int groupsLength = length * plan.Society.Groups.Count;
        supplied = new SuppliedDraws(plan, groupsLength);
        float[] start = new float[groupsLength + supplied.Count];
        WriteStarts(plan.Starts(), start, length);
        return constants with
        {
            Society = constants.Society with { StartLength = length },
            Draws = supplied.Constants,
            StartAt = table.Add(start),
            StartStride = DrawsStarts ? start.Length : 0,
        };
    }

    /// <summary>Writes what the kernels need of a starting distribution.</summary>
    protected abstract void WriteStart(GroupPlan group, StartDistribution start, Span<float> target);

    /// <summary>a/(2Δw) on the face after point j; 0 on the closed one after the last.</summary>
    protected double FaceSpeed(Grid grid, int j) =>
        j < grid.Count - 1 ? plan.DriftPropensity(grid.Position(j + 0.5)) / (2 * grid.Spacing) : 0;

    /// <summary>μa²Δt/Δw² at point j.</summary>
    protected double Diffusion(Grid grid, int j, double mu) =>
        mu * plan.TimeStep * Math.Pow(plan.NoisePropensity(grid.Position(j)) / grid.Spacing, 2);

    private static void ToGaps(ReadOnlySpan<int> leads, Span<double> gaps, double whole)
    {
        for (int i = 0; i < gaps.Length; i++)
        {
            gaps[i] = Math.Clamp(leads[i] / whole, -1, 1);
        }
    }

    private void DrawStart(int run, Span<float> target)
    {
        Func<Draw, double> seeded = draw => draw.Seeded(plan.Scenario.Seed);
        Func<Draw, double> value = draw => plan.Draws.Value(draw, seeded);
        WriteStarts(plan.Starts(run, value), target, Constants.Society.StartLength);
        supplied!.Write(run, value, target[^supplied.Count..]);
    }

    private void WriteStarts(StartDistribution[] starts, Span<float> target, int length)
    {
        foreach (GroupPlan group in plan.Society.Groups)
        {
            WriteStart(group, starts[group.Number], target.Slice(group.Number * length, length));
        }
    }
}
