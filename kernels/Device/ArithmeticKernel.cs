using ILGPU;

namespace GpuOpinion.Kernels;

/// <summary>The operations in which devices may differ, on pairs of numbers from the table.</summary>
internal static class ArithmeticKernel
{
    /// <summary>A root, a quotient, a product and sum that must not be fused, and one that must.</summary>
    public const int Results = 4;

    /// <summary>A thread for each of <see cref="Launch.Runs"/> pairs, whose results go into the state.</summary>
    public static void Compute(Buffers buffers, KernelPlan plan, Launch launch)
    {
        int pair = Grid.GlobalIndex.X;
        if (pair < launch.Runs)
        {
            for (int kind = 0; kind < Results; kind++)
            {
                buffers.State[Results * pair + kind] = Of(kind, buffers.Table[2 * pair], buffers.Table[2 * pair + 1]);
            }
        }
    }

    public static float Of(int kind, float a, float b) => kind == 0 ? Exact.Sqrt(Math.Abs(a))
        : kind == 1 ? Exact.Div(a, b)
        : kind == 2 ? Exact.Add(Exact.Mul(a, b), a)
        : Exact.Fma(a, b, a);
}
