using GpuOpinion.Compiling;
using GpuOpinion.Kernels;
using GpuOpinion.Planning;

namespace GpuOpinion.Backends.Gpu;

/// <summary>How a plan's runs are laid over a device. No choice here can change a result.</summary>
internal sealed record GpuLayout
{
    /// <summary>
    /// The most agents in one buffer and launch of a wide run: 192 MiB, and whole tiles of any shape.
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

    /// <summary>The same for the starts that its runs draw.</summary>
    private const int MostStartFloats = 1 << 23;

    /// <summary>The groups that fill a multiprocessor.</summary>
    private const int GroupsPerUnit = 16;

    /// <summary>
    /// Where runs fill the device anyway, a thread spreads the reductions' cost over this many agents.
    /// </summary>
    private const int AgentsPerThread = 24;

    private const int MostBlocksPerThread = 4;

    /// <summary>About how much more a step costs with groups or a confidence bound.</summary>
    private const int SocietyCost = 2;

    private const int WideThreads = 256;

    /// <summary>What the driver may need beside our buffers.</summary>
    private const long DriverReserve = 100_000_000;

    /// <summary>The seconds, at <see cref="GpuDevice.Pace"/>, that a batch and a launch should stay under.</summary>
    private const double BatchSeconds = 1;
    private const double LaunchSeconds = 0.1;

    /// <summary>Whether one run is spread over the whole device.</summary>
    public bool Wide { get; init; }

    /// <summary>The most runs in a batch.</summary>
    public int Capacity { get; init; } = 1;

    public int Threads { get; init; }

    /// <summary>The groups that share a wide run.</summary>
    public int ThreadGroups { get; init; } = 1;

    public int SegmentAgents { get; init; } = LargestSegment;

    /// <summary>The <see cref="ISharedSize"/> of a group.</summary>
    public Type SharedSize { get; init; } = typeof(StateShared);

    public int StepsPerLaunch { get; init; } = 1;

    /// <exception cref="InputException">One run does not fit on the device.</exception>
    public static GpuLayout Choose(GpuDevice device, CompiledPlan compiled, int runs)
    {
        Plan plan = compiled.Plan;
        int agents = compiled.PaddedAgents;
        int units = device.Multiprocessors;
        long fixedBytes = DriverReserve + (sizeof(float) * (long)compiled.TableLength);
        long memory = device.FreeMemory;
        long runBytes =
            sizeof(float) * ((long)agents + compiled.WorkingState + compiled.Tallies + compiled.Constants.StartStride);
        if (fixedBytes + runBytes > memory)
        {
            throw Machine.TooLarge(plan.Scenario.Agents, fixedBytes + runBytes, memory, device.Info.Name);
        }

        // A batch shares one buffer, and OpenCL only promises buffers of a quarter of the memory.
        long fitting = Math.Clamp(Math.Min((memory - fixedBytes) / 4, 1L << 31) / runBytes, 1, runs);
        fitting = Math.Clamp(MostStartFloats / Math.Max(1, compiled.Constants.StartStride), 1, fitting);
        double stepWork =
            agents + compiled.CensusWords + 2.0 * plan.GridValues * Math.Ceiling(1e-9 + plan.MostSubSteps.Total);
        stepWork *= compiled.IsSociety ? SocietyCost + compiled.Constants.Society.Confidence.Reach / 16.0 : 1;
        int perThread = runs >= GroupsPerUnit * units ? AgentsPerThread : 1;
        int threads = compiled is CompiledAgents tiled
            ? GroupSize(device, tiled.Blocks, Math.Clamp(perThread / tiled.TileRows, 1, MostBlocksPerThread))
            : GroupSize(device, 64, 1);
        int members = Members(compiled, device.MostThreads);
        if (members > 1)
        {
            threads = Math.Min(Math.Min(ThreadTeam.MostThreads, device.MostThreads), device.Warp * members);
        }

        // Enough runs to fill every multiprocessor; more if they are brief, fewer if a single step is long.
        double filling = agents == 0 ? 4 * threads / members : GroupsPerUnit;
        double perUnit = Math.Min(
            Math.Max(filling, BatchSeconds * device.Pace / (stepWork * plan.End)),
            Math.Max(1, MostStepWork / stepWork));
        int capacity = (int)Math.Min(Math.Min(fitting, MostTallies / compiled.Tallies), Math.Floor(perUnit) * units);
        double launchWork = stepWork * Math.Max(Math.Ceiling((double)capacity / units), agents == 0 ? filling : 1);

        Type? roomy =
            device.SharedSizes.FirstOrDefault(size => size.Floats >= compiled.SharedFloats).Size;
        var layout = new GpuLayout
        {
            Capacity = capacity,
            Threads = threads,
            SharedSize = roomy ?? typeof(StateShared),
            StepsPerLaunch = (int)Math.Clamp(LaunchSeconds * device.Pace / launchWork, 1, plan.End),
        };
        bool wide = agents > MostStepWork || (agents / Math.Min(capacity, units) > LaunchCost + (agents / units));
        return wide
            ? layout with
            {
                Wide = true,
                Capacity = 1,
                Threads = Math.Min(WideThreads, device.MostThreads),
                ThreadGroups = 8 * units,
            }
            : layout;
    }

    /// <summary>How many of a thread group's threads share the groups of one run of cells; 1 for agents.</summary>
    public static int Members(CompiledPlan compiled, int threads) => compiled is CompiledCells
        ? Math.Min(Math.Min(compiled.Plan.Society.Groups.Count, ThreadTeam.MostMembers), threads)
        : 1;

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
