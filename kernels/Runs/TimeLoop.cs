namespace GpuOpinion.Kernels;

/// <summary>The time loop of every model, for every fast back end and layout.</summary>
internal static class TimeLoop<L, F, I>
    where L : ILanes<F, I>
    where F : struct
    where I : struct
{
    /// <summary>
    /// Takes a run through the steps from <paramref name="from"/> up to <paramref name="to"/>. The vote, with any poll
    /// that falls on it, counts as one more step after the last.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static void Advance<TRun, TPopulation>(
        in TRun run, ref TPopulation population, in KernelPlan plan, int from, int to)
        where TRun : struct, IRun<F, I>
        where TPopulation : struct, IPopulation<TRun, F, I>
    {
        var influences = Influences<L, F, I, TRun>.Resume(in run, in plan, from);
        for (int step = from; step < to; step++)
        {
            influences.Observe(in run, ref population, in plan, step);
            if (step < plan.Steps)
            {
                population.Step(in run, in plan, step, influences.Felt(in run, in plan, step));
            }
        }

        if (to > plan.Steps)
        {
            population.Vote(in run, in plan);
        }
    }
}
