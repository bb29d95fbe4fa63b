using GpuOpinion.Compiling;
using GpuOpinion.Kernels;

namespace GpuOpinion.Backends.Gpu;

/// <summary>
/// Many runs in each launch: a thread group for each run of agents, or a thread or a few for each run of cells.
/// </summary>
internal sealed class BatchRunner(GpuQueue queue, CompiledPlan compiled, GpuLayout layout)
    : GpuRunner(queue, compiled, layout)
{
    private readonly Launcher kernel = compiled switch
    {
        CompiledCells { IsSociety: true } =>
            queue.Device.Load(typeof(CellKernel), nameof(CellKernel.AdvanceSociety), compiled.Variant),
        CompiledCells => queue.Device.Load(typeof(CellKernel), nameof(CellKernel.Advance), compiled.Variant),
        { IsSociety: true } => queue.Device.Load(
            typeof(SocietyKernel), nameof(SocietyKernel.Advance), compiled.Variant[0], layout.SharedSize),
        _ => queue.Device.Load(
            typeof(BatchKernel), nameof(BatchKernel.Advance), [.. compiled.Variant, layout.SharedSize]),
    };

    protected override void LaunchSteps(int fromStep, int toStep, bool loaded)
    {
        int runsPerGroup = Compiled is CompiledCells ? Layout.Threads / Members : 1;
        int groups = (Runs + runsPerGroup - 1) / runsPerGroup;
        do
        {
            Launch(kernel, groups, fromStep, Math.Min(toStep, fromStep + Layout.StepsPerLaunch));
            Wait();
            fromStep += Layout.StepsPerLaunch;
        }
        while (fromStep < toStep);
    }
}
