using System.Runtime.InteropServices;
using GpuOpinion.Backends;
using GpuOpinion.Input;

namespace GpuOpinion.Cli;

/// <summary>
/// Life under <c>ulimit -v</c>, where a thread or library that finds no room can end the process unexplained.
/// </summary>
internal static class AddressSpace
{
    /// <summary>What the smallest job maps after the start: libraries, their code, and the stacks of threads.</summary>
    private const long Needed = 250_000_000;

    /// <summary>M_ARENA_MAX in glibc's malloc.h.</summary>
    private const int MostArenas = -8;

    /// <summary>Under a limit, saves what room it can, and refuses to start with too little.</summary>
    public static void Prepare()
    {
        if (Machine.AddressSpaceLeft is not { } left)
        {
            return;
        }

        if (left < Needed)
        {
            throw new InputException(
                $"memory: a job needs {Text.Bytes(Needed)} of address space, and {Text.Bytes(left)} are left."
                + Machine.AddressSpaceNote);
        }

        try
        {
            // Each thread would otherwise reserve 64 MB of its own.
            _ = mallopt(MostArenas, 1);
        }
        catch (Exception error) when (error is DllNotFoundException or EntryPointNotFoundException)
        {
            // Other C libraries have no such arenas.
        }
    }

    [DllImport("libc")]
    private static extern int mallopt(int parameter, int value);
}
