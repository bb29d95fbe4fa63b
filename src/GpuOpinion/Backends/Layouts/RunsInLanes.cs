using GpuOpinion.Backends.Cpu;
using GpuOpinion.Backends.Gpu;
using GpuOpinion.Compiling;
using GpuOpinion.Kernels;

namespace GpuOpinion.Backends.Layouts;

/// <summary>
/// Runs in lanes: each lane of a core, or each thread of a GPU, has a run of its own. On a GPU a team of threads shares
/// a run's groups.
/// </summary>
internal sealed class RunsInLanes<TIncrements>(CompiledCells compiled) : Layout
    where TIncrements : struct, IIncrements
{
    private const int LoneThreads = 64;

    /// <summary>About how much more a cell costs in a team, or with a confidence bound.</summary>
    private const int ListeningWork = 2;

    /// <summary>The thread groups that fill a multiprocessor.</summary>
    private const int ThreadGroupsPerUnit = 4;

    public override CompiledPlan Compiled => compiled;

    private SocietyConstants Society => compiled.Constants.Society;

    /// <summary>Whether a run is too little to share among threads.</summary>
    private bool IsLone => Society is { Groups: 1, IsBounded: 0 };

    private bool IsUnclipped => compiled.Plan.Scenario.Draws.Coupling is { IsUnclipped: true };

    public override IRunner OnCpu<L, F, I>(int cores) => Society.IsBounded != 0 || IsUnclipped
        ? new CpuCells<L, F, I, TIncrements, AnyFaces>(compiled)
        : new CpuCells<L, F, I, TIncrements, PlainFaces>(compiled);

    public override GpuShape ShapeOn(GpuDevice device, int runs)
    {
        int members = Members(device.MostThreads);
        int teamThreads = Math.Min(Math.Min(ThreadTeam.MostThreads, device.MostThreads), device.Warp * members);
        int threads = IsLone ? device.ThreadsFor(LoneThreads, fewestPasses: 1) : teamThreads;
        int filling = ThreadGroupsPerUnit * threads / members;
        double listening = IsLone ? 1 : ListeningWork;
        listening += Society.Cells.Reach / GpuLoad.ReachPerAgent;
        double stepWork = GpuLoad.GridWork(compiled.Plan) * listening;
        int subSteps = GpuLoad.MostSubSteps(compiled.Plan);
        var load = new GpuLoad(stepWork, RunsThatFill: filling, RunsForOnesTime: filling, Parts: subSteps);
        return load.ShapeOn(device, compiled, runs) with { Threads = threads };
    }

    public override GpuRunner OnGpu(GpuQueue queue, GpuShape shape)
    {
        KernelMethod kernel = IsLone
            ? CellKernel.Advance<TIncrements, LoneThread>
            : CellKernel.Advance<TIncrements, ThreadTeam>;
        return new LaneRunner(queue, compiled, shape, kernel, Members(shape.Threads));
    }

    /// <summary>How many of a thread group's threads share one run.</summary>
    private int Members(int threads) => Math.Min(Math.Min(Society.Groups, ThreadTeam.MostMembers), threads);
}
