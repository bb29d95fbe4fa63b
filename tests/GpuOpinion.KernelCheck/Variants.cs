using GpuOpinion.Backends;
using GpuOpinion.Backends.Cpu;
using GpuOpinion.Backends.Gpu;
using GpuOpinion.Models;

namespace GpuOpinion.KernelCheck;

/// <summary>Runs every kernel variant on a device, and compares it with the cpu back end bit for bit.</summary>
internal static class Variants
{
    private const string Arithmetic = "arithmetic";

    /// <param name="gpu">The back end, with one device.</param>
    /// <param name="threads">The size of a thread group.</param>
    /// <param name="only">What the names of the cases to run contain; null for all.</param>
    /// <param name="isSlow">Whether the device is interpreted.</param>
    /// <param name="hasOneSize">Whether all cases get the same shared memory, so that fewer kernels compile.</param>
    public static bool Check(GpuBackend gpu, int threads, string? only, bool isSlow, bool hasOneSize)
    {
        GpuDevice device = gpu.Devices[0];
        SharedSize[] sizes = [.. device.SharedSizes.Select(size => size.Size), SharedSize.State];
        if (hasOneSize)
        {
            Array.Fill(sizes, SharedSize.Large);
        }

        bool IsWanted(string name) => name.Contains(only ?? "", StringComparison.Ordinal);
        var verdicts = new List<bool>();
        foreach (KernelCase check in KernelCase.All(sizes).Where(check => IsWanted(check.Name)))
        {
            var plan = Planner.Checked(check.Scenario);
            gpu.Adjust = shape => check.Adjust(shape) with { Threads = Math.Min(threads, device.MostThreads) };
            using IRunner tested = gpu.CreateRunners(plan, check.Runs)[0];
            using IRunner cpu = new CpuBackend(1).CreateRunners(plan, 1)[0];
            var deviation = Deviation.Between(tested, cpu, plan, check.Runs);
            verdicts.Add(Print(deviation.Identical, $"{check.Name}: {deviation}"));
        }

        if (IsWanted(Arithmetic))
        {
            int pairs = only == Arithmetic && !isSlow ? 1 << 23 : 1 << 12;
            string? fault = ArithmeticCheck.Fault(device, pairs);
            verdicts.Add(Print(fault is null, $"{Arithmetic} on {pairs} pairs: {fault ?? "the same bits"}"));
        }

        if (only is null)
        {
            int existing = KernelCase.CountVariants(sizes.Distinct().Count());
            string tally = $"{gpu.KernelCount} of {existing} kernel variants ran on {gpu.Device}";
            verdicts.Add(Print(gpu.KernelCount == existing, tally));
        }

        return verdicts.Count > 0 && !verdicts.Contains(false);
    }

    public static bool Print(bool passed, string line)
    {
        Console.WriteLine($"{(passed ? "ok    " : "FAILED")} {line}");
        return passed;
    }
}
