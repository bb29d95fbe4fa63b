namespace GpuOpinion.KernelCheck.Ptx;

/// <summary>What the driver is given to launch a kernel.</summary>
internal sealed record PtxLaunch(int Groups, int Threads, int DynamicBytes, byte[] Parameters);

/// <summary>What interpreted launches have cost.</summary>
internal sealed class PtxCounts
{
    private const int Banks = 32, SectorBytes = 32;

    /// <summary>
    /// A warp's accesses to shared memory since it last met: by instruction, and by how often a lane came there.
    /// </summary>
    private readonly Dictionary<(int At, int Turn), HashSet<ulong>> words = [];
    private readonly HashSet<(int At, int Turn, ulong Sector)> sectors = [];
    private readonly Dictionary<(int At, int Thread), int> turns = [];

    /// <summary>The instructions issued, each warp's counted once for each of its 32 lanes.</summary>
    public long Issued { get; set; }

    /// <summary>The most instructions that one warp has issued without a meeting.</summary>
    public long Longest { get; set; }

    /// <summary>Whether to count <see cref="Sectors"/>, which is slow.</summary>
    public bool CountsSectors { get; set; }

    /// <summary>
    /// For each load or store that a warp has issued to global memory, the 32-byte sectors that it touched.
    /// </summary>
    public long Sectors { get; private set; }

    /// <summary>Loads and stores that warps have issued to shared memory.</summary>
    public long SharedAccesses { get; private set; }

    /// <summary>The passes that those took: one for each different word in the busiest bank.</summary>
    public long SharedPasses { get; private set; }

    /// <summary>The passes beyond the first of the accesses from <see cref="WatchedFrom"/> on.</summary>
    public long WatchedConflicts { get; private set; }

    /// <summary>The byte of dynamic shared memory at which the opinions begin.</summary>
    public int WatchedFrom { get; set; } = int.MaxValue;

    public void Touch(int at, int thread, ulong address)
    {
        int turn = NextTurn(at, thread);
        words.TryAdd((at, turn), []);
        words[(at, turn)].Add(address / sizeof(float));
    }

    public void TouchGlobal(int at, int thread, ulong address) =>
        sectors.Add((at, NextTurn(at, thread), address / SectorBytes));

    /// <summary>Counts what a warp has touched on its way to a meeting.</summary>
    public void EndStretch(int dynamicStart)
    {
        foreach (HashSet<ulong> touched in words.Values)
        {
            int passes = touched.CountBy(word => word % Banks).Max(bank => bank.Value);
            SharedAccesses++;
            SharedPasses += passes;
            WatchedConflicts += (long)touched.Min() * sizeof(float) - dynamicStart >= WatchedFrom ? passes - 1 : 0;
        }

        Sectors += sectors.Count;
        sectors.Clear();
        words.Clear();
        turns.Clear();
    }

    private int NextTurn(int at, int thread) => turns[(at, thread)] = turns.GetValueOrDefault((at, thread)) + 1;
}
