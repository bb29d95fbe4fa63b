namespace GpuOpinion.Kernels;

/// <summary>The first seam of a step: what everyone feels. It holds each such law, and adds them up.</summary>
internal struct Influences<L, F, I, TRun>
    where L : ILanes<F, I>
    where F : struct
    where I : struct
    where TRun : struct, IRun<F, I>
{
    private Polls<L, F, I, TRun> polls;

    /// <summary>As they stand before a step.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Influences<L, F, I, TRun> Resume(in TRun run, in KernelPlan plan, int step) =>
        new() { polls = Polls<L, F, I, TRun>.Resume(in run, in plan.Polls, step) };

    /// <summary>Lets each law look at the population at the start of a step.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Observe<TPopulation>(in TRun run, ref TPopulation population, in KernelPlan plan, int step)
        where TPopulation : struct, IPopulation<TRun, F, I> => polls.Take(in run, ref population, in plan, step);

    [MethodImpl(AggressiveInlining)]
    public readonly Drift<F> Felt(in TRun run, in KernelPlan plan, int step) => polls.Bias(in run, in plan.Polls, step);
}
