using GpuOpinion.Compiling;
using GpuOpinion.Kernels;
using ILGPU;

namespace GpuOpinion.Backends.Gpu;

/// <summary>Many runs in each thread group, with a thread or a few for each. Their states are interleaved.</summary>
/// <param name="queue">Where they go.</param>
/// <param name="compiled">Their plan.</param>
/// <param name="shape">The sizes of launches.</param>
/// <param name="kernel">What is launched.</param>
/// <param name="members">The threads of one run.</param>
internal sealed class LaneRunner(
    GpuQueue queue, CompiledPlan compiled, GpuShape shape, KernelMethod kernel, int members)
    : GpuRunner(queue, compiled, shape, compiled.WorkingState)
{
    private readonly Launcher launcher = queue.Device.Load(kernel);

    protected override void LaunchSteps(int fromStep, int toStep, bool loaded)
    {
        int runsEach = Shape.Threads / members;
        var config = new KernelConfig((Runs + runsEach - 1) / runsEach, runsEach * members);
        Launch all = Steps(fromStep, toStep) with { Members = members };
        if (Shape.SubStepsPerLaunch is not { } each)
        {
            LaunchInSlices(launcher, config, all with { SubSteps = SubStepRange.All });
            return;
        }

        for (int step = fromStep; step < toStep; step++)
        {
            int most = step < Compiled.Plan.Steps ? GpuLoad.MostSubSteps(Compiled.Plan) : 1;
            for (int from = 0; from < most; from += each)
            {
                // News has no bound, so the last launch takes whatever is left.
                var range = new SubStepRange(from, from + each < most ? from + each : int.MaxValue);
                LaunchInSlices(launcher, config, all with { FromStep = step, ToStep = step + 1, SubSteps = range });
            }
        }
    }

    protected override int StateIndex(int inBatch, int entry) => (entry * Runs) + inBatch;
}
