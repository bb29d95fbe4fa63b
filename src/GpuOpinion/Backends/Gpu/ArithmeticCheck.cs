using GpuOpinion.Kernels;
using ILGPU;

namespace GpuOpinion.Backends.Gpu;

/// <summary>
/// Compares single operations on a device with the processor's, over all magnitudes. A few steps of a job need not meet
/// the rare number that a driver rounds loosely, or the subnormal one that it flushes to 0.
/// </summary>
internal static class ArithmeticCheck
{
    private const int Threads = 64;

    private static readonly string[] Kinds = ["roots", "quotients", "plain products and sums", "fused ones"];

    /// <summary>Only compiles its small kernel, which shows whether the driver's compiler works.</summary>
    public static void Compile(GpuDevice device) => Kernel(device);

    /// <summary>What differs; null if nothing does.</summary>
    public static string? Fault(GpuDevice device, int pairs = 1 << 12)
    {
        float[] operands = Operands(pairs);
        float[] results = new float[ArithmeticKernel.Results * pairs];
        using var queue = new GpuQueue(device);
        ArrayView<float> table = queue.Take<float>(operands.Length);
        ArrayView<float> state = queue.Take<float>(results.Length);
        ArrayView<int> spare = queue.Take<int>(1);
        var views = new Buffers { Table = table, State = state, Opinions = state, Tallies = spare, Totals = spare };
        int threads = Math.Min(Threads, device.MostThreads);
        var config = new KernelConfig((pairs + threads - 1) / threads, threads);
        queue.Upload(operands, table);
        queue.Launch(Kernel(device), config, views, default, new Launch { Runs = pairs });
        queue.Download(state, results);

        bool Differs(int pair, int kind) => results[(ArithmeticKernel.Results * pair) + kind]
            != ArithmeticKernel.Of(kind, operands[2 * pair], operands[(2 * pair) + 1]);
        string[] faults =
        [
            .. from kind in Enumerable.Range(0, ArithmeticKernel.Results)
               let count = Enumerable.Range(0, pairs).Count(pair => Differs(pair, kind))
               where count > 0
               select Invariant($"{count} of {pairs} {Kinds[kind]}"),
        ];
        return faults.Length == 0 ? null : $"other bits in {string.Join(", ", faults)}";
    }

    private static Launcher Kernel(GpuDevice device) => device.Load(ArithmeticKernel.Compute);

    /// <summary>Finite and not 0. Every other pair is near 1, and some of those have few digits.</summary>
    private static float[] Operands(int pairs)
    {
        const int Mantissa = (1 << 23) - 1;
        var random = new Random(1);
        float Next(int i)
        {
            int exponent = i / 2 % 2 == 0 ? random.Next(255) : random.Next(124, 131);
            int digits = random.Next(1, Mantissa + 1) & (i / 2 % 8 == 1 ? Mantissa << 17 : Mantissa);
            return BitConverter.Int32BitsToSingle((random.Next(2) << 31) | (exponent << 23) | digits);
        }

        return [.. Enumerable.Range(0, 2 * pairs).Select(Next)];
    }
}
