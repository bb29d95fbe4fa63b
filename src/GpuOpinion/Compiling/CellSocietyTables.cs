using GpuOpinion.Kernels;
using GpuOpinion.Planning;

namespace GpuOpinion.Compiling;

/// <summary>The constants and rows of groups of shares on cells, and of their confidence bound.</summary>
/// <param name="plan">Whose they are.</param>
/// <param name="table">Takes the rows.</param>
/// <param name="cellsAt">Where the table has the entries of a group's cells.</param>
internal sealed class CellSocietyTables(CellPlan plan, TableBuilder table, Func<GroupPlan, int> cellsAt)
    : SocietyTables(plan, table)
{
    private readonly CellPlan cells = plan;

    /// <summary>For a state that is free from an index on. Also says where that then ends.</summary>
    public (SocietyConstants Constants, int End) Add(int stateAt)
    {
        int count = cells.Grid.Count;
        int heardAt = stateAt + 3 * Groups;
        var own = new CellSocietyConstants
        {
            OffsetsAt = stateAt + Groups,
            MeansAt = stateAt + 2 * Groups,
            HeardAt = heardAt,
            FacePullsAt = heardAt,
        };

        // The format of checkpoints has one row of pulls even where there is no bound.
        int pullRows = 1;
        if (Scenario.Confidence is { } bound)
        {
            own.Reach = (int)Math.Ceiling(bound / cells.Grid.Spacing);
            own.WindowAt = Table.Add(Enumerable.Range(0, own.Reach + 1).SelectMany(i => Window(bound, i)));
            own.FacePullsAt += own.Reach + Groups * (count + own.Reach);
            pullRows = Groups;
        }

        return (Common(stateAt) with { Cells = own }, own.FacePullsAt + count * pullRows);
    }

    protected override IEnumerable<float> OwnEntries(GroupPlan group) =>
        Enum.GetValues<CellGroupEntry>().Select(entry => Entry(group, entry));

    protected override double PairPull(GroupPlan listener, GroupPlan speaker) =>
        Compromise(listener) * Society.Contact(listener, speaker);

    protected override double Contact(GroupPlan listener, GroupPlan speaker) => Society.Contact(listener, speaker);

    private float Entry(GroupPlan g, CellGroupEntry entry)
    {
        double homophily = Groups == 1 ? 1 : Scenario.Homophily;
        return entry switch
        {
            CellGroupEntry.CellsAt => Whole(cellsAt(g)),
            CellGroupEntry.DiffusionNumber => (float)(cells.SubStepScale.Diffusion * cells.DiffusionNumberOf(g)),
            CellGroupEntry.OwnMeanPull => (float)(Compromise(g) * homophily),
            CellGroupEntry.WholeMeanPull => (float)(Compromise(g) * (1 - homophily)),
            CellGroupEntry.Weight => (float)g.Weight,
            CellGroupEntry.PerAgent => (float)(1.0 / g.Size),
            CellGroupEntry.Speed => (float)(Compromise(g) * Society.Reach),
            _ => throw new ArgumentOutOfRangeException(nameof(entry)),
        };
    }

    /// <summary>The lever, the part and the overlap of the i-th cell. Pairs count once, from their left cell.</summary>
    private double[] Window(double bound, int i)
    {
        double spacing = cells.Grid.Spacing;
        double part = Math.Clamp(bound / spacing - i, 0, 1);
        double overlap = (i == 0 ? 1 : 2) * cells.Overlap(i) * FixedPoint.ShareUnit;
        return [part * (i + part / 2) * spacing, part, overlap];
    }
}
