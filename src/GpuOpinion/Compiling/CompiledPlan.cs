using GpuOpinion.Kernels;
using GpuOpinion.Planning;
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

    public Plan Plan => plan;

    public KernelPlan Constants { get; protected init; }

    /// <summary>The floats of the table, with one start.</summary>
    public int TableLength => Table.Length;

    /// <summary>The type arguments that choose the specialised code, on the CPU and in the kernels alike.</summary>
    public abstract Type[] Variant { get; }

    /// <summary>The agents of a run, padding included.</summary>
    public int PaddedAgents => Constants.Agents.Count + Constants.Agents.Padding;

    /// <summary>The floats that a run keeps between steps, apart from its agents: polls, then the density.</summary>
    public int KeptState { get; protected init; }

    /// <summary>Those and the floats that it needs within a step.</summary>
    public int WorkingState { get; protected init; }

    public int Tallies => Constants.Tallies;

    protected float[] Table { get; init; } = [];

    /// <summary>Where the density lies in the state. A zero before it serves as the ghost of its first node.</summary>
    protected int DensityAt => Tiles.RoundUp(plan.Polls.Count + 1, Tiles.Line);

    /// <summary>The floats of a row over the grid, with the zeros after it.</summary>
    protected int RowLength => plan.Grid is null ? 0 : Tiles.RoundUp(plan.Grid.Count, Tiles.Line) + Tiles.Line;

    protected Type IncrementsType =>
        plan.Scenario.Increments == Increments.Discrete ? typeof(DiscreteIncrements) : typeof(GaussianIncrements);

    /// <summary>The whole population, in the unit of the tallies of the vote and the polls.</summary>
    protected abstract double Whole { get; }

    public static CompiledPlan Of(Plan plan) =>
        plan is AgentPlan agents ? new CompiledAgents(agents) : new CompiledCells((CellPlan)plan);

    /// <summary>The table, with room for the starts of a batch.</summary>
    public float[] TableFor(int runs) => [.. Table, .. new float[(runs - 1) * Constants.StartStride + Slack]];

    /// <summary>Writes the starts of some runs side by side, if each run draws its own.</summary>
    public void DrawStarts(int firstRun, int runs, Span<float> starts)
    {
        KernelPlan constants = Constants;
        for (int slot = 0; slot < runs && constants.StartStride > 0; slot++)
        {
            int run = firstRun + slot;
            StartDistribution start = plan.StartOf(
                bin => Normals<Scalar, float, int>.OfRuns(in constants, run, bin, 0, NoiseStream.StartShare));
            WriteStart(start, starts.Slice(slot * constants.StartStride, constants.StartStride));
        }
    }

    /// <summary>Turns a run's tallies into its row of <see cref="Plan.Columns"/>.</summary>
    public void ToOutcomes(ReadOnlySpan<int> tallies, Span<double> row)
    {
        ToGaps(tallies[Tally.Vote..], row[..1], Whole);
        if (plan.Columns.DensityVote is { } column)
        {
            ToGaps(tallies[Tally.DensityVote..], row.Slice(column, 1), FixedPoint.ShareUnit);
        }

        Span<double> polls = row[plan.Columns.Polls];
        ToGaps(tallies[Tally.FirstPoll..], polls, Whole);
        ToGaps(tallies[Tally.FirstPoll..], row[plan.Columns.TruePolls], Whole);
        ToGaps(tallies[Constants.Course.TalliesAt..], row[plan.Columns.Course], Whole);
        for (int poll = 0; poll < polls.Length && Constants.Polls.PublishedAt > 0; poll++)
        {
            polls[poll] = BitConverter.Int32BitsToSingle(tallies[Constants.Polls.PublishedAt + poll]);
        }
    }

    /// <summary>The density f, from a run's kept state.</summary>
    public abstract double[] ToDensity(ReadOnlySpan<float> state);

    /// <summary>The constants that every population needs.</summary>
    protected KernelPlan Common(TableBuilder table)
    {
        int publishedAt = Tally.FirstPoll + plan.Polls.Count;
        int courseAt = publishedAt + (plan.Polls.AreDistorted ? plan.Polls.Count : 0);
        return new()
        {
            SeedLow = (int)plan.Scenario.Seed,
            SeedHigh = (int)(plan.Scenario.Seed >> 32),
            Steps = plan.Steps,
            RandomStart = plan.Scenario.Initial == Placement.Random ? 1 : 0,
            Tallies = courseAt + plan.RecordedSteps.Count,
            LevelsAt = table.Add(Enumerable.Range(0, Tiles.Line).Select(DiscreteIncrements.Level)),
            Polls = InfluenceTables.AddPolls(table, plan, Whole, publishedAt),
            Pushes = InfluenceTables.AddPushes(table, plan),
            Course = InfluenceTables.AddCourse(table, plan, courseAt),
            Field = new MeanFieldConstants { Compromise = (float)(plan.Scenario.Alpha * plan.TimeStep) },
        };
    }

    /// <summary>Ends the table with a start of this length.</summary>
    protected KernelPlan WithStart(KernelPlan constants, TableBuilder table, int length)
    {
        float[] start = new float[length];
        WriteStart(plan.Start, start);
        return constants with
        {
            StartAt = table.Add(start),
            StartStride = plan.Scenario.InitialSample is null ? 0 : length,
        };
    }

    /// <summary>Writes what the kernels need of a starting distribution.</summary>
    protected abstract void WriteStart(StartDistribution start, Span<float> target);

    /// <summary>a/(2Δw) on the face after point j; 0 on the closed one after the last.</summary>
    protected double FaceSpeed(Grid grid, int j) =>
        j < grid.Count - 1 ? plan.Propensity(grid.Position(j + 0.5)) / (2 * grid.Spacing) : 0;

    /// <summary>μa²Δt/Δw² at point j.</summary>
    protected double Diffusion(Grid grid, int j) =>
        plan.Scenario.Mu * plan.TimeStep * Math.Pow(plan.Propensity(grid.Position(j)) / grid.Spacing, 2);

    private static void ToGaps(ReadOnlySpan<int> leads, Span<double> gaps, double whole)
    {
        for (int i = 0; i < gaps.Length; i++)
        {
            gaps[i] = Math.Clamp(leads[i] / whole, -1, 1);
        }
    }
}
