using GpuOpinion.Compiling;
using GpuOpinion.Kernels;
using ILGPU;

namespace GpuOpinion.Backends.Gpu;

/// <summary>The <see cref="WideKernels"/> for one kind of agents on one kind of device.</summary>
internal sealed record WideKernelSet(
    KernelMethod Start, KernelMethod TakeCensus, KernelMethod Count, KernelMethod Prepare, KernelMethod Move)
{
    public static WideKernelSet Of<TListening, TMover, TReduction>()
        where TListening : struct, IWideListening
        where TMover : struct, IWideMover
        where TReduction : struct, IReduction => new(
            WideKernels.Start<TReduction>,
            WideKernels.TakeCensus<TReduction>,
            WideKernels.Count<TReduction>,
            WideKernels.Prepare<TListening, TReduction>,
            WideKernels.Move<TMover, TReduction>);
}

/// <summary>
/// One run over the whole device, a few launches for each step. No data crosses to the host between them.
/// </summary>
internal sealed class WideRunner : GpuRunner
{
    private readonly Launcher start, takeCensus, count, prepare, move;
    private readonly ArrayView<int> totals;

    /// <summary>The steps at whose start the agents are counted.</summary>
    private readonly HashSet<int> counted;

    public WideRunner(GpuQueue queue, CompiledPlan compiled, GpuShape shape, WideKernelSet kernels)
        : base(queue, compiled, shape, compiled.WorkingState, shape.SegmentAgents)
    {
        start = queue.Device.Load(kernels.Start);
        takeCensus = queue.Device.Load(kernels.TakeCensus);
        count = queue.Device.Load(kernels.Count);
        prepare = queue.Device.Load(kernels.Prepare);
        move = queue.Device.Load(kernels.Move);
        totals = queue.Take<int>(WideTotals.Length(compiled.Constants.Society));
        counted = [.. compiled.Plan.Polls.Steps, .. compiled.Plan.WatchedSteps, compiled.Plan.Steps];
    }

    protected override void LaunchSteps(int fromStep, int toStep, bool loaded)
    {
        if (fromStep == 0)
        {
            Sweep(start, 0);
        }

        if (fromStep == 0 || loaded)
        {
            Queue.Upload(new int[totals.Length], totals);
            Sweep(takeCensus, fromStep);
        }

        for (int step = fromStep; step < toStep; step++)
        {
            if (counted.Contains(step))
            {
                Sweep(count, step);
            }

            Launch(prepare, threadGroups: 1, step, segment: 0);
            if (step < Compiled.Plan.Steps)
            {
                Sweep(move, step);
            }
        }
    }

    private void Sweep(Launcher kernel, int step)
    {
        for (int segment = 0; segment < Segments; segment++)
        {
            Launch(kernel, Shape.ThreadGroups, step, segment);
            if (Segments > 1)
            {
                Queue.Wait();
            }
        }
    }

    private void Launch(Launcher kernel, int threadGroups, int step, int segment)
    {
        Launch launch = Steps(step, step + 1) with
        {
            FirstAgent = segment * Shape.SegmentAgents,
            ThreadGroups = Shape.ThreadGroups,
        };
        Buffers views = Views(segment) with { Totals = totals };
        Queue.Launch(kernel, new KernelConfig(threadGroups, Shape.Threads), views, Compiled.Constants, launch);
    }
}
