using System.Globalization;
using GpuOpinion.Input;

namespace GpuOpinion.Backends;

/// <summary>The processors and memory granted to this process. .NET knows affinity and container limits; Slurm's may be only advisory.</summary>
internal static class Machine
{
    /// <summary>Left for the runtime, the results and the pictures.</summary>
    private const long Reserve = 150_000_000;

    public static int Processors => (int)Math.Min(Environment.ProcessorCount, SlurmProcessors ?? int.MaxValue);

    public static long Memory
    {
        get
        {
            long? slurm = (Slurm("SLURM_MEM_PER_NODE") ?? (Slurm("SLURM_MEM_PER_CPU") * (SlurmProcessors ?? 1))) << 20;
            return Math.Min(Math.Min(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes, slurm ?? long.MaxValue), FreeOnLinux() ?? long.MaxValue);
        }
    }

    private static long? SlurmProcessors => Slurm("SLURM_CPUS_PER_TASK") ?? Slurm("SLURM_CPUS_ON_NODE");

    /// <summary>How many runs of this size fit in host memory, up to those wanted.</summary>
    /// <exception cref="InputException">Not even one does.</exception>
    public static int RunsThatFit(long agents, long bytesPerRun, int wanted)
    {
        // Small jobs always fit, and need not pay for asking.
        if (bytesPerRun * wanted < Reserve / 4)
        {
            return wanted;
        }

        long memory = Memory;
        return memory - Reserve >= bytesPerRun
            ? (int)Math.Min(wanted, (memory - Reserve) / bytesPerRun)
            : throw TooLarge(agents, bytesPerRun + Reserve, memory, "this process");
    }

    public static InputException TooLarge(long agents, long needed, long available, string holder) => new(Invariant(
        $"agents: a run of {agents} agents needs {Text.Bytes(needed)} of memory, and {holder} has {Text.Bytes(available)}. Use fewer agents, or the fluctuating model."));

    private static long? Slurm(string variable) =>
        long.TryParse(Environment.GetEnvironmentVariable(variable), CultureInfo.InvariantCulture, out long value) && value > 0 ? value : null;

    private static long? FreeOnLinux() =>
        File.Exists("/proc/meminfo")
        && File.ReadLines("/proc/meminfo").FirstOrDefault(line => line.StartsWith("MemAvailable:", StringComparison.Ordinal)) is { } line
            ? long.Parse(line.Split(' ', StringSplitOptions.RemoveEmptyEntries)[1], CultureInfo.InvariantCulture) << 10
            : null;
}
