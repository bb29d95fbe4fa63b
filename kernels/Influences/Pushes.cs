namespace GpuOpinion.Kernels;

/// <summary>
/// What news and campaigns need. They are constant over spells of steps, the first of which starts at 0.
/// </summary>
internal struct PushConstants
{
    public int Spells;

    /// <summary>Where the table has the <see cref="Schedule"/> of the spells' first steps.</summary>
    public int StepsAt;

    /// <summary>Where it has the number of each spell's story, as an integer.</summary>
    public int StoriesAt;

    /// <summary>Where it has each spell's sum of the campaigns that reach everyone, times Δt.</summary>
    public int CampaignsAt;

    /// <summary>σΔt/√τ.</summary>
    public float News;
}

/// <summary>News and campaigns that reach everyone. They follow from the step, so a run need not keep them.</summary>
[method: MethodImpl(AggressiveInlining)]
internal struct Pushes<L, F, I, TRun>(int spell)
    where L : ILanes<F, I>
    where F : struct
    where I : struct
    where TRun : struct, IRun<F, I>
{
    public int Spell = spell;

    /// <summary>push(t)·Δt.</summary>
    public F Push;

    /// <summary>Works out the push of a step's spell, and returns where the next spell starts.</summary>
    [MethodImpl(AggressiveInlining)]
    public int Renew(in TRun run, in KernelPlan plan, int step)
    {
        Spell += run.Whole(plan.Pushes.StepsAt + Spell + 1) == step ? 1 : 0;
        Push = Of(in run, in plan, Spell);
        return run.Whole(plan.Pushes.StepsAt + Spell + 1);
    }

    /// <summary>Kept out of the time loop, where its draw would use up the JIT's budget for inlining.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static F Of(in TRun run, in KernelPlan plan, int spell)
    {
        F push = L.Splat(run.Constant(plan.Pushes.CampaignsAt + spell));
        if (plan.Pushes.News > 0f)
        {
            int story = run.Whole(plan.Pushes.StoriesAt + spell);
            F z = RunDraws<L, F, I>.News(in run, in plan, story);
            push = L.Fma(L.Splat(plan.Pushes.News), z, push);
        }

        return push;
    }
}
