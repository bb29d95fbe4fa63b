using ILGPU;
using ILGPU.Algorithms.ScanReduceOperations;
using ILGPU.Util;

namespace GpuOpinion.Kernels;

/// <summary>Combines integers from all of a thread group, and gives every thread the result. Also a barrier.</summary>
internal interface IReduction
{
    /// <summary>The shared words that it needs.</summary>
    static abstract int Words { get; }

    /// <summary>Whether threads come in whole warps of 32 that can shuffle.</summary>
    static abstract bool Shuffles { get; }

    static abstract int Reduce<TOperation>(ArrayView<int> words, int value)
        where TOperation : struct, IScanReduceOperation<int>;

    /// <summary>Adds up two values at once.</summary>
    static abstract void Sum(ArrayView<int> words, ref int first, ref int second);
}

/// <summary>Shuffles within each warp of 32, and then, unless there is only one, a shared word for each warp.</summary>
internal readonly struct WarpReduction : IReduction
{
    public const int Lanes = 32;

    /// <summary>Two such groups keep a multiprocessor busy where shared memory allows no more.</summary>
    public const int MostThreads = 384;

    private const int MostWarps = 16;

    /// <summary>Up to this many warps, reading their words in turn takes fewer instructions than shuffling.</summary>
    private const int FewWarps = 3;

    public static int Words => 2 * MostWarps;

    public static bool Shuffles => true;

    public static int Reduce<TOperation>(ArrayView<int> words, int value)
        where TOperation : struct, IScanReduceOperation<int>
    {
        value = OfWarp<TOperation>(value);
        if (Group.DimX > Lanes)
        {
            if (Warp.IsFirstLane)
            {
                words[Group.IdxX / Lanes] = value;
            }

            Exact.Barrier();
            value = default(TOperation).Apply(words[0], words[1]);
            for (int warp = 2; warp * Lanes < Group.DimX; warp++)
            {
                value = default(TOperation).Apply(value, words[warp]);
            }
        }

        Exact.Barrier();
        return value;
    }

    public static void Sum(ArrayView<int> words, ref int first, ref int second)
    {
        first = OfWarp<AddInt32>(first);
        second = OfWarp<AddInt32>(second);
        int warps = Group.DimX / Lanes;
        if (warps > 1)
        {
            if (Warp.IsFirstLane)
            {
                ArrayView<int> own = words.SubView(Group.IdxX / Lanes, MostWarps + 1);
                own[0] = first;
                own[MostWarps] = second;
            }

            Exact.Barrier();
            first = OfWords(words.SubView(0, MostWarps), warps);
            second = OfWords(words.SubView(MostWarps, MostWarps), warps);
        }

        Exact.Barrier();
    }

    private static int OfWords(ArrayView<int> words, int warps)
    {
        if (warps <= FewWarps)
        {
            return words[0] + words[1] + Utilities.Select(warps > 2, words[2], 0);
        }

        return OfWarp<AddInt32>(Utilities.Select(Warp.LaneIdx < warps, words[Warp.LaneIdx & (MostWarps - 1)], 0));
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
/// A shared-memory tree with sixteen branches, for devices without sub-groups. Its two levels have words of their own,
/// so two barriers also keep one reduction from the next.
/// </summary>
internal readonly struct TreeReduction : IReduction
{
    public const int MostThreads = 256;
    private const int Branches = 16;

    /// <summary>The words for one value.</summary>
    private const int Tree = MostThreads + Branches;

    public static int Words => 2 * Tree;

    public static bool Shuffles => false;

    public static int Reduce<TOperation>(ArrayView<int> words, int value)
        where TOperation : struct, IScanReduceOperation<int>
    {
        words[Group.IdxX] = value;
        Exact.Barrier();
        Gather<TOperation>(words, 0);
        Exact.Barrier();
        return Total<TOperation>(words, 0);
    }

    public static void Sum(ArrayView<int> words, ref int first, ref int second)
    {
        words[Group.IdxX] = first;
        words[Tree + Group.IdxX] = second;
        Exact.Barrier();
        Gather<AddInt32>(words, 0);
        Gather<AddInt32>(words, Tree);
        Exact.Barrier();
        first = Total<AddInt32>(words, 0);
        second = Total<AddInt32>(words, Tree);
    }

    private static void Gather<TOperation>(ArrayView<int> words, int at)
        where TOperation : struct, IScanReduceOperation<int>
    {
        if (Group.IdxX < Branches)
        {
            int value = words[at + Group.IdxX];
            for (int thread = Group.IdxX + Branches; thread < Group.DimX; thread += Branches)
            {
                value = default(TOperation).Apply(value, words[at + thread]);
            }

            words[at + MostThreads + Group.IdxX] = value;
        }
    }

    private static int Total<TOperation>(ArrayView<int> words, int at)
        where TOperation : struct, IScanReduceOperation<int>
    {
        int total = words[at + MostThreads];
        for (int branch = 1; branch < Math.Min(Branches, Group.DimX); branch++)
        {
            total = default(TOperation).Apply(total, words[at + MostThreads + branch]);
        }

        return total;
    }
}
