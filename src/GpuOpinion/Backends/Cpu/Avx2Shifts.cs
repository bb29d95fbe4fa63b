using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using GpuOpinion.Kernels;
using static System.Runtime.CompilerServices.MethodImplOptions;
using Bytes = System.Runtime.Intrinsics.Vector256<byte>;
using Shift = GpuOpinion.Kernels.DensityShift<
    GpuOpinion.Backends.Cpu.PortableLanes, System.Numerics.Vector<float>, System.Numerics.Vector<int>>;

namespace GpuOpinion.Backends.Cpu;

/// <summary>
/// <see cref="DensityShift{L, F, I}"/> for AVX2, whose gathers are slow. A byte shuffle looks up 32 agents at once in
/// a table of 16 bytes, so a row of 64 floats becomes four quarters of four such tables, one for each byte of a float.
/// A negative index gives 0. So each quarter is stored as its exclusive-or with the one before, and indices go down
/// by 16 from one quarter to the next.
/// </summary>
[SkipLocalsInit]
internal static unsafe class Avx2Shifts
{
    public const int MostNodes = 64;

    private const int Tables = 16;
    private const int Row = 32;

    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void Look(float* state, in NodeConstants nodes, float* opinions, int agents, float* shifts)
    {
        byte* memory = stackalloc byte[(2 * Tables + 1) * Bytes.Count];
        var tables = (Bytes*)(((nuint)memory + Row) & ~(nuint)(Row - 1));
        Split(state + nodes.ShiftAt, tables);
        if (nodes.Central == 0)
        {
            LookUp(tables, in nodes, opinions, agents, shifts);
            return;
        }

        const int piece = 16 * Row;
        float* slopes = stackalloc float[piece];
        Split(state + nodes.ShiftSlopeAt, tables + Tables);
        for (int first = 0; first < agents; first += piece)
        {
            int count = Math.Min(piece, agents - first);
            LookUp(tables, in nodes, opinions + first, count, shifts + first);
            LookUp(tables + Tables, in nodes, opinions + first, count, slopes);
            Interpolate(in nodes, opinions + first, count, shifts + first, slopes);
        }
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Split(float* row, Bytes* tables)
    {
        Bytes lastLow = default;
        Bytes lastHigh = default;
        for (int quarter = 0; quarter < 4; quarter++, row += 16, tables += 4)
        {
            Bytes low = Vector256.Load((byte*)row);
            Bytes high = Vector256.Load((byte*)(row + 8));
            Vector256<long> a = ByByte(low ^ lastLow);
            Vector256<long> b = ByByte(high ^ lastHigh);
            Bytes even = Avx2.UnpackLow(a, b).AsByte();
            Bytes odd = Avx2.UnpackHigh(a, b).AsByte();
            tables[0] = Avx2.Permute2x128(even, even, 0x00);
            tables[1] = Avx2.Permute2x128(odd, odd, 0x00);
            tables[2] = Avx2.Permute2x128(even, even, 0x11);
            tables[3] = Avx2.Permute2x128(odd, odd, 0x11);
            lastLow = low;
            lastHigh = high;
        }
    }

    /// <summary>Each of the four 64-bit lanes gets one byte of all eight floats.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Vector256<long> ByByte(Bytes floats)
    {
        Bytes order = Vector256.Create(Vector128.Create((byte)0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15));
        Vector256<int> halves = Avx2.Shuffle(floats, order).AsInt32();
        return Avx2.PermuteVar8x32(halves, Vector256.Create(0, 4, 1, 5, 2, 6, 3, 7)).AsInt64();
    }

    /// <summary>The unpacking at the end undoes the order that the packing at the start leaves.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void LookUp(Bytes* tables, in NodeConstants nodes, float* opinions, int agents, float* found)
    {
        var perSpacing = new Vector<float>(nodes.PerSpacing);
        var zero = new Vector<float>(nodes.PlaceOfZero);
        for (nint k = 0; k < agents; k += Row)
        {
            Bytes i0 = Avx2.PackUnsignedSaturate(
                Nodes(opinions + k, perSpacing, zero), Nodes(opinions + k + 16, perSpacing, zero));
            Bytes i1 = i0 - Vector256.Create((byte)16);
            Bytes i2 = i1 - Vector256.Create((byte)16);
            Bytes i3 = i2 - Vector256.Create((byte)16);
            Bytes b0 = Byte(tables, i0, i1, i2, i3);
            Bytes b1 = Byte(tables + 1, i0, i1, i2, i3);
            Vector256<short> lowFirst = Avx2.UnpackLow(b0, b1).AsInt16();
            Vector256<short> lowSecond = Avx2.UnpackHigh(b0, b1).AsInt16();
            Bytes b2 = Byte(tables + 2, i0, i1, i2, i3);
            Bytes b3 = Byte(tables + 3, i0, i1, i2, i3);
            Vector256<short> highFirst = Avx2.UnpackLow(b2, b3).AsInt16();
            Vector256<short> highSecond = Avx2.UnpackHigh(b2, b3).AsInt16();
            Avx2.UnpackLow(lowFirst, highFirst).AsSingle().Store(found + k);
            Avx2.UnpackHigh(lowFirst, highFirst).AsSingle().Store(found + k + 8);
            Avx2.UnpackLow(lowSecond, highSecond).AsSingle().Store(found + k + 16);
            Avx2.UnpackHigh(lowSecond, highSecond).AsSingle().Store(found + k + 24);
        }
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Interpolate(
        in NodeConstants nodes, float* opinions, int agents, float* shifts, float* slopes)
    {
        var perSpacing = new Vector<float>(nodes.PerSpacing);
        var zero = new Vector<float>(nodes.PlaceOfZero);
        for (nint k = 0; k < agents; k += Vector<float>.Count)
        {
            Vector<float> place = Shift.Place(Vector.Load(opinions + k), perSpacing, zero);
            Shift.Between(place, Vector.Load(shifts + k), Vector.Load(slopes + k), nodes.Spacing).Store(shifts + k);
        }
    }

    /// <summary>The nodes of sixteen agents.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Vector256<short> Nodes(float* opinions, Vector<float> perSpacing, Vector<float> zero) =>
        Avx2.PackSignedSaturate(
            PortableLanes.Truncate(Shift.Place(Vector.Load(opinions), perSpacing, zero)).AsVector256(),
            PortableLanes.Truncate(Shift.Place(Vector.Load(opinions + 8), perSpacing, zero)).AsVector256());

    [MethodImpl(AggressiveInlining)]
    private static Bytes Byte(Bytes* tables, Bytes i0, Bytes i1, Bytes i2, Bytes i3) =>
        Avx2.Shuffle(tables[0], i0) ^ Avx2.Shuffle(tables[4], i1)
        ^ (Avx2.Shuffle(tables[8], i2) ^ Avx2.Shuffle(tables[12], i3));
}
