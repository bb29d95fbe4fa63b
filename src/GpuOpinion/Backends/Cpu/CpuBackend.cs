using System.Numerics;
using System.Reflection;
using System.Runtime.Intrinsics;
using GpuOpinion.Compiling;
using GpuOpinion.Planning;

namespace GpuOpinion.Backends.Cpu;

/// <summary>
/// Single precision in vector registers: runs side by side on the cores, or several cores on each large run.
/// </summary>
/// <param name="threads">The cores to use.</param>
/// <param name="portable">Whether to pass over AVX-512 where it is there.</param>
/// <param name="coresPerRun">Overrides the choice of layout.</param>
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

    public Backend Kind => Backend.Cpu;

    public string Device =>
        Invariant($"{(IsWide ? Avx512Lanes.Name : PortableLanes.Name)}, {threads} thread{(threads == 1 ? "" : "s")}");

    /// <summary>The portable lanes are four or eight, and the runtime can be told to make them sixteen.</summary>
    private bool IsWide => Vector<float>.Count == Avx512Lanes.Count || (Avx512Lanes.IsSupported && !portable);

    public IReadOnlyList<IRunner> CreateRunners(Plan plan, int runs)
    {
        long agents = Math.Max(1, plan.SimulatedAgents);
        int cores = coresPerRun ?? CoresPerRun(agents, runs);
        int count = Machine.RunsThatFit(agents, agents * sizeof(float), Math.Clamp(threads / cores, 1, runs));
        var compiled = CompiledPlan.Of(plan);
        return [.. Enumerable.Range(0, count).Select(_ => IsWide
            ? Create<Avx512Lanes, Vector512<float>, Vector512<int>>(compiled, cores)
            : Create<PortableLanes, Vector<float>, Vector<int>>(compiled, cores))];
    }

    public IReadOnlyList<IWorker> CreateWorkers() =>
        [.. Enumerable.Range(0, threads).Select(_ => new CoreWorker(new CpuBackend(1, portable)))];

    public void Dispose()
    {
    }

    internal static IRunner Create<L, F, I>(CompiledPlan compiled, int cores)
        where L : ICpuLanes<F, I>
        where F : unmanaged
        where I : unmanaged
    {
        Type[] variant = compiled.Variant;
        (Type runner, object[] arguments, variant) = compiled switch
        {
            CompiledAgents { IsSociety: true } =>
                (typeof(CpuSociety<,,,,>), [compiled, cores], [variant[0], variant[^1]]),
            CompiledAgents => (typeof(CpuAgents<,,,,,>), [compiled, cores], variant),
            _ => (typeof(CpuCells<,,,>), new object[] { compiled }, variant),
        };
        Type specialised = runner.MakeGenericType([typeof(L), typeof(F), typeof(I), .. variant]);
        const BindingFlags flags = BindingFlags.Public | BindingFlags.Instance | BindingFlags.DoNotWrapExceptions;
        return (IRunner)Activator.CreateInstance(specialised, flags, null, arguments, null)!;
    }

    private int CoresPerRun(long agents, int runs)
    {
        long concurrent = agents >= (long)AmpleAgentsPerCore * threads
            ? 1
            : Math.Clamp(MemoryBudget / (agents * sizeof(float)), 1, runs);
        return (int)Math.Clamp(agents / FewestAgentsPerCore, 1, (threads + concurrent - 1) / concurrent);
    }
}
