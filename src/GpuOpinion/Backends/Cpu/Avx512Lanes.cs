using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace GpuOpinion.Backends.Cpu;

/// <summary>
/// Sixteen lanes. <see cref="System.Numerics.Vector{T}"/> stops at eight, so AVX-512 needs a type of its own.
/// </summary>
internal readonly unsafe struct Avx512Lanes : ICpuLanes<Vector512<float>, Vector512<int>>
{
    /// <summary>False too where the runtime avoids 512-bit vectors because they lower the clock.</summary>
    public static bool IsSupported => Vector512.IsHardwareAccelerated && Avx512DQ.IsSupported;

    public static string Name => "AVX-512";

    public static int Count => 16;

    public static Vector512<int> Indices => Vector512<int>.Indices;

    [MethodImpl(AggressiveInlining)]
    public static Vector512<float> Splat(float value) => Vector512.Create(value);

    [MethodImpl(AggressiveInlining)]
    public static Vector512<int> Splat(int value) => Vector512.Create(value);

    [MethodImpl(AggressiveInlining)]
    public static Vector512<float> Add(Vector512<float> a, Vector512<float> b) => a + b;

    [MethodImpl(AggressiveInlining)]
    public static Vector512<float> Sub(Vector512<float> a, Vector512<float> b) => a - b;

    [MethodImpl(AggressiveInlining)]
    public static Vector512<float> Mul(Vector512<float> a, Vector512<float> b) => a * b;

    [MethodImpl(AggressiveInlining)]
    public static Vector512<float> Div(Vector512<float> a, Vector512<float> b) => a / b;

    [MethodImpl(AggressiveInlining)]
    public static Vector512<float> Fma(Vector512<float> a, Vector512<float> b, Vector512<float> c) =>
        Vector512.FusedMultiplyAdd(a, b, c);

    [MethodImpl(AggressiveInlining)]
    public static Vector512<float> Sqrt(Vector512<float> a) => Vector512.Sqrt(a);

    [MethodImpl(AggressiveInlining)]
    public static Vector512<float> Abs(Vector512<float> a) => Vector512.Abs(a);

    [MethodImpl(AggressiveInlining)]
    public static Vector512<float> Negate(Vector512<float> a) => -a;

    [MethodImpl(AggressiveInlining)]
    public static Vector512<float> Min(Vector512<float> a, Vector512<float> b) => Vector512.MinNative(a, b);

    [MethodImpl(AggressiveInlining)]
    public static Vector512<float> Max(Vector512<float> a, Vector512<float> b) => Vector512.MaxNative(a, b);

    [MethodImpl(AggressiveInlining)]
    public static Vector512<int> Add(Vector512<int> a, Vector512<int> b) => a + b;

    [MethodImpl(AggressiveInlining)]
    public static Vector512<int> Sub(Vector512<int> a, Vector512<int> b) => a - b;

    [MethodImpl(AggressiveInlining)]
    public static Vector512<int> And(Vector512<int> a, Vector512<int> b) => a & b;

    [MethodImpl(AggressiveInlining)]
    public static Vector512<int> Or(Vector512<int> a, Vector512<int> b) => a | b;

    [MethodImpl(AggressiveInlining)]
    public static Vector512<int> Xor(Vector512<int> a, Vector512<int> b) => a ^ b;

    [MethodImpl(AggressiveInlining)]
    public static Vector512<int> Xor(Vector512<int> a, Vector512<int> b, Vector512<int> c) => a ^ b ^ c;

    [MethodImpl(AggressiveInlining)]
    public static Vector512<int> ShiftLeft(Vector512<int> a, int bits) => a << bits;

    [MethodImpl(AggressiveInlining)]
    public static Vector512<int> ShiftRight(Vector512<int> a, int bits) => a >>> bits;

    [MethodImpl(AggressiveInlining)]
    public static Vector512<int> ShiftRightSigned(Vector512<int> a, int bits) => a >> bits;

    [MethodImpl(AggressiveInlining)]
    public static Vector512<float> IfLess(
        Vector512<float> a, Vector512<float> b, Vector512<float> yes, Vector512<float> no) =>
        Vector512.ConditionalSelect(Vector512.LessThan(a, b), yes, no);

    [MethodImpl(AggressiveInlining)]
    public static Vector512<int> IfLess(Vector512<int> a, Vector512<int> b, Vector512<int> yes, Vector512<int> no) =>
        Vector512.ConditionalSelect(Vector512.LessThan(a, b), yes, no);

    [MethodImpl(AggressiveInlining)]
    public static Vector512<float> IfLess(
        Vector512<int> a, Vector512<int> b, Vector512<float> yes, Vector512<float> no) =>
        FromBits(IfLess(a, b, AsBits(yes), AsBits(no)));

    [MethodImpl(AggressiveInlining)]
    public static Vector512<int> AsBits(Vector512<float> a) => a.AsInt32();

    [MethodImpl(AggressiveInlining)]
    public static Vector512<float> FromBits(Vector512<int> a) => a.AsSingle();

    [MethodImpl(AggressiveInlining)]
    public static Vector512<float> ToFloat(Vector512<int> a) => Vector512.ConvertToSingle(a);

    [MethodImpl(AggressiveInlining)]
    public static Vector512<int> Truncate(Vector512<float> a) => Vector512.ConvertToInt32Native(a);

    [MethodImpl(AggressiveInlining)]
    public static Vector512<float> Load(float* source) => Vector512.Load(source);

    [MethodImpl(AggressiveInlining)]
    public static void Store(float* target, Vector512<float> value) => value.Store(target);

    [MethodImpl(AggressiveInlining)]
    public static int Sum(Vector512<int> lanes) => Vector512.Sum(lanes);

    [MethodImpl(AggressiveInlining)]
    public static long WideSum(Vector512<int> lanes) =>
        Vector512.Sum(Vector512.WidenLower(lanes) + Vector512.WidenUpper(lanes));

    /// <summary>One instruction: the smaller magnitude, with the sign of the first.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector512<float> Clip(Vector512<float> a, float limit) =>
        Avx512DQ.Range(a, Vector512.Create(limit), 0b0010);

    [MethodImpl(AggressiveInlining)]
    public static Vector512<int> MultiplyEvenLanes(Vector512<int> a, Vector512<int> b, out Vector512<int> high)
    {
        Vector512<int> product = Avx512F.Multiply(a.AsUInt32(), b.AsUInt32()).AsInt32();
        high = Avx512F.Shuffle(product, 0b11_11_01_01);
        return product;
    }

    [MethodImpl(AggressiveInlining)]
    public static Vector512<int> Interleave(Vector512<int> a, Vector512<int> b) =>
        Avx512F.PermuteVar16x32x2(a, Vector512.Create(0, 16, 2, 18, 4, 20, 6, 22, 8, 24, 10, 26, 12, 28, 14, 30), b);

    /// <summary>
    /// A row of up to 64 entries is four registers, and permuting them is far quicker than gathering.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector512<float> Pick(float* row, int length, Vector512<int> indices) => length <= 64
        ? FromBits(IfLess(
            indices,
            Vector512.Create(32),
            AsBits(Avx512F.PermuteVar16x32x2(Load(row), indices, Load(row + 16))),
            AsBits(Avx512F.PermuteVar16x32x2(Load(row + 32), indices, Load(row + 48)))))
        : Avx2.GatherVector256(row, indices.GetLower(), 4)
            .ToVector512Unsafe()
            .WithUpper(Avx2.GatherVector256(row, indices.GetUpper(), 4));

    [MethodImpl(AggressiveInlining)]
    public static Vector512<float> PickOfEight(
        Vector512<float> fromFirst, Vector512<float> fromFifth, Vector512<int> bits) =>
        Avx512F.PermuteVar16x32(fromFirst, bits);

    public static float Largest(Vector512<float> a)
    {
        Vector256<float> half = Vector256.MaxNative(a.GetLower(), a.GetUpper());
        Vector128<float> quarter = Vector128.MaxNative(half.GetLower(), half.GetUpper());
        return Math.Max(Math.Max(quarter[0], quarter[1]), Math.Max(quarter[2], quarter[3]));
    }
}
