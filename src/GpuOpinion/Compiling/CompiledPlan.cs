using GpuOpinion.Kernels;
using GpuOpinion.Planning;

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

    public float[] Table { get; protected init; } = [];

    /// <summary>The type arguments that choose the specialised code, on the CPU and in the kernels alike.</summary>
    public abstract Type[] Variant { get; }

    /// <summary>The agents of a run, padding included.</summary>
    public int PaddedAgents => Constants.Agents.Count + Constants.Agents.Padding;

    /// <summary>The floats that a run keeps between steps, apart from its agents: polls, then the density.</summary>
    public int KeptState { get; protected init; }

    /// <summary>Those and the floats that it needs within a step.</summary>
    public int WorkingState { get; protected init; }

    public int Tallies => Constants.Tallies;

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

    /// <summary>Turns a run's tallies into its row of <see cref="Plan.Columns"/>.</summary>
    public void ToOutcomes(ReadOnlySpan<int> tallies, Span<double> row)
    {
        static double Gap(int lead, double whole) => Math.Clamp(lead / whole, -1, 1);
        row[0] = Gap(tallies[Tally.Vote], Whole);
        if (plan.Columns.DensityVote is { } column)
        {
            row[column] = Gap(tallies[Tally.DensityVote], FixedPoint.ShareUnit);
        }

        Span<double> polls = row[plan.Columns.Polls];
        for (int poll = 0; poll < polls.Length; poll++)
        {
            polls[poll] = Gap(tallies[Tally.FirstPoll + poll], Whole);
        }
    }

    /// <summary>The density f, from a run's kept state.</summary>
    public abstract double[] ToDensity(ReadOnlySpan<float> state);

    /// <summary>The constants that every population needs.</summary>
    protected KernelPlan Common(TableBuilder table) => new()
    {
        SeedLow = (int)plan.Scenario.Seed,
        SeedHigh = (int)(plan.Scenario.Seed >> 32),
        Steps = plan.Steps,
        RandomStart = plan.Scenario.Initial == Placement.Random ? 1 : 0,
        Tallies = Tally.FirstPoll + plan.Polls.Count,
        LevelsAt = table.Add(Enumerable.Range(0, Tiles.Line).Select(DiscreteIncrements.Level)),
        Polls = AddPolls(table),
        Field = new MeanFieldConstants { Compromise = (float)(plan.Scenario.Alpha * plan.TimeStep) },
    };

    /// <summary>a/(2Δw) on the face after point j; 0 on the closed one after the last.</summary>
    protected double FaceSpeed(Grid grid, int j) =>
        j < grid.Count - 1 ? plan.Propensity(grid.Position(j + 0.5)) / (2 * grid.Spacing) : 0;

    /// <summary>μa²Δt/Δw² at point j.</summary>
    protected double Diffusion(Grid grid, int j) =>
        plan.Scenario.Mu * plan.TimeStep * Math.Pow(plan.Propensity(grid.Position(j)) / grid.Spacing, 2);

    private PollConstants AddPolls(TableBuilder table)
    {
        Scenario s = plan.Scenario;
        int span = 0;
        while (s.Polls.Count > 0 && span < plan.Steps && plan.Polls.Weight(span) > 0)
        {
            span++;
        }

        IEnumerable<double> weights = Enumerable.Range(0, span).Select(plan.Polls.Weight);
        return new PollConstants
        {
            Count = s.Polls.Count,
            StepsAt = table.Add(plan.Polls.Steps.Append(plan.End)),
            WeightsAt = table.Add(weights.Select(weight => s.PollStrength * weight).Append(0)),
            Span = span,
            PerLead = (float)(1 / Whole),
            Exponent = (float)s.Nu,
            Undecided = Math.Min((float)s.Undecided, MathF.BitDecrement(1)),
            Drag = s.PollBias == PollBias.Drag ? 1 : 0,
        };
    }
}
