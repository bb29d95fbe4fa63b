using System.Numerics;
using System.Runtime.Intrinsics;
using GpuOpinion.Backends.Layouts;
using GpuOpinion.Planning;

namespace GpuOpinion.Backends.Cpu;

/// <summary>
/// Single precision in vector registers: runs side by side on the cores, or several cores on each large run.
/// </summary>
/// <param name="threads">The cores to use.</param>
/// <param name="portable">Whether to pass over AVX-512 where it is there.</param>
/// <param name="coresPerRun">Overrides how many cores share a run.</param>
internal sealed class CpuBackend(int threads, bool portable = false, int? coresPerRun = null) : IBackend
{
    /// <summary>
    /// With fewer agents than this for each core, meeting after every step costs more than sharing saves.
    /// </summary>
    private const int FewestAgentsPerCore = 1 << 15;

    /// <summary>With this many for each core it costs nothing.</summary>
    private const int AmpleAgentsPerCore = 1 << 20;

    /// <summary>What the opinions of all concurrent runs may take, unless one run alone takes more.</summary>
    private const long MemoryBudget = 64 << 20;

    /// <summary>A job with more groups or ties takes longer to plan than to compile.</summary>
    private const int MostWarmedGroups = 100, MostWarmedTies = 200_000, WarmedAgents = 10_000;

    public Backend Kind => Backend.Cpu;

    public string Device =>
        Invariant($"{(IsWide ? Avx512Lanes.Name : PortableLanes.Name)}, {threads} thread{(threads == 1 ? "" : "s")}");

    /// <summary>Whether it runs the same code as one that is told to be portable.</summary>
    public bool IsPortable => !IsWide || PortableLanesAreWide;

    /// <summary>The portable lanes are four or eight, and the runtime can be told to make them sixteen.</summary>
    private static bool PortableLanesAreWide => Vector<float>.Count == Avx512Lanes.Count;

    private bool IsWide => PortableLanesAreWide || (Avx512Lanes.IsSupported && !portable);

    /// <summary>
    /// Has the JIT compile a plan's loops on a spare thread, while the caller prepares the job or starts a GPU, whose
    /// self-check needs them too. What goes wrong there, the job itself will meet and report.
    /// </summary>
    public static void WarmUp(Plan plan) => Task.Run(() =>
    {
        if (Machine.Processors > 1 && plan.Society.Groups.Count <= MostWarmedGroups
            && !(plan is NetworkPlan { Ties: > MostWarmedTies }))
        {
            Plan brief = Brief.FirstSteps(Brief.WithAgents(plan, WarmedAgents), steps: 5);
            using IRunner runner = new CpuBackend(1).CreateRunners(brief, 1)[0];
            runner.Begin(0, 1);
            runner.Advance(0, brief.End);
        }
    });

    public IReadOnlyList<IRunner> CreateRunners(Plan plan, int runs)
    {
        var layout = Layout.Of(plan);
        (int together, long floats) = layout.OnCore(IsWide ? Avx512Lanes.Count : PortableLanes.Count);
        (long bytes, int batches) = (sizeof(float) * floats, 1 + ((runs - 1) / together));
        int cores = coresPerRun ?? CoresPerRun((long)plan.SimulatedAgents * together, bytes, batches);
        int count = Machine.RunsThatFit(plan.Scenario.Agents, bytes, Math.Clamp(threads / cores, 1, batches));
        return [.. Enumerable.Range(0, count).Select(_ => IsWide
            ? layout.OnCpu<Avx512Lanes, Vector512<float>, Vector512<int>>(cores)
            : layout.OnCpu<PortableLanes, Vector<float>, Vector<int>>(cores))];
    }

    public IReadOnlyList<IWorker> CreateWorkers() =>
        [.. Enumerable.Range(0, threads).Select(_ => new CoreWorker(new CpuBackend(1, portable)))];

    public void Dispose()
    {
    }

    private int CoresPerRun(long agents, long bytes, int runs)
    {
        long concurrent = agents >= (long)AmpleAgentsPerCore * threads
            ? 1
            : Math.Clamp(MemoryBudget / bytes, 1, runs);
        return (int)Math.Clamp(agents / FewestAgentsPerCore, 1, (threads + concurrent - 1) / concurrent);
    }
}
