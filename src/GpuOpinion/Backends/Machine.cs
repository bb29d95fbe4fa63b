using System.Globalization;
using GpuOpinion.Input;

namespace GpuOpinion.Backends;

/// <summary>
/// The processors and memory granted to this process. .NET knows affinity and container limits; Slurm's may be only
/// advisory.
/// </summary>
internal static class Machine
{
    /// <summary>Left for the runtime, the results and the pictures.</summary>
    private const long Reserve = 150_000_000;

    public static int Processors => (int)Math.Min(Environment.ProcessorCount, Slurm.Processors ?? int.MaxValue);

    public static long Memory
    {
        get
        {
            long? free = Kilobytes("/proc/meminfo", "MemAvailable:");
            long?[] limits = [GC.GetGCMemoryInfo().TotalAvailableMemoryBytes, Slurm.Memory, free, AddressSpaceLeft];
            return limits.Min()!.Value;
        }
    }

    /// <summary>The bytes that <c>ulimit -v</c> allows; null without such a limit, or off Linux.</summary>
    public static long? AddressSpace => Entry("/proc/self/limits", "Max address space");

    /// <summary>What the runtime's reservations have left of that.</summary>
    public static long? AddressSpaceLeft =>
        AddressSpace is { } limit ? limit - Kilobytes("/proc/self/status", "VmSize:") : null;

    /// <summary>Names that limit, for a message about memory; empty without one.</summary>
    public static string AddressSpaceNote => AddressSpace is { } limit
        ? Invariant($" Virtual memory is limited to {Text.Bytes(limit)} (ulimit -v {limit >> 10}), ")
            + "and .NET reserves most of that at its start. Raise the limit, or limit resident memory instead."
        : "";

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
        if (memory - Reserve < bytesPerRun)
        {
            throw TooLarge(agents, bytesPerRun + Reserve, memory, "this process", AddressSpaceNote);
        }

        return (int)Math.Min(wanted, (memory - Reserve) / bytesPerRun);
    }

    public static InputException TooLarge(long agents, long needed, long available, string holder, string note = "") =>
        new(Invariant($"agents: a run of {agents} agents needs {Text.Bytes(needed)} of memory, ")
            + $"and {holder} has {Text.Bytes(available)}. Use fewer agents, or the fluctuating model.{note}");

    private static long? Kilobytes(string path, string name) => Entry(path, name) << 10;

    /// <summary>The number after a name in one of Linux's tables; null if there is none.</summary>
    private static long? Entry(string path, string name)
    {
        IEnumerable<string> lines = File.Exists(path) ? File.ReadLines(path) : [];
        string? line = lines.FirstOrDefault(line => line.StartsWith(name, StringComparison.Ordinal));
        string? word = line?[name.Length..].Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries).FirstOrDefault();
        return long.TryParse(word, CultureInfo.InvariantCulture, out long value) ? value : null;
    }
}
