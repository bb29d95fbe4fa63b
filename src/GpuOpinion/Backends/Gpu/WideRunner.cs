using GpuOpinion.Compiling;
using GpuOpinion.Kernels;
using GpuOpinion.Planning;

namespace GpuOpinion.Backends.Gpu;

/// <summary>
/// One run over the whole device, a few launches for each step. No data crosses to the host between them.
/// </summary>
internal sealed class WideRunner(GpuQueue queue, CompiledPlan compiled, GpuLayout layout)
    : GpuRunner(queue, compiled, layout)
{
    private readonly Launcher start = queue.Device.Load(typeof(WideKernels), nameof(WideKernels.Start));
    private readonly Launcher count = queue.Device.Load(typeof(WideKernels), nameof(WideKernels.Count));
    private readonly Launcher prepare =
        queue.Device.Load(compiled.IsSociety ? Society : typeof(WideKernels), nameof(WideKernels.Prepare));
    private readonly Launcher move = compiled.IsSociety
        ? queue.Device.Load(Society, nameof(WideSocietyKernels.Move), compiled.Variant[0])
        : queue.Device.Load(typeof(WideKernels), nameof(WideKernels.Move), compiled.Variant);

    private readonly Launcher? takeCensus = compiled.IsSociety
        ? queue.Device.Load(Society, nameof(WideSocietyKernels.TakeCensus))
        : null;
    private readonly Launcher? tallyGroups = compiled.IsSociety
        ? queue.Device.Load(Society, nameof(WideSocietyKernels.TallyGroups))
        : null;

    /// <summary>The steps at whose start the agents are counted.</summary>
    private readonly HashSet<int> counted =
        [0, .. compiled.Plan.Polls.Steps, .. compiled.Plan.RecordedSteps, compiled.Plan.Steps];

    private static Type Society => typeof(WideSocietyKernels);

    protected override void LaunchSteps(int fromStep, int toStep, bool loaded)
    {
        Plan plan = Compiled.Plan;
        if (fromStep == 0)
        {
            Sweep(start, 0);
        }

        if (takeCensus is not null && (fromStep == 0 || loaded))
        {
            ClearCensus();
            Sweep(takeCensus, fromStep);
        }

        for (int step = fromStep; step < toStep; step++)
        {
            if ((loaded && step == fromStep) || counted.Contains(step))
            {
                Sweep(count, step);
            }

            Launch(prepare, 1, step, step + 1);
            if (step < plan.Steps)
            {
                Sweep(move, step);
            }
            else if (tallyGroups is not null)
            {
                Sweep(tallyGroups, step);
            }
        }
    }

    private void Sweep(Launcher kernel, int step)
    {
        for (int segment = 0; segment < Segments; segment++)
        {
            Launch(kernel, Layout.ThreadGroups, step, step + 1, segment);
            if (Segments > 1)
            {
                Wait();
            }
        }
    }
}
