using GpuOpinion.Kernels;
using GpuOpinion.Planning;
using GpuOpinion.Starts;

namespace GpuOpinion.Compiling;

/// <summary>An <see cref="AgentPlan"/> for the fast back ends.</summary>
internal sealed class CompiledAgents : CompiledPlan
{
    private readonly AgentPlan plan;
    private readonly int startBins;
    private readonly (int Columns, int Rows, int Grain) tile;

    public CompiledAgents(AgentPlan plan)
        : base(plan)
    {
        this.plan = plan;
        startBins = plan.Society.Groups.Max(group => StartRows.Length(plan, group));
        bool isDiscrete = plan.Scenario.Increments == Increments.Discrete;
        tile = isDiscrete ? Tile<DiscreteIncrements>() : Tile<GaussianIncrements>();
        var table = new TableBuilder();
        KernelPlan constants = Common(table);
        constants.Field = Field();
        constants.Agents = Agents();
        constants.Nodes = plan.Grid is null ? default : AddNodes(table, plan.Grid);
        int slots = constants.Agents.Count + constants.Agents.Padding;
        (SocietyConstants, int) society = new AgentSocietyTables(plan, table).Add(slots, DensityState);
        constants = WithSociety(constants, society, DensityAt + RowLength);

        Constants = WithStart(constants, table, DensityStartAt + RowLength);
        Table = table.ToArray();
    }

    /// <summary>The floats of the state that the polls and the density work in.</summary>
    public int DensityState => DensityAt + 4 * RowLength;

    /// <summary>The Philox blocks of a step.</summary>
    public int Blocks => Tiles.RoundUp(PaddedAgents, tile.Columns * tile.Rows) / tile.Rows;

    /// <summary>The agents that one block serves.</summary>
    public int TileRows => tile.Rows;

    protected override double Whole => plan.SimulatedAgents;

    private int DensityStartAt => StartRows.Count * startBins;

    public override double[] ToDensity(ReadOnlySpan<float> state) =>
        Array.ConvertAll(state.Slice(DensityAt, Constants.Nodes.Count).ToArray(), f => (double)f);

    protected override double WholeOf(GroupPlan group) => group.Size;

    protected override double ToAgreement(ReadOnlySpan<int> tallies) =>
        (tallies[0] + ((long)tallies[1] << FixedPoint.ShareBits)) / (2 * Whole * Whole);

    protected override void WriteStart(GroupPlan group, StartDistribution start, Span<float> target)
    {
        StartRows.Write(plan, start, (int)group.Size, target[..DensityStartAt]);
        for (int j = 0; j < plan.Grid?.Count; j++)
        {
            target[DensityStartAt + j] = (float)(plan.Grid.Share(start, j) / plan.Grid.Width(j));
        }
    }

    /// <summary>A tile's shape, and the multiple to which the agents are padded.</summary>
    private (int Columns, int Rows, int Grain) Tile<TIncrements>()
        where TIncrements : struct, IIncrements
    {
        int rows = plan.IsGuided ? TIncrements.GuidedRows : TIncrements.Rows;
        return (TIncrements.Columns, rows, TIncrements.Columns * (TIncrements.IsLevelled ? 1 : rows));
    }

    private MeanFieldConstants Field()
    {
        int count = plan.SimulatedAgents;
        double pull = plan.Scenario.Alpha * plan.TimeStep;
        double theta = plan.Theta;
        return new MeanFieldConstants
        {
            Compromise = (float)pull,
            SumPull = (float)(theta * pull / (count - 1) / FixedPoint.OpinionUnit),
            DensityPull = (float)((1 - theta) * pull),
            TotalPull = (float)(theta * pull * count / (count - 1) + (1 - theta) * pull),
        };
    }

    private AgentConstants Agents()
    {
        Scenario s = plan.Scenario;
        int count = plan.SimulatedAgents;
        GroupPlan last = plan.Society.Groups[^1];
        return new AgentConstants
        {
            Count = count,
            Padding = Tiles.RoundUp((int)(last.FirstSlot + last.Size), tile.Grain) - count,
            Noise = (float)Math.Sqrt(2 * s.Mu * plan.TimeStep),
            Delta = (float)s.Delta,
            ChoiceLimit = (int)Math.Round(plan.Theta * (1 << NoiseStream.ChoiceBits)),
            StartBins = startBins,
        };
    }

    private NodeConstants AddNodes(TableBuilder table, NodeGrid nodes)
    {
        IEnumerable<double> Row(NodeRow row) =>
            Enumerable.Range(0, RowLength).Select(j => j < nodes.Count ? Entry(nodes, row, j) : 0);
        int rowsAt = table.Add(Enum.GetValues<NodeRow>().SelectMany(Row));
        int At(NodeRow row) => rowsAt + (int)row * RowLength;
        bool central = plan.Scenario.Scheme == Scheme.Central;
        return new NodeConstants
        {
            Count = nodes.Count,
            StartAt = DensityStartAt,
            RowsAt = rowsAt,
            Stride = RowLength,
            PositionAt = At(central ? NodeRow.FacePosition : NodeRow.Position),
            SpeedAt = At(central ? NodeRow.FaceSpeed : NodeRow.Speed),
            DiffusionAt = At(NodeRow.Diffusion),
            DiffusionSlopeAt = At(NodeRow.DiffusionSlope),
            ThinnessAt = At(NodeRow.Thinness),
            MomentAt = At(NodeRow.Moment),
            DensityAt = DensityAt,
            FluxAt = DensityAt + RowLength,
            ShiftAt = DensityAt + 2 * RowLength,
            ShiftSlopeAt = DensityAt + 3 * RowLength,
            Central = central ? 1 : 0,
            Guides = plan.IsGuided ? 1 : 0,
            Spacing = (float)nodes.Spacing,
            PerSpacing = (float)(1 / nodes.Spacing),
            PlaceOfZero = (float)(1 / nodes.Spacing) + 0.5f,
            DiffusionNumber = (float)plan.DiffusionNumber,
            Fewest = SubStepCount.For((float)plan.DiffusionNumber),
            LargestLever = (float)nodes.Positions.Max(w => plan.Propensity(w) * Math.Abs(w)),
        };
    }

    private double Entry(NodeGrid nodes, NodeRow row, int j)
    {
        double w = nodes.Position(j);
        return row switch
        {
            NodeRow.Position => w,
            NodeRow.Speed => plan.Propensity(w) / nodes.Spacing,
            NodeRow.Diffusion => Diffusion(nodes, j, plan.Scenario.Mu),
            NodeRow.DiffusionSlope => plan.Scenario.Mu * plan.TimeStep * plan.SquaredPropensitySlope(w) / nodes.Spacing,
            NodeRow.FacePosition => nodes.Position(j + 0.5),
            NodeRow.FaceSpeed => FaceSpeed(nodes, j),
            NodeRow.Thinness => nodes.Spacing / nodes.Width(j),
            NodeRow.Moment => nodes.Width(j) * w * FixedPoint.ShareUnit,
            NodeRow.Vote => nodes.Width(j) * Math.Sign(w) * FixedPoint.ShareUnit,
            _ => throw new ArgumentOutOfRangeException(nameof(row)),
        };
    }
}
