using GpuOpinion.Kernels;
using GpuOpinion.Planning;

namespace GpuOpinion.Backends.Gpu;

/// <summary>Many runs in each launch: a group for each, or in the fluctuating model a thread.</summary>
internal sealed class BatchRunner(GpuDevice device, CompiledPlan compiled, GpuLayout layout) : GpuRunner(device, compiled, layout)
{
    private readonly Launcher kernel = compiled.Plan.IsFluctuating
        ? device.Load(typeof(FluctuatingKernel), nameof(FluctuatingKernel.Advance))
        : device.Load(typeof(GroupKernel), nameof(GroupKernel.Advance), [.. AgentVariants.Of(compiled.Plan.Scenario), layout.SharedSize]);

    protected override void LaunchSteps(int fromStep, int toStep, bool loaded)
    {
        int groups = Compiled.Plan.IsFluctuating ? (Runs + Layout.Threads - 1) / Layout.Threads : Runs;
        do
        {
            Launch(kernel, groups, fromStep, Math.Min(toStep, fromStep + Layout.StepsPerLaunch));
            Wait();
            fromStep += Layout.StepsPerLaunch;
        }
        while (fromStep < toStep);
    }
}
