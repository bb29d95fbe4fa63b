using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using GpuOpinion.Kernels;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace GpuOpinion.Backends.Cpu;

/// <summary>
/// Fetches a huge run's opinions ahead of a pass. Discrete increments take less time than the memory, and the
/// processor's own fetching rests while bits are drawn.
/// </summary>
internal static unsafe class Prefetch
{
    /// <summary>
    /// Fewer stay in the inner caches. Beyond, a Xeon gains two fifths, and Zen 5 loses up to about an eighth.
    /// </summary>
    private const int FewestAgents = 1 << 20;

    private const int FloatsAhead = 2048;

    [MethodImpl(AggressiveInlining)]
    public static bool Pays(in KernelPlan plan) => Sse.IsSupported && plan.Agents.Count >= FewestAgents;

    /// <summary>For a pass that is about to move this many. An address beyond the run does no harm.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Ahead(float* opinions, int agents)
    {
        for (nint line = 0; line < agents; line += Tiles.Line)
        {
            Sse.Prefetch1(opinions + FloatsAhead + line);
        }
    }
}
