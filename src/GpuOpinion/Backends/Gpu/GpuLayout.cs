using GpuOpinion.Compiling;
using GpuOpinion.Kernels;
using GpuOpinion.Planning;

namespace GpuOpinion.Backends.Gpu;

/// <summary>How a plan's runs are laid over a device. No choice here can change a result.</summary>
internal sealed record GpuLayout
{
    /// <summary>
    /// The most agents in one buffer and launch of a wide run: 192 MiB, and whole tiles of either model.
    /// </summary>
    private const int LargestSegment = 3 << 24;

    /// <summary>The most work that one multiprocessor gets for one step of a batch.</summary>
    private const int MostStepWork = 1 << 22;

    /// <summary>
    /// What the two launches of a wide step cost, as the agents that a multiprocessor moves in that time.
    /// </summary>
    private const int LaunchCost = 30_000;

    /// <summary>The most outcomes in a batch, which bounds the host's memory for them.</summary>
    private const int MostTallies = 1 << 20;

    /// <summary>The groups that fill a multiprocessor.</summary>
    private const int GroupsPerUnit = 16;

    /// <summary>
    /// Where runs fill the device anyway, each thread takes this many blocks, over which it spreads the cost of the
    /// reductions.
    /// </summary>
    private const int BlocksPerThread = 4;

    /// <summary>What the driver may need beside our buffers.</summary>
    private const long DriverReserve = 100_000_000;

    /// <summary>The seconds, at <see cref="GpuDevice.Pace"/>, that a batch and a launch should stay under.</summary>
    private const double BatchSeconds = 1;
    private const double LaunchSeconds = 0.1;

    private static readonly (Type Size, int Floats)[] SharedSizes =
        [
            (typeof(SmallShared), SmallShared.Floats),
            (typeof(MediumShared), MediumShared.Floats),
            (typeof(LargeShared), LargeShared.Floats),
        ];

    /// <summary>Whether one run is spread over the whole device.</summary>
    public bool Wide { get; init; }

    /// <summary>The most runs in a batch.</summary>
    public int Capacity { get; init; } = 1;

    public int Threads { get; init; }

    /// <summary>The groups that share a wide run.</summary>
    public int ThreadGroups { get; init; } = 1;

    public int SegmentAgents { get; init; } = LargestSegment;

    /// <summary>The <see cref="ISharedSize"/> of a group.</summary>
    public Type SharedSize { get; init; } = typeof(SmallShared);

    public bool SharedOpinions { get; init; }

    public int StepsPerLaunch { get; init; } = 1;

    /// <exception cref="InputException">One run does not fit on the device.</exception>
    public static GpuLayout Choose(GpuDevice device, CompiledPlan compiled, int runs)
    {
        Plan plan = compiled.Plan;
        int agents = compiled.PaddedAgents;
        int units = device.Multiprocessors;
        long fixedBytes = DriverReserve + (sizeof(float) * (long)compiled.Table.Length);
        long memory = device.FreeMemory;
        long runBytes = sizeof(float) * ((long)agents + compiled.WorkingState + compiled.Tallies);
        if (fixedBytes + runBytes > memory)
        {
            throw Machine.TooLarge(plan.Scenario.Agents, fixedBytes + runBytes, memory, device.Info.Name);
        }

        // A batch shares one buffer, and OpenCL only promises buffers of a quarter of the memory.
        long fitting = Math.Clamp(Math.Min((memory - fixedBytes) / 4, 1L << 31) / runBytes, 1, runs);
        double stepWork = agents + 2.0 * (plan.Grid?.Count ?? 0) * Math.Ceiling(1e-9 + plan.MostSubSteps.Total);
        int passes = runs >= GroupsPerUnit * units ? BlocksPerThread : 1;
        int threads = compiled is CompiledAgents tiled
            ? GroupSize(device, agents / tiled.TileRows, passes)
            : GroupSize(device, 64, 1);

        // Enough runs to fill every multiprocessor; more if they are brief, fewer if a single step is long.
        double filling = agents == 0 ? 4 * threads : GroupsPerUnit;
        double perUnit = Math.Min(
            Math.Max(filling, BatchSeconds * device.Pace / (stepWork * plan.End)),
            Math.Max(1, MostStepWork / stepWork));
        int capacity = (int)Math.Min(Math.Min(fitting, MostTallies / compiled.Tallies), Math.Floor(perUnit) * units);
        double launchWork = stepWork * Math.Max(Math.Ceiling((double)capacity / units), agents == 0 ? filling : 1);

        (Type Size, int Floats)[] sizes =
            [.. SharedSizes.Where(size => size.Floats <= device.SharedFloats && size.Floats >= compiled.WorkingState)];
        if (sizes.Length == 0)
        {
            throw new BackendException($"{device.Info.Name} has too little shared memory.");
        }

        int roomy = Array.FindIndex(sizes, size => size.Floats >= (long)compiled.WorkingState + agents);
        var layout = new GpuLayout
        {
            Capacity = capacity,
            Threads = threads,
            SharedSize = sizes[Math.Max(roomy, 0)].Size,
            SharedOpinions = roomy >= 0,
            StepsPerLaunch = (int)Math.Clamp(LaunchSeconds * device.Pace / launchWork, 1, plan.End),
        };
        bool wide = agents > MostStepWork || (agents / Math.Min(capacity, units) > LaunchCost + (agents / units));
        return wide
            ? layout with { Wide = true, Capacity = 1, Threads = device.MostThreads, ThreadGroups = 8 * units }
            : layout;
    }

    /// <summary>
    /// The fewest whole warps that get through the blocks in the fewest passes, but no fewer than asked.
    /// </summary>
    private static int GroupSize(GpuDevice device, int blocks, int fewestPasses)
    {
        int most = device.MostThreads / device.Warp * device.Warp;
        int passes = Math.Max(fewestPasses, (blocks + most - 1) / most);
        return Tiles.RoundUp((blocks + passes - 1) / passes, device.Warp);
    }
}
