using ILGPU;
using ILGPU.IR.Intrinsics;

namespace GpuOpinion.Kernels;

/// <summary>
/// Operations that <see cref="ExactIntrinsics"/> makes correctly rounded on a device. Kernels never use C#'s float
/// operators: ILGPU reassociates their constants, and emits them without a rounding mode, which lets the driver fuse
/// them. The bodies here are what the CPU runs.
/// </summary>
internal static class Exact
{
    [IntrinsicImplementation, MethodImpl(AggressiveInlining)]
    public static float Add(float a, float b) => a + b;

    [IntrinsicImplementation, MethodImpl(AggressiveInlining)]
    public static float Sub(float a, float b) => a - b;

    [IntrinsicImplementation, MethodImpl(AggressiveInlining)]
    public static float Mul(float a, float b) => a * b;

    [IntrinsicImplementation, MethodImpl(AggressiveInlining)]
    public static float Div(float a, float b) => a / b;

    [IntrinsicImplementation, MethodImpl(AggressiveInlining)]
    public static float Sqrt(float a) => MathF.Sqrt(a);

    [IntrinsicImplementation, MethodImpl(AggressiveInlining)]
    public static float Fma(float a, float b, float c) => MathF.FusedMultiplyAdd(a, b, c);

    /// <summary>A sum that wraps. Unsigned on the device, where a signed overflow is undefined in OpenCL C.</summary>
    [IntrinsicImplementation, MethodImpl(AggressiveInlining)]
    public static int AddWrapping(int a, int b) => a + b;

    /// <summary>The upper half of the unsigned product.</summary>
    [IntrinsicImplementation, MethodImpl(AggressiveInlining)]
    public static int MultiplyHigh(int a, int b) => (int)(Math.BigMul((uint)a, (uint)b) >> 32);

    /// <summary>The lower half of the unsigned product.</summary>
    [IntrinsicImplementation, MethodImpl(AggressiveInlining)]
    public static int MultiplyLow(int a, int b) => a * b;

    /// <summary>
    /// A group barrier that fences shared memory too; ILGPU's own fences only global memory on OpenCL.
    /// </summary>
    [IntrinsicImplementation]
    public static void Barrier() => Group.Barrier();

    /// <summary>The value of the lane that the lowest five bits name. A whole warp of 32 must ask at once.</summary>
    [IntrinsicImplementation]
    public static float FromLane(float value, int bits) => Warp.Shuffle(value, bits & 31);

    /// <summary>The sum over a whole warp of 32, in every lane. It wraps.</summary>
    [IntrinsicImplementation]
    public static int WarpSum(int value)
    {
        for (int distance = 16; distance > 0; distance >>= 1)
        {
            value += Warp.ShuffleXor(value, distance);
        }

        return value;
    }

    /// <summary>
    /// Reads global memory that no thread of the launch writes. Knowing that, NVIDIA's assembler sees which branches a
    /// whole warp takes together, and spares them the instructions that bring lanes back.
    /// </summary>
    [IntrinsicImplementation]
    public static float ReadOnly(ref float entry) => entry;
}
