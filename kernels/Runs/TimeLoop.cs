namespace GpuOpinion.Kernels;

/// <summary>The time loop of every model, for every fast back end and layout.</summary>
internal static class TimeLoop<L, F, I>
    where L : ILanes<F, I>
    where F : struct
    where I : struct
{
    /// <summary>
    /// Takes a run through the steps from <paramref name="from"/> up to <paramref name="to"/>. The vote, with any poll
    /// that falls on it, counts as one more step after the last. A first step that is under way has had its polls.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static void Advance<TRun, TPopulation>(
        in TRun run, ref TPopulation population, in KernelPlan plan, int from, int to, bool isUnderWay = false)
        where TRun : struct, IRun<F, I>
        where TPopulation : struct, IPopulation<TRun, F, I>
    {
        var influences = Influences<L, F, I, TRun>.Resume(in run, in plan, from, from + (isUnderWay ? 1 : 0));
        for (int step = from; step < to; step = influences.NextEvent)
        {
            influences.Observe(in run, ref population, in plan, step);
            int end = Math.Min(influences.NextEvent, Math.Min(to, plan.Steps));
            for (int quiet = step; quiet < end; quiet++)
            {
                population.Step(in run, in plan, quiet, influences.Felt(in run, in plan, quiet));
            }
        }

        if (to > plan.Steps)
        {
            population.Vote(in run, in plan);
        }
    }
}
