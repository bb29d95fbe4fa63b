using GpuOpinion.Compiling;
using GpuOpinion.Planning;

namespace GpuOpinion.Backends.Gpu;

/// <summary>What a layout's runs ask of a multiprocessor, from which batches and launches are sized.</summary>
/// <param name="StepWork">About what one step of one run costs, in plain agents.</param>
/// <param name="RunsThatFill">The runs that keep it busy.</param>
/// <param name="RunsForOnesTime">The runs that take no longer together than one of them alone.</param>
/// <param name="Parts">The sub-steps between which a launch may end; 1 if it takes whole steps.</param>
internal sealed record GpuLoad(double StepWork, int RunsThatFill, int RunsForOnesTime, int Parts = 1)
{
    /// <summary>The most work that a multiprocessor gets for a step, where fewer runs take less time.</summary>
    public const int MostStepWork = 1 << 22;

    /// <summary>Listening to so many strips or cells on either side costs about as much as moving.</summary>
    public const double ReachPerAgent = 16;

    /// <summary>What the driver may need beside our buffers.</summary>
    public const long DriverReserve = 100_000_000;

    /// <summary>The seconds, at <see cref="GpuDevice.Pace"/>, that a batch and a launch should stay under.</summary>
    private const double BatchSeconds = 1, LaunchSeconds = 0.1;

    public static int MostSubSteps(Plan plan) => (int)Math.Ceiling(1e-9 + plan.MostSubSteps.Total);

    /// <summary>The most that a step of a plan's grid can cost.</summary>
    public static double GridWork(Plan plan) => 2.0 * plan.GridValues * MostSubSteps(plan);

    /// <summary>The runs of a batch, and the steps or sub-steps of a launch.</summary>
    /// <exception cref="InputException">One run does not fit on the device.</exception>
    public GpuShape ShapeOn(GpuDevice device, CompiledPlan compiled, int runs)
    {
        // Enough runs to fill every multiprocessor; more if they are brief, fewer if that shortens a long step.
        int steps = compiled.Plan.End;
        int units = device.Multiprocessors;
        double wanted = Math.Max(RunsThatFill, BatchSeconds * device.Pace / (StepWork * steps));
        double perUnit = Math.Min(wanted, Math.Max(RunsForOnesTime, MostStepWork / StepWork));
        int capacity = (int)Math.Min(RunsThatFit(device, compiled, runs), Math.Floor(perUnit) * units);

        double launchWork = StepWork * Math.Max(Math.Ceiling((double)capacity / units), RunsForOnesTime);
        double stepsPerLaunch = LaunchSeconds * device.Pace / launchWork;
        return new GpuShape
        {
            Capacity = capacity,
            StepsPerLaunch = (int)Math.Clamp(stepsPerLaunch, 1, steps),
            SubStepsPerLaunch = stepsPerLaunch < 1 && Parts > 1 ? (int)Math.Max(1, stepsPerLaunch * Parts) : null,
        };
    }

    /// <summary>Only the device limits them, since the host takes a batch's starts and outcomes in pieces.</summary>
    private static long RunsThatFit(GpuDevice device, CompiledPlan compiled, int runs)
    {
        int startFloats = compiled.Constants.StartStride;
        long runFloats = (long)compiled.PaddedAgents + compiled.WorkingState + compiled.Tallies + startFloats;
        long runBytes = sizeof(float) * runFloats;
        long fixedBytes = DriverReserve + (sizeof(float) * (long)compiled.TableLength);
        long memory = device.FreeMemory;
        if (fixedBytes + runBytes > memory)
        {
            throw Machine.TooLarge(compiled.Plan.Scenario.Agents, fixedBytes + runBytes, memory, device.Info.Name);
        }

        // A batch shares one buffer, and OpenCL only promises buffers of a quarter of the memory.
        return Math.Clamp(Math.Min((memory - fixedBytes) / 4, 1L << 31) / runBytes, 1, runs);
    }
}
