using GpuOpinion.Compiling;
using GpuOpinion.Kernels;

namespace GpuOpinion.Backends.Gpu;

/// <summary>
/// Many runs in each launch: a thread group for each run of agents, or a thread for each run of cells.
/// </summary>
internal sealed class BatchRunner(GpuDevice device, CompiledPlan compiled, GpuLayout layout)
    : GpuRunner(device, compiled, layout)
{
    private readonly Launcher kernel = compiled is CompiledCells
        ? device.Load(typeof(CellKernel), nameof(CellKernel.Advance), compiled.Variant)
        : device.Load(typeof(BatchKernel), nameof(BatchKernel.Advance), [.. compiled.Variant, layout.SharedSize]);

    protected override void LaunchSteps(int fromStep, int toStep, bool loaded)
    {
        int groups = Compiled is CompiledCells ? (Runs + Layout.Threads - 1) / Layout.Threads : Runs;
        do
        {
            Launch(kernel, groups, fromStep, Math.Min(toStep, fromStep + Layout.StepsPerLaunch));
            Wait();
            fromStep += Layout.StepsPerLaunch;
        }
        while (fromStep < toStep);
    }
}
