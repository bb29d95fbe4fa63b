using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using GpuOpinion.Kernels;
using static GpuOpinion.Kernels.Philox<GpuOpinion.Kernels.Scalar, float, int>;
using static System.Runtime.CompilerServices.MethodImplOptions;
using Lanes = System.Runtime.Intrinsics.Vector256<int>;

namespace GpuOpinion.Backends.Cpu;

/// <summary>
/// <see cref="Philox{L, F, I}.Blocks"/> for AVX2, which has no three-way exclusive-or and so gains from keeping all
/// eight lanes full. One shuffle gathers the products' high halves, but swaps the middle two of every four lanes. A low
/// half, which is not swapped, meets a high half a round later, by when the swaps have cancelled; only the end needs to
/// undo one.
/// </summary>
internal static unsafe class Avx2Philox
{
    private const byte SwapMiddle = 0b11_01_10_00;

    /// <summary>The blocks from <paramref name="first"/> on, in whole tiles, for any type of eight lanes.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Draw<I>(in RoundKeys<I> keys, in CounterPrefix<I> prefix, int first, int blocks, Words<I>* bits)
        where I : unmanaged => DrawTiles(
            in Unsafe.As<RoundKeys<I>, RoundKeys<Lanes>>(ref Unsafe.AsRef(in keys)),
            in Unsafe.As<CounterPrefix<I>, CounterPrefix<Lanes>>(ref Unsafe.AsRef(in prefix)),
            first, blocks, (Words<Lanes>*)bits);

    /// <summary>A tile's sixteen blocks at a time, as two interleaved streams.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void DrawTiles(
        in RoundKeys<Lanes> keys, in CounterPrefix<Lanes> prefix, int first, int blocks, Words<Lanes>* bits)
    {
        for (int block = first; block < first + blocks; block += Tiles.Line, bits += 2)
        {
            FirstRounds(in prefix, block, out Words<Lanes> a);
            FirstRounds(in prefix, block + Lanes.Count, out Words<Lanes> b);
            Round(ref a, ref b, keys.A4, keys.B4);
            Round(ref a, ref b, keys.A5, keys.B5);
            Round(ref a, ref b, keys.A6, keys.B6);
            Round(ref a, ref b, keys.A7, keys.B7);
            Round(ref a, ref b, keys.A8, keys.B8);
            Round(ref a, ref b, keys.A9, keys.B9);
            Round(ref a, ref b, keys.A10, keys.B10);
            Store(in a, bits);
            Store(in b, bits + 1);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static Lanes Multiply(Lanes x, int multiplier, out Lanes swappedHigh)
    {
        Lanes m = Vector256.Create(multiplier);
        Vector256<ulong> even = Avx2.Multiply(x.AsUInt32(), m.AsUInt32());
        Vector256<ulong> odd = Avx2.Multiply(Avx2.Shuffle(x, 0b11_11_01_01).AsUInt32(), m.AsUInt32());
        swappedHigh = Avx.Shuffle(even.AsSingle(), odd.AsSingle(), 0b11_01_11_01).AsInt32();
        return x * m;
    }

    [MethodImpl(AggressiveInlining)]
    private static void FirstRounds(in CounterPrefix<Lanes> prefix, int first, out Words<Lanes> x)
    {
        Lanes lowA = Multiply((Vector256.Create(first) + Lanes.Indices) ^ prefix.Round1, MultiplierA, out Lanes highA);
        x.X1 = Multiply(highA ^ prefix.Round2, MultiplierB, out Lanes highB);
        x.X0 = highB ^ prefix.Round3A;
        x.X2 = lowA ^ prefix.Round3B;
        x.X3 = prefix.X3;
    }

    [MethodImpl(AggressiveInlining)]
    private static void Round(ref Words<Lanes> a, ref Words<Lanes> b, Lanes keyA, Lanes keyB)
    {
        Round(ref a, keyA, keyB);
        Round(ref b, keyA, keyB);
    }

    [MethodImpl(AggressiveInlining)]
    private static void Round(ref Words<Lanes> x, Lanes keyA, Lanes keyB)
    {
        Lanes lowA = Multiply(x.X0, MultiplierA, out Lanes highA);
        Lanes lowB = Multiply(x.X2, MultiplierB, out Lanes highB);
        x.X0 = x.X1 ^ keyA ^ highB;
        x.X2 = x.X3 ^ keyB ^ highA;
        x.X1 = lowB;
        x.X3 = lowA;
    }

    [MethodImpl(AggressiveInlining)]
    private static void Store(in Words<Lanes> x, Words<Lanes>* target)
    {
        target->X0 = Avx2.Shuffle(x.X0, SwapMiddle);
        target->X1 = x.X1;
        target->X2 = Avx2.Shuffle(x.X2, SwapMiddle);
        target->X3 = x.X3;
    }
}
