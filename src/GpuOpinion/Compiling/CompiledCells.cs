using GpuOpinion.Kernels;
using GpuOpinion.Planning;
using GpuOpinion.Starts;

namespace GpuOpinion.Compiling;

/// <summary>A <see cref="CellPlan"/> for the fast back ends.</summary>
internal sealed class CompiledCells : CompiledPlan
{
    private readonly CellPlan plan;

    /// <summary>Where the table has the cells' entries, which groups of one diffusivity share.</summary>
    private readonly Dictionary<double, int> entries = [];

    public CompiledCells(CellPlan plan)
        : base(plan)
    {
        this.plan = plan;
        var table = new TableBuilder();
        KernelPlan constants = Common(table) with { Cells = Cells() };
        int sharesEnd = DensityAt + RowLength * plan.Society.Groups.Count;
        var society = new CellSocietyTables(plan, table, group => EntriesAt(table, group));
        constants = WithSociety(constants, society.Add(sharesEnd), sharesEnd);
        Constants = WithStart(constants, table, 2 * plan.Grid.Count);
        Table = table.ToArray();
    }

    protected override double Whole => FixedPoint.ShareUnit;

    public override double[] ToDensity(ReadOnlySpan<float> state)
    {
        double[] density = new double[plan.GridValues];
        for (int i = 0; i < density.Length; i++)
        {
            (int group, int j) = Math.DivRem(i, plan.Grid.Count);
            density[i] = state[DensityAt + group * RowLength + j] / plan.Grid.Spacing;
        }

        return density;
    }

    protected override double WholeOf(GroupPlan group) => Whole;

    protected override double ToAgreement(ReadOnlySpan<int> tallies) => Math.Clamp(tallies[0] / Whole, 0, 1);

    protected override void WriteStart(GroupPlan group, StartDistribution start, Span<float> target)
    {
        for (int j = 0; j < plan.Grid.Count; j++)
        {
            double share = plan.Grid.Share(start, j);
            target[j] = (float)share;
            target[plan.Grid.Count + j] = (float)Math.Sqrt(share / group.Size);
        }
    }

    private CellConstants Cells() => new()
    {
        Count = plan.Grid.Count,
        SharesAt = DensityAt,
        Stride = RowLength,
        PerSpacing = (float)(plan.SubStepScale.Drift / plan.Grid.Spacing),
    };

    private int EntriesAt(TableBuilder table, GroupPlan group)
    {
        double mu = group.Diffusivity;
        if (!entries.TryGetValue(mu, out int at))
        {
            IEnumerable<int> cells = Enumerable.Range(0, plan.Grid.Count);
            at = table.Add(cells.SelectMany(_ => Enum.GetValues<CellEntry>(), (j, entry) => Entry(j, entry, mu)));
            entries[mu] = at;
        }

        return at;
    }

    private double Entry(int j, CellEntry entry, double mu)
    {
        CellGrid cells = plan.Grid;
        double x = cells.Position(j);
        double decided = plan.DecidedPart(j);
        bool open = j < cells.Count - 1;
        return entry switch
        {
            CellEntry.FacePosition => cells.Position(j + 0.5),
            CellEntry.FaceSpeed => FaceSpeed(cells, j),
            CellEntry.LeftDiffusion => open ? Diffusion(cells, j, mu) : 0,
            CellEntry.RightDiffusion => open ? Diffusion(cells, j + 1, mu) : 0,
            CellEntry.Moment => x * FixedPoint.ShareUnit,
            CellEntry.Vote => Math.Sign(x) * FixedPoint.ShareUnit,
            CellEntry.Poll => decided * Math.Sign(x) * FixedPoint.ShareUnit,
            CellEntry.Decided => decided * FixedPoint.ShareUnit,
            CellEntry.PollVariance => decided * (1 - decided) / plan.Scenario.Agents,
            _ => throw new ArgumentOutOfRangeException(nameof(entry)),
        };
    }
}
