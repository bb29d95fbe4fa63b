namespace GpuOpinion.Kernels;

/// <summary>Where one group's cells are.</summary>
/// <param name="EntriesAt">Where the table has its first cell's entries.</param>
/// <param name="SharesAt">Where a run's state has its shares.</param>
internal readonly record struct CellGroup(int EntriesAt, int SharesAt)
{
    [MethodImpl(AggressiveInlining)]
    public static CellGroup Of<TTable>(in TTable table, in KernelPlan plan, int number)
        where TTable : struct, ITable
    {
        int entriesAt = table.Whole(plan.Society.At(number) + (int)CellGroupEntry.CellsAt);
        return new(entriesAt, plan.Cells.SharesOf(number));
    }

    /// <summary>Where the table has a cell's entries.</summary>
    [MethodImpl(AggressiveInlining)]
    public int At(int cell) => EntriesAt + cell * CellConstants.Entries;
}
