using ILGPU;
using ILGPU.Util;

namespace GpuOpinion.Kernels;

/// <summary>
/// One lane: what a GPU thread computes with, and what every back end uses for values shared by a whole run.
/// </summary>
internal readonly struct Scalar : ILanes<float, int>
{
    public static int Count => 1;

    public static int Indices => 0;

    [MethodImpl(AggressiveInlining)]
    public static float Splat(float value) => value;

    [MethodImpl(AggressiveInlining)]
    public static int Splat(int value) => value;

    [MethodImpl(AggressiveInlining)]
    public static float Add(float a, float b) => Exact.Add(a, b);

    [MethodImpl(AggressiveInlining)]
    public static float Sub(float a, float b) => Exact.Sub(a, b);

    [MethodImpl(AggressiveInlining)]
    public static float Mul(float a, float b) => Exact.Mul(a, b);

    [MethodImpl(AggressiveInlining)]
    public static float Div(float a, float b) => Exact.Div(a, b);

    [MethodImpl(AggressiveInlining)]
    public static float Fma(float a, float b, float c) => Exact.Fma(a, b, c);

    [MethodImpl(AggressiveInlining)]
    public static float Sqrt(float a) => Exact.Sqrt(a);

    [MethodImpl(AggressiveInlining)]
    public static float Abs(float a) => Math.Abs(a);

    [MethodImpl(AggressiveInlining)]
    public static float Negate(float a) => -a;

    [MethodImpl(AggressiveInlining)]
    public static float Min(float a, float b) => Math.Min(a, b);

    [MethodImpl(AggressiveInlining)]
    public static float Max(float a, float b) => Math.Max(a, b);

    [MethodImpl(AggressiveInlining)]
    public static float Clip(float a, float limit) => Math.Min(Math.Max(a, -limit), limit);

    [MethodImpl(AggressiveInlining)]
    public static int Add(int a, int b) => a + b;

    [MethodImpl(AggressiveInlining)]
    public static int Sub(int a, int b) => a - b;

    [MethodImpl(AggressiveInlining)]
    public static int And(int a, int b) => a & b;

    [MethodImpl(AggressiveInlining)]
    public static int Or(int a, int b) => a | b;

    [MethodImpl(AggressiveInlining)]
    public static int Xor(int a, int b) => a ^ b;

    [MethodImpl(AggressiveInlining)]
    public static int Xor(int a, int b, int c) => a ^ b ^ c;

    [MethodImpl(AggressiveInlining)]
    public static int ShiftLeft(int a, int bits) => a << bits;

    [MethodImpl(AggressiveInlining)]
    public static int ShiftRight(int a, int bits) => a >>> bits;

    [MethodImpl(AggressiveInlining)]
    public static int ShiftRightSigned(int a, int bits) => a >> bits;

    [MethodImpl(AggressiveInlining)]
    public static float IfLess(float a, float b, float yes, float no) => Utilities.Select(a < b, yes, no);

    [MethodImpl(AggressiveInlining)]
    public static int IfLess(int a, int b, int yes, int no) => Utilities.Select(a < b, yes, no);

    [MethodImpl(AggressiveInlining)]
    public static float IfLess(int a, int b, float yes, float no) => Utilities.Select(a < b, yes, no);

    [MethodImpl(AggressiveInlining)]
    public static int AsBits(float a) => (int)Interop.FloatAsInt(a);

    [MethodImpl(AggressiveInlining)]
    public static float FromBits(int a) => Interop.IntAsFloat((uint)a);

    [MethodImpl(AggressiveInlining)]
    public static float ToFloat(int a) => a;

    [MethodImpl(AggressiveInlining)]
    public static int Truncate(float a) => (int)a;

    [MethodImpl(AggressiveInlining)]
    public static int MultiplyEvenLanes(int a, int b, out int high)
    {
        high = Exact.MultiplyHigh(a, b);
        return Exact.MultiplyLow(a, b);
    }

    [MethodImpl(AggressiveInlining)]
    public static int Interleave(int a, int b) => a;

    [MethodImpl(AggressiveInlining)]
    public static float Largest(float a) => a;
}
