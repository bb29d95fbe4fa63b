using ILGPU;
using ILGPU.Algorithms.ScanReduceOperations;

namespace GpuOpinion.Kernels;

/// <summary>Combines integers from all of a thread group, and gives every thread the result. Also a barrier.</summary>
internal interface IReduction
{
    /// <summary>The shared words that it needs.</summary>
    static abstract int Words { get; }

    /// <summary>Whether threads come in whole warps of 32 that can shuffle.</summary>
    static abstract bool Shuffles { get; }

    static abstract int Sum(ArrayView<int> words, int value);

    static abstract int Largest(ArrayView<int> words, int value);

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

    public static int Words => 2 * MostWarps;

    public static bool Shuffles => true;

    public static int Sum(ArrayView<int> words, int value)
    {
        value = Exact.WarpSum(value);
        if (Group.DimX > Lanes)
        {
            Offer(words, value);
            Exact.Barrier();
            value = Exact.WarpSum(Offered(words, 0));
        }

        Exact.Barrier();
        return value;
    }

    public static void Sum(ArrayView<int> words, ref int first, ref int second)
    {
        first = Exact.WarpSum(first);
        second = Exact.WarpSum(second);
        if (Group.DimX > Lanes)
        {
            Offer(words, first);
            Offer(words.SubView(MostWarps), second);
            Exact.Barrier();
            first = Exact.WarpSum(Offered(words, 0));
            second = Exact.WarpSum(Offered(words.SubView(MostWarps), 0));
        }

        Exact.Barrier();
    }

    public static int Largest(ArrayView<int> words, int value)
    {
        Offer(words, LargestOfWarp(value));
        Exact.Barrier();
        value = LargestOfWarp(Offered(words, int.MinValue));
        Exact.Barrier();
        return value;
    }

    /// <summary>The first lane's value. Unlike its own, the assembler knows that all lanes agree on it.</summary>
    public static int OfLeader(int value) => Scalar.AsBits(Exact.FromLane(Scalar.FromBits(value), 0));

    public static int LargestOfWarp(int value)
    {
        for (int distance = Lanes / 2; distance > 0; distance >>= 1)
        {
            value = Math.Max(value, Warp.ShuffleXor(value, distance));
        }

        return OfLeader(value);
    }

    private static void Offer(ArrayView<int> words, int ofWarp)
    {
        if ((Group.IdxX & (Lanes - 1)) == 0)
        {
            words[Group.IdxX / Lanes] = ofWarp;
        }
    }

    /// <summary>What the warp of this lane's number has offered.</summary>
    private static int Offered(ArrayView<int> words, int withoutWarp)
    {
        int lane = Group.IdxX & (Lanes - 1);
        return lane < Group.DimX / Lanes ? words[lane] : withoutWarp;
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

    public static int Sum(ArrayView<int> words, int value) => Reduce<AddInt32>(words, value);

    public static int Largest(ArrayView<int> words, int value) => Reduce<MaxInt32>(words, value);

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

    private static int Reduce<TOperation>(ArrayView<int> words, int value)
        where TOperation : struct, IScanReduceOperation<int>
    {
        words[Group.IdxX] = value;
        Exact.Barrier();
        Gather<TOperation>(words, 0);
        Exact.Barrier();
        return Total<TOperation>(words, 0);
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
