using ILGPU;
using ILGPU.Algorithms.ScanReduceOperations;
using ILGPU.Util;

namespace GpuOpinion.Kernels;

/// <summary>Combines integers from each thread of a group, and gives every thread the result. Also a barrier.</summary>
internal interface IReduction
{
    /// <summary>The shared cells that it needs.</summary>
    static abstract int Cells { get; }

    /// <summary>Whether threads come in whole warps of 32 that can shuffle.</summary>
    static abstract bool Shuffles { get; }

    static abstract int Reduce<TOperation>(ArrayView<int> cells, int value)
        where TOperation : struct, IScanReduceOperation<int>;

    /// <summary>Adds up two values at once.</summary>
    static abstract void Sum(ArrayView<int> cells, ref int first, ref int second);
}

/// <summary>Shuffles within each warp of 32, and then, unless there is only one, a shared cell for each warp.</summary>
internal readonly struct WarpReduction : IReduction
{
    public const int Lanes = 32;

    /// <summary>Two such groups keep a multiprocessor busy where shared memory allows no more.</summary>
    public const int MostThreads = 384;

    private const int MostWarps = 16;

    /// <summary>Up to this many warps, reading their cells in turn takes fewer instructions than shuffling.</summary>
    private const int FewWarps = 3;

    public static int Cells => 2 * MostWarps;

    public static bool Shuffles => true;

    public static int Reduce<TOperation>(ArrayView<int> cells, int value)
        where TOperation : struct, IScanReduceOperation<int>
    {
        value = OfWarp<TOperation>(value);
        if (Group.DimX > Lanes)
        {
            if (Warp.IsFirstLane)
            {
                cells[Group.IdxX / Lanes] = value;
            }

            Exact.Barrier();
            value = default(TOperation).Apply(cells[0], cells[1]);
            for (int warp = 2; warp * Lanes < Group.DimX; warp++)
            {
                value = default(TOperation).Apply(value, cells[warp]);
            }
        }

        Exact.Barrier();
        return value;
    }

    public static void Sum(ArrayView<int> cells, ref int first, ref int second)
    {
        first = OfWarp<AddInt32>(first);
        second = OfWarp<AddInt32>(second);
        int warps = Group.DimX / Lanes;
        if (warps > 1)
        {
            if (Warp.IsFirstLane)
            {
                ArrayView<int> own = cells.SubView(Group.IdxX / Lanes, MostWarps + 1);
                own[0] = first;
                own[MostWarps] = second;
            }

            Exact.Barrier();
            first = OfCells(cells.SubView(0, MostWarps), warps);
            second = OfCells(cells.SubView(MostWarps, MostWarps), warps);
        }

        Exact.Barrier();
    }

    private static int OfCells(ArrayView<int> cells, int warps)
    {
        if (warps <= FewWarps)
        {
            return cells[0] + cells[1] + Utilities.Select(warps > 2, cells[2], 0);
        }

        return OfWarp<AddInt32>(Utilities.Select(Warp.LaneIdx < warps, cells[Warp.LaneIdx & (MostWarps - 1)], 0));
    }

    /// <summary>Written out, since ILGPU leaves a loop of shuffles a loop.</summary>
    private static int OfWarp<TOperation>(int value)
        where TOperation : struct, IScanReduceOperation<int>
    {
        value = default(TOperation).Apply(value, Warp.ShuffleXor(value, 16));
        value = default(TOperation).Apply(value, Warp.ShuffleXor(value, 8));
        value = default(TOperation).Apply(value, Warp.ShuffleXor(value, 4));
        value = default(TOperation).Apply(value, Warp.ShuffleXor(value, 2));
        return default(TOperation).Apply(value, Warp.ShuffleXor(value, 1));
    }
}

/// <summary>
/// A shared-memory tree with sixteen branches, for devices without sub-groups. Its two levels have cells of their own,
/// so two barriers also keep one reduction from the next.
/// </summary>
internal readonly struct TreeReduction : IReduction
{
    public const int MostThreads = 256;
    private const int Branches = 16;

    /// <summary>The cells for one value.</summary>
    private const int Tree = MostThreads + Branches;

    public static int Cells => 2 * Tree;

    public static bool Shuffles => false;

    public static int Reduce<TOperation>(ArrayView<int> cells, int value)
        where TOperation : struct, IScanReduceOperation<int>
    {
        cells[Group.IdxX] = value;
        Exact.Barrier();
        Gather<TOperation>(cells, 0);
        Exact.Barrier();
        return Total<TOperation>(cells, 0);
    }

    public static void Sum(ArrayView<int> cells, ref int first, ref int second)
    {
        cells[Group.IdxX] = first;
        cells[Tree + Group.IdxX] = second;
        Exact.Barrier();
        Gather<AddInt32>(cells, 0);
        Gather<AddInt32>(cells, Tree);
        Exact.Barrier();
        first = Total<AddInt32>(cells, 0);
        second = Total<AddInt32>(cells, Tree);
    }

    private static void Gather<TOperation>(ArrayView<int> cells, int at)
        where TOperation : struct, IScanReduceOperation<int>
    {
        if (Group.IdxX < Branches)
        {
            int value = cells[at + Group.IdxX];
            for (int thread = Group.IdxX + Branches; thread < Group.DimX; thread += Branches)
            {
                value = default(TOperation).Apply(value, cells[at + thread]);
            }

            cells[at + MostThreads + Group.IdxX] = value;
        }
    }

    private static int Total<TOperation>(ArrayView<int> cells, int at)
        where TOperation : struct, IScanReduceOperation<int>
    {
        int total = cells[at + MostThreads];
        for (int branch = 1; branch < Math.Min(Branches, Group.DimX); branch++)
        {
            total = default(TOperation).Apply(total, cells[at + MostThreads + branch]);
        }

        return total;
    }
}
