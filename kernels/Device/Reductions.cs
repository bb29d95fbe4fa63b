using ILGPU;
using ILGPU.Algorithms;
using ILGPU.Algorithms.ScanReduceOperations;

namespace GpuOpinion.Kernels;

/// <summary>
/// Combines one integer from each thread of a group, and gives every thread the result. Also a barrier.
/// </summary>
internal interface IReduction
{
    /// <summary>The shared cells that it needs.</summary>
    static abstract int Cells { get; }

    static abstract T Reduce<T, TOperation>(ArrayView<T> cells, T value)
        where T : unmanaged
        where TOperation : struct, IScanReduceOperation<T>;
}

/// <summary>
/// Shuffles within each warp, then one shared cell a warp. The group must be whole warps, eight at most.
/// </summary>
internal readonly struct WarpReduction : IReduction
{
    public const int MostWarps = 8;

    public static int Cells => MostWarps;

    public static T Reduce<T, TOperation>(ArrayView<T> cells, T value)
        where T : unmanaged
        where TOperation : struct, IScanReduceOperation<T>
    {
        value = WarpExtensions.AllReduce<T, TOperation>(value);
        if (Warp.IsFirstLane)
        {
            cells[Warp.WarpIdx] = value;
        }

        Exact.Barrier();
        T total = cells[0];
        for (int warp = 1; warp * Warp.WarpSize < Group.DimX; warp++)
        {
            total = default(TOperation).Apply(total, cells[warp]);
        }

        Exact.Barrier();
        return total;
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

    public static int Cells => MostThreads + Branches;

    public static T Reduce<T, TOperation>(ArrayView<T> cells, T value)
        where T : unmanaged
        where TOperation : struct, IScanReduceOperation<T>
    {
        cells[Group.IdxX] = value;
        Exact.Barrier();
        if (Group.IdxX < Branches)
        {
            for (int thread = Group.IdxX + Branches; thread < Group.DimX; thread += Branches)
            {
                value = default(TOperation).Apply(value, cells[thread]);
            }

            cells[MostThreads + Group.IdxX] = value;
        }

        Exact.Barrier();
        T total = cells[MostThreads];
        for (int branch = 1; branch < Math.Min(Branches, Group.DimX); branch++)
        {
            total = default(TOperation).Apply(total, cells[MostThreads + branch]);
        }

        return total;
    }
}
