namespace GpuOpinion.Kernels;

/// <summary>Where groups lie among the slots.</summary>
internal static class Slots
{
    /// <summary>The group in whose lines a slot lies. The last one also has those that fill the last tile.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int GroupOf<TTable>(in TTable table, in SocietyConstants society, int slot)
        where TTable : struct, ITable
    {
        int stretchAt = society.Agents.IndexAt + (slot >> society.Agents.IndexShift);
        int group = table.Whole(stretchAt);
        int last = table.Whole(stretchAt + 1);
        for (int next = group + 1; next <= last; next++)
        {
            group = First(in table, in society, next) <= slot ? next : group;
        }

        return group;
    }

    [MethodImpl(AggressiveInlining)]
    public static int First<TTable>(in TTable table, in SocietyConstants society, int group)
        where TTable : struct, ITable => table.Whole(society.At(group) + (int)AgentGroupEntry.FirstSlot);

    /// <summary>The slot after a group's last agent.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int End<TTable>(in TTable table, in SocietyConstants society, int group)
        where TTable : struct, ITable => table.Whole(society.At(group) + (int)AgentGroupEntry.EndSlot);
}
