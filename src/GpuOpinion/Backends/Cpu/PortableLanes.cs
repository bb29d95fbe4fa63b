using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace GpuOpinion.Backends.Cpu;

/// <summary>
/// The runtime's own vectors: eight lanes with AVX2, four with NEON or SSE, and plain loops anywhere else.
/// </summary>
internal readonly unsafe struct PortableLanes : ICpuLanes<Vector<float>, Vector<int>>
{
    public static string Name => IsAvx2 ? "AVX2" : AdvSimd.IsSupported ? "NEON" : "portable vectors";

    public static int Count => Vector<int>.Count;

    public static Vector<int> Indices => Vector<int>.Indices;

    private static bool IsAvx2
    {
        [MethodImpl(AggressiveInlining)]
        get => Avx2.IsSupported && Vector<int>.Count == 8;
    }

    [MethodImpl(AggressiveInlining)]
    public static Vector<float> Splat(float value) => Vector.Create(value);

    [MethodImpl(AggressiveInlining)]
    public static Vector<int> Splat(int value) => Vector.Create(value);

    [MethodImpl(AggressiveInlining)]
    public static Vector<float> Add(Vector<float> a, Vector<float> b) => a + b;

    [MethodImpl(AggressiveInlining)]
    public static Vector<float> Sub(Vector<float> a, Vector<float> b) => a - b;

    [MethodImpl(AggressiveInlining)]
    public static Vector<float> Mul(Vector<float> a, Vector<float> b) => a * b;

    [MethodImpl(AggressiveInlining)]
    public static Vector<float> Div(Vector<float> a, Vector<float> b) => a / b;

    [MethodImpl(AggressiveInlining)]
    public static Vector<float> Fma(Vector<float> a, Vector<float> b, Vector<float> c) =>
        Vector.FusedMultiplyAdd(a, b, c);

    [MethodImpl(AggressiveInlining)]
    public static Vector<float> Sqrt(Vector<float> a) => Vector.SquareRoot(a);

    [MethodImpl(AggressiveInlining)]
    public static Vector<float> Abs(Vector<float> a) => Vector.Abs(a);

    [MethodImpl(AggressiveInlining)]
    public static Vector<float> Negate(Vector<float> a) => -a;

    [MethodImpl(AggressiveInlining)]
    public static Vector<float> Min(Vector<float> a, Vector<float> b) => Vector.MinNative(a, b);

    [MethodImpl(AggressiveInlining)]
    public static Vector<float> Max(Vector<float> a, Vector<float> b) => Vector.MaxNative(a, b);

    [MethodImpl(AggressiveInlining)]
    public static Vector<int> Add(Vector<int> a, Vector<int> b) => a + b;

    [MethodImpl(AggressiveInlining)]
    public static Vector<int> Sub(Vector<int> a, Vector<int> b) => a - b;

    [MethodImpl(AggressiveInlining)]
    public static Vector<int> And(Vector<int> a, Vector<int> b) => a & b;

    [MethodImpl(AggressiveInlining)]
    public static Vector<int> Or(Vector<int> a, Vector<int> b) => a | b;

    [MethodImpl(AggressiveInlining)]
    public static Vector<int> Xor(Vector<int> a, Vector<int> b) => a ^ b;

    [MethodImpl(AggressiveInlining)]
    public static Vector<int> Xor(Vector<int> a, Vector<int> b, Vector<int> c) => a ^ b ^ c;

    [MethodImpl(AggressiveInlining)]
    public static Vector<int> ShiftLeft(Vector<int> a, int bits) => a << bits;

    [MethodImpl(AggressiveInlining)]
    public static Vector<int> ShiftRight(Vector<int> a, int bits) => a >>> bits;

    [MethodImpl(AggressiveInlining)]
    public static Vector<int> ShiftRightSigned(Vector<int> a, int bits) => a >> bits;

    [MethodImpl(AggressiveInlining)]
    public static Vector<float> IfLess(Vector<float> a, Vector<float> b, Vector<float> yes, Vector<float> no) =>
        Vector.ConditionalSelect(Vector.LessThan(a, b), yes, no);

    [MethodImpl(AggressiveInlining)]
    public static Vector<int> IfLess(Vector<int> a, Vector<int> b, Vector<int> yes, Vector<int> no) =>
        Vector.ConditionalSelect(Vector.LessThan(a, b), yes, no);

    [MethodImpl(AggressiveInlining)]
    public static Vector<float> IfLess(Vector<int> a, Vector<int> b, Vector<float> yes, Vector<float> no) =>
        FromBits(IfLess(a, b, AsBits(yes), AsBits(no)));

    [MethodImpl(AggressiveInlining)]
    public static Vector<int> AsBits(Vector<float> a) => Vector.AsVectorInt32(a);

    [MethodImpl(AggressiveInlining)]
    public static Vector<float> FromBits(Vector<int> a) => Vector.AsVectorSingle(a);

    [MethodImpl(AggressiveInlining)]
    public static Vector<float> ToFloat(Vector<int> a) => Vector.ConvertToSingle(a);

    [MethodImpl(AggressiveInlining)]
    public static Vector<int> Truncate(Vector<float> a) => Vector.ConvertToInt32Native(a);

    [MethodImpl(AggressiveInlining)]
    public static Vector<float> Load(float* source) => Vector.Load(source);

    [MethodImpl(AggressiveInlining)]
    public static void Store(float* target, Vector<float> value) => value.Store(target);

    [MethodImpl(AggressiveInlining)]
    public static int Sum(Vector<int> lanes) => Vector.Sum(lanes);

    [MethodImpl(AggressiveInlining)]
    public static long WideSum(Vector<int> lanes) => Vector.Sum(Vector.WidenLower(lanes) + Vector.WidenUpper(lanes));

    [MethodImpl(AggressiveInlining)]
    public static Vector<float> Clip(Vector<float> a, float limit) =>
        Vector.MinNative(Vector.MaxNative(a, Vector.Create(-limit)), Vector.Create(limit));

    [MethodImpl(AggressiveInlining)]
    public static Vector<int> MultiplyEvenLanes(Vector<int> a, Vector<int> b, out Vector<int> high)
    {
        if (Avx2.IsSupported && Vector<int>.Count == 8)
        {
            Vector256<int> wide = Avx2.Multiply(a.AsVector256().AsUInt32(), b.AsVector256().AsUInt32()).AsInt32();
            high = Avx2.Shuffle(wide, 0b11_11_01_01).AsVector();
            return wide.AsVector();
        }

        Vector<ulong> product = NarrowProduct(Vector.AsVectorUInt64(a), Vector.AsVectorUInt64(b));
        high = Vector.AsVectorInt32(product >>> 32);
        return Vector.AsVectorInt32(product);
    }

    [MethodImpl(AggressiveInlining)]
    public static Vector<int> Interleave(Vector<int> a, Vector<int> b) => IsAvx2
        ? Avx2.Blend(a.AsVector256(), (b.AsVector256().AsUInt64() << 32).AsInt32(), 0b1010_1010).AsVector()
        : Vector.AsVectorInt32(
            (Vector.AsVectorUInt64(a) & Vector.Create(0xFFFFFFFFUL)) | (Vector.AsVectorUInt64(b) << 32));

    /// <summary>Single loads, which measure quicker than the gather instruction on AMD's cores.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector<float> Pick(float* row, int length, Vector<int> indices) => IsAvx2
        ? Four(row, indices.AsVector256().GetLower())
            .ToVector256Unsafe()
            .WithUpper(Four(row, indices.AsVector256().GetUpper())).AsVector()
        : PickEach(row, indices);

    [MethodImpl(AggressiveInlining)]
    public static Vector<float> PickOfEight(Vector<float> fromFirst, Vector<float> fromFifth, Vector<int> bits) =>
        IsAvx2
        ? Avx2.PermuteVar8x32(fromFirst.AsVector256(), bits.AsVector256()).AsVector()
        : PickOfTwoFours(fromFirst, fromFifth, bits);

    [MethodImpl(AggressiveInlining)]
    public static float Largest(Vector<float> a)
    {
        Vector128<float> four = a.AsVector128();
        four = IsAvx2 ? Vector128.MaxNative(four, a.AsVector256().GetUpper()) : four;
        four = Vector128.MaxNative(four, Vector128.Shuffle(four, Vector128.Create(2, 3, 0, 1)));
        return Vector128.MaxNative(four, Vector128.Shuffle(four, Vector128.Create(1, 0, 3, 2))).ToScalar();
    }

    [MethodImpl(AggressiveInlining)]
    private static Vector<float> PickOfTwoFours(Vector<float> low, Vector<float> high, Vector<int> bits)
    {
        Vector128<int> index = bits.AsVector128() & Vector128.Create(3);
        Vector128<float> isHigh = ((bits.AsVector128() << 29) >> 31).AsSingle();
        Vector128<float> fromLow = Vector128.ShuffleNative(low.AsVector128(), index);
        Vector128<float> fromHigh = Vector128.ShuffleNative(high.AsVector128(), index);
        return Vector128.ConditionalSelect(isHigh, fromHigh, fromLow).AsVector();
    }

    [MethodImpl(AggressiveInlining)]
    private static Vector<ulong> NarrowProduct(Vector<ulong> a, Vector<ulong> b) =>
        AdvSimd.IsSupported && Vector<int>.Count == 4
        ? AdvSimd.MultiplyWideningLower(
            AdvSimd.ExtractNarrowingLower(a.AsVector128()), AdvSimd.ExtractNarrowingLower(b.AsVector128())).AsVector()
        : (a & Vector.Create(0xFFFFFFFFUL)) * (b & Vector.Create(0xFFFFFFFFUL));

    [MethodImpl(AggressiveInlining)]
    private static Vector128<float> Four(float* row, Vector128<int> indices)
    {
        (ulong low, ulong high) = (indices.AsUInt64().ToScalar(), indices.AsUInt64().GetElement(1));
        return Vector128.Create(row[(uint)low], row[low >> 32], row[(uint)high], row[high >> 32]);
    }

    private static Vector<float> PickEach(float* row, Vector<int> indices)
    {
        Vector<float> picked = default;
        for (int lane = 0; lane < Count; lane++)
        {
            ((float*)&picked)[lane] = row[indices[lane]];
        }

        return picked;
    }
}
