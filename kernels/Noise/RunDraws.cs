namespace GpuOpinion.Kernels;

/// <summary>Where a run's start has the normals that it draws once, if the host supplies them.</summary>
internal struct DrawConstants
{
    /// <summary>1 if it does.</summary>
    public int IsSupplied;

    /// <summary>The polls' shared error, and then each poll's sample.</summary>
    public int PollsAt;

    /// <summary>The national stories, and then each group's own.</summary>
    public int StoriesAt;

    /// <summary>The stories in each of those rows.</summary>
    public int Stories;

    /// <summary>Each group's cells of a random start.</summary>
    public int CellsAt;
}

/// <summary>The normals that a run draws once: the seed's own, or those that the host supplies.</summary>
internal static class RunDraws<L, F, I>
    where L : ILanes<F, I>
    where F : struct
    where I : struct
{
    [MethodImpl(AggressiveInlining)]
    public static F PollError<TRun>(in TRun run, in KernelPlan plan)
        where TRun : struct, IRun<F, I> =>
        Of(in run, in plan, plan.Draws.PollsAt, Counter.PollError());

    [MethodImpl(AggressiveInlining)]
    public static F PollSample<TRun>(in TRun run, in KernelPlan plan, int poll)
        where TRun : struct, IRun<F, I> =>
        Of(in run, in plan, plan.Draws.PollsAt + 1 + poll, Counter.PollSample(poll));

    [MethodImpl(AggressiveInlining)]
    public static F News<TRun>(in TRun run, in KernelPlan plan, int story)
        where TRun : struct, IRun<F, I> =>
        Of(in run, in plan, plan.Draws.StoriesAt + story, Counter.News(story));

    [MethodImpl(AggressiveInlining)]
    public static F LocalNews<TRun>(in TRun run, in KernelPlan plan, int group, int story)
        where TRun : struct, IRun<F, I>
    {
        int rowAt = plan.Draws.StoriesAt + (1 + group) * plan.Draws.Stories;
        return Of(in run, in plan, rowAt + story, Counter.LocalNews(group, story));
    }

    [MethodImpl(AggressiveInlining)]
    public static F CellStart<TRun>(in TRun run, in KernelPlan plan, int group, int cell)
        where TRun : struct, IRun<F, I>
    {
        int rowAt = plan.Draws.CellsAt + group * plan.Cells.Count;
        return Of(in run, in plan, rowAt + cell, Counter.CellStart(group, cell));
    }

    [MethodImpl(AggressiveInlining)]
    private static F Of<TRun>(in TRun run, in KernelPlan plan, int at, Counter counter)
        where TRun : struct, IRun<F, I> =>
        plan.Draws.IsSupplied != 0 ? run.Start(in plan, at) : Normals<L, F, I>.OfRuns(plan.Seed, counter, run.Number);
}
