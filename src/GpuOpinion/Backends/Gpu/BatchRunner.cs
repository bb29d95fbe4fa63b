using GpuOpinion.Compiling;
using GpuOpinion.Kernels;
using ILGPU;

namespace GpuOpinion.Backends.Gpu;

/// <summary>Many runs in each launch, with a thread group for each.</summary>
/// <param name="queue">Where they go.</param>
/// <param name="compiled">Their plan.</param>
/// <param name="shape">The sizes of launches.</param>
/// <param name="kernel">What is launched.</param>
/// <param name="sharedState">The floats that it keeps in shared memory before the opinions.</param>
internal sealed class BatchRunner(
    GpuQueue queue, CompiledPlan compiled, GpuShape shape, KernelMethod kernel, int sharedState)
    : GpuRunner(queue, compiled, shape, compiled.KeptState)
{
    private readonly Launcher launcher = queue.Device.Load(kernel);

    protected override void LaunchSteps(int fromStep, int toStep, bool loaded)
    {
        SharedMemoryConfig shared = Shape.SharedSize == SharedSize.Exact
            ? SharedMemoryConfig.RequestDynamic<float>(sharedState + Compiled.PaddedAgents)
            : default;
        var config = new KernelConfig(Runs, Shape.Threads, shared);
        LaunchInSlices(launcher, config, Steps(fromStep, toStep) with { OpinionsAt = sharedState });
    }
}
