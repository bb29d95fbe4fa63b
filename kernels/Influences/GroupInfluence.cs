namespace GpuOpinion.Kernels;

/// <summary>What one group feels: its part in what everyone does, and its own news and campaigns.</summary>
internal sealed class GroupInfluence<L, F, I> : Formulas<L, F, I>
    where L : ILanes<F, I>
    where F : struct
    where I : struct
{
    /// <summary>Its own push in a spell, times Δt.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static F Push<TRun>(in TRun run, in KernelPlan plan, int group, int spell)
        where TRun : struct, IRun<F, I>
    {
        Real push = Splat(run.Constant(run.Whole(plan.Society.At(group) + (int)GroupEntry.CampaignsAt) + spell));
        if (plan.Society.LocalNews > 0f)
        {
            int story = run.Whole(plan.Pushes.StoriesAt + spell);
            push += Splat(plan.Society.LocalNews) * RunDraws<L, F, I>.LocalNews(in run, in plan, group, story);
        }

        return push;
    }

    /// <summary>Polls and pushes together, for the group whose entries lie here.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Drift<F> Outside<TTable>(in TTable table, int at, in Felt<F> felt, Real ownPush)
        where TTable : struct, ITable
    {
        Real part = Splat(table.Field(at, (int)GroupEntry.PollPart));
        Real push = ((felt.Push + ownPush) * Splat(table.Field(at, (int)GroupEntry.Openness))).Rounded;
        return new(push + part * felt.Polls.Offset, (part * felt.Polls.Slope).Rounded);
    }
}
