namespace GpuOpinion.Kernels;

/// <summary>What the polls need.</summary>
internal struct PollConstants
{
    public int Count;

    /// <summary>Where the table holds each poll's step, as integers, and after them one that never comes.</summary>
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
}

/// <summary>When polls fall and how hard they push. Entry i of a run's state keeps |P|^ν·sgn P of poll i.</summary>
internal struct Polls<L, F, I, TRun>
    where L : ILanes<F, I>
    where F : struct
    where I : struct
    where TRun : struct, IRun<F, I>
{
    private int taken;
    private int nextStep;

    [MethodImpl(AggressiveInlining)]
    public static Polls<L, F, I, TRun> Resume(in TRun run, in PollConstants plan, int step)
    {
        int taken = 0;
        for (int poll = 0; poll < plan.Count; poll++)
        {
            taken += run.Whole(plan.StepsAt + poll) < step ? 1 : 0;
        }

        return new() { taken = taken, nextStep = run.Whole(plan.StepsAt + taken) };
    }

    /// <summary>Takes the polls that fall on a step.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Take<TPopulation>(in TRun run, ref TPopulation population, in KernelPlan plan, int step)
        where TPopulation : struct, IPopulation<TRun, F, I>
    {
        for (; nextStep == step; nextStep = run.Whole(plan.Polls.StepsAt + taken))
        {
            I lead = population.Poll(in run, in plan, taken);
            run.Record(Tally.FirstPoll + taken, lead);
            run.Publish(taken, Strength(L.Mul(L.ToFloat(lead), L.Splat(plan.Polls.PerLead)), plan.Polls.Exponent));
            taken++;
        }
    }

    /// <summary>p·b(w)·Δt, summed over the polls taken so far.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly Drift<F> Bias(in TRun run, in PollConstants plan, int step)
    {
        F offset = L.Splat(0f);
        F slope = L.Splat(0f);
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
