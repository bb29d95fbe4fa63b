using GpuOpinion.Backends.Gpu;
using GpuOpinion.Compiling;
using GpuOpinion.Kernels;

namespace GpuOpinion.Backends.Layouts;

/// <summary>
/// A run shared by lanes: those of a core or of several, or the threads of a GPU's thread group. A huge run is wide
/// instead, and lies over a whole GPU.
/// </summary>
internal abstract class SharedRuns(CompiledAgents compiled) : Layout
{
    /// <summary>What the launches of a wide step cost, as the agents that a multiprocessor moves meanwhile.</summary>
    private const int LaunchCost = 30_000;

    /// <summary>The thread groups that fill a multiprocessor, in a batch and in a wide run.</summary>
    private const int ThreadGroupsPerUnit = 16, WideThreadGroupsPerUnit = 8;

    /// <summary>Where runs fill the device anyway, a thread spreads the reductions' cost over so many agents.</summary>
    private const int AgentsPerThread = 24;

    private const int MostBlocksPerThread = 4;
    private const int WideThreads = 256;

    public override CompiledAgents Compiled => compiled;

    /// <summary>The floats that a thread group keeps in shared memory before the opinions.</summary>
    protected abstract int SharedState { get; }

    /// <summary>About what a step of one run costs, in plain agents.</summary>
    protected abstract double StepWork { get; }

    public override GpuShape ShapeOn(GpuDevice device, int runs)
    {
        int agents = compiled.PaddedAgents;
        int units = device.Multiprocessors;
        int perThread = runs >= ThreadGroupsPerUnit * units ? AgentsPerThread : 1;
        int blocksPerThread = Math.Clamp(perThread / compiled.TileRows, 1, MostBlocksPerThread);
        var load = new GpuLoad(StepWork, RunsThatFill: ThreadGroupsPerUnit, RunsForOnesTime: 1);
        GpuShape batch = load.ShapeOn(device, compiled, runs) with
        {
            Threads = device.ThreadsFor(compiled.Blocks, blocksPerThread),
            SharedSize = device.SharedSizeFor((long)SharedState + agents),
        };
        GpuShape wide = batch with
        {
            Wide = true,
            Capacity = 1,
            Threads = Math.Min(WideThreads, device.MostThreads),
            ThreadGroups = WideThreadGroupsPerUnit * units,
        };
        bool leavesUnitsIdle = agents / Math.Min(batch.Capacity, units) > LaunchCost + (agents / units);
        return agents > GpuLoad.MostStepWork || leavesUnitsIdle ? wide : batch;
    }

    public override GpuRunner OnGpu(GpuQueue queue, GpuShape shape) =>
        queue.Device.Shuffles ? OnGpu<WarpReduction>(queue, shape) : OnGpu<TreeReduction>(queue, shape);

    /// <summary>The kernel that takes a batch, with a thread group for each run.</summary>
    protected abstract KernelMethod Batch<TSize, TReduction>()
        where TSize : struct, ISharedSize
        where TReduction : struct, IReduction;

    /// <summary>The kernels that take a wide run.</summary>
    protected abstract WideKernelSet Wide<TReduction>()
        where TReduction : struct, IReduction;

    private GpuRunner OnGpu<TReduction>(GpuQueue queue, GpuShape shape)
        where TReduction : struct, IReduction
    {
        if (shape.Wide)
        {
            return new WideRunner(queue, compiled, shape, Wide<TReduction>());
        }

        KernelMethod kernel = shape.SharedSize switch
        {
            SharedSize.Exact => Batch<ExactShared, TReduction>(),
            SharedSize.Small => Batch<SmallShared, TReduction>(),
            SharedSize.Large => Batch<LargeShared, TReduction>(),
            _ => Batch<StateShared, TReduction>(),
        };
        return new BatchRunner(queue, compiled, shape, kernel, SharedState);
    }
}
