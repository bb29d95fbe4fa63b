namespace GpuOpinion.Kernels;

/// <summary>What the polls need.</summary>
internal struct PollConstants
{
    public int Count;

    /// <summary>Where the table has their <see cref="Schedule"/>.</summary>
    public int StepsAt;

    /// <summary>Where the table holds pηΔt for each step since a poll.</summary>
    public int WeightsAt;

    /// <summary>The number of steps for which a poll acts.</summary>
    public int Span;

    /// <summary>The gap that a lead of 1 stands for.</summary>
    public float PerLead;

    /// <summary>ν.</summary>
    public float Exponent;

    /// <summary>W⁰.</summary>
    public float Undecided;

    /// <summary>1 for the drag bias, 0 for push.</summary>
    public float Drag;

    /// <summary>1 if people lean toward the leader, −1 if toward the underdog.</summary>
    public float Response;

    /// <summary>1 if polls publish anything but the true gap.</summary>
    public int AreDistorted;

    /// <summary>The tally of the first gap that they then publish, which is a float.</summary>
    public int PublishedAt;

    /// <summary>Where the table has each poll's offset, and after those each one's 1/n.</summary>
    public int DistortionsAt;

    /// <summary>σ of the error that a run's polls share.</summary>
    public float SharedError;

    /// <summary>The steps for which the table has the bias from real polls: all, or none.</summary>
    public int RealSteps;

    /// <summary>Where it has each one's offset and slope. Real polls are data, so all runs share them.</summary>
    public int RealAt;
}

/// <summary>When polls fall and how hard they push. Entry i of a run's state keeps |P|^ν·sgn P of poll i.</summary>
internal struct Polls<L, F, I, TRun>(int taken)
    where L : ILanes<F, I>
    where F : struct
    where I : struct
    where TRun : struct, IRun<F, I>
{
    /// <summary>Takes the polls that fall on a step, and returns the step of the next.</summary>
    [MethodImpl(AggressiveInlining)]
    public int Take<TPopulation>(in TRun run, ref TPopulation population, in KernelPlan plan, int step)
        where TPopulation : struct, IPopulation<TRun, F, I>
    {
        for (; run.Whole(plan.Polls.StepsAt + taken) == step; taken++)
        {
            I lead = population.Poll(in run, in plan, taken);
            run.Record(Tally.FirstPoll + taken, lead);
            F gap = L.Mul(L.ToFloat(lead), L.Splat(plan.Polls.PerLead));
            if (plan.Polls.AreDistorted != 0)
            {
                I decided = population.Count(in run, in plan, Headcount.Decided);
                gap = PollDistortion<L, F, I>.Publish(in run, in plan, taken, gap, decided);
                run.Record(plan.Polls.PublishedAt + taken, L.AsBits(gap));
            }

            run.Publish(taken, Strength(L.Mul(gap, L.Splat(plan.Polls.Response)), plan.Polls.Exponent));
        }

        return run.Whole(plan.Polls.StepsAt + taken);
    }

    /// <summary>p·b(w)·Δt, summed over the real polls and those taken so far.</summary>
    [MethodImpl(AggressiveInlining | AggressiveOptimization)]
    public readonly Drift<F> Bias(in TRun run, in PollConstants plan, int step)
    {
        F offset = L.Splat(0f);
        F slope = L.Splat(0f);
        if (plan.RealSteps > 0)
        {
            int at = plan.RealAt + 2 * Math.Min(step, plan.RealSteps - 1);
            offset = L.Splat(run.Field(at, 0));
            slope = L.Splat(run.Field(at, 1));
        }

        for (int poll = 0; poll < taken; poll++)
        {
            int since = step - run.Whole(plan.StepsAt + poll);
            float weight = run.Constant(plan.WeightsAt + Math.Min(since, plan.Span));
            F strength = run.Read(poll);
            offset = L.Fma(L.Splat(weight), strength, offset);
            slope = L.Fma(L.Splat(Exact.Mul(-weight, plan.Drag)), L.Abs(strength), slope);
        }

        return new(offset, slope);
    }

    [MethodImpl(AggressiveOptimization)]
    private static F Strength(F gap, float exponent)
    {
        F size = Elementary<L, F, I>.Power(L.Min(L.Abs(gap), L.Splat(1f)), exponent);
        return L.IfLess(gap, L.Splat(0f), L.Negate(size), size);
    }
}
