using GpuOpinion.Kernels;
using GpuOpinion.Planning;
using GpuOpinion.Starts;

namespace GpuOpinion.Compiling;

/// <summary>A <see cref="CellPlan"/> for the fast back ends.</summary>
internal sealed class CompiledCells : CompiledPlan
{
    private readonly CellPlan plan;

    public CompiledCells(CellPlan plan)
        : base(plan)
    {
        this.plan = plan;
        var table = new TableBuilder();
        Constants = WithStart(Common(table) with { Cells = AddCells(table) }, table, 2 * plan.Grid.Count);
        Table = table.ToArray();
        KeptState = DensityAt + RowLength;
        WorkingState = KeptState;
    }

    /// <summary>Its <see cref="IIncrements"/>.</summary>
    public override Type[] Variant => [IncrementsType];

    protected override double Whole => FixedPoint.ShareUnit;

    public override double[] ToDensity(ReadOnlySpan<float> state) =>
        Array.ConvertAll(state.Slice(DensityAt, plan.Grid.Count).ToArray(), share => share / plan.Grid.Spacing);

    protected override void WriteStart(StartDistribution start, Span<float> target)
    {
        for (int j = 0; j < plan.Grid.Count; j++)
        {
            double share = plan.Grid.Share(start, j);
            target[j] = (float)share;
            target[plan.Grid.Count + j] = (float)Math.Sqrt(share / plan.Scenario.Agents);
        }
    }

    private CellConstants AddCells(TableBuilder table)
    {
        CellEntry[] entries = Enum.GetValues<CellEntry>();
        return new CellConstants
        {
            Count = plan.Grid.Count,
            EntriesAt = table.Add(Enumerable.Range(0, plan.Grid.Count).SelectMany(_ => entries, Entry)),
            SharesAt = DensityAt,
            Stride = RowLength,
            PerAgent = (float)(1.0 / plan.Scenario.Agents),
            PerSpacing = (float)(1 / plan.Grid.Spacing),
            DiffusionNumber = (float)plan.DiffusionNumber,
        };
    }

    private double Entry(int j, CellEntry entry)
    {
        CellGrid cells = plan.Grid;
        double x = cells.Position(j);
        double decided = plan.DecidedPart(j);
        bool open = j < cells.Count - 1;
        return entry switch
        {
            CellEntry.FacePosition => cells.Position(j + 0.5),
            CellEntry.FaceSpeed => FaceSpeed(cells, j),
            CellEntry.LeftDiffusion => open ? Diffusion(cells, j) : 0,
            CellEntry.RightDiffusion => open ? Diffusion(cells, j + 1) : 0,
            CellEntry.Moment => x * FixedPoint.ShareUnit,
            CellEntry.Vote => Math.Sign(x) * FixedPoint.ShareUnit,
            CellEntry.Poll => decided * Math.Sign(x) * FixedPoint.ShareUnit,
            CellEntry.Decided => decided * FixedPoint.ShareUnit,
            CellEntry.PollVariance => decided * (1 - decided) / plan.Scenario.Agents,
            _ => throw new ArgumentOutOfRangeException(nameof(entry)),
        };
    }
}
