namespace GpuOpinion.Kernels;

/// <summary>What everyone feels in a step, before the propensity and with Δt folded in.</summary>
/// <param name="Polls">p·b(w).</param>
/// <param name="Push">News and campaigns that reach everyone.</param>
/// <param name="Spell">Which of the <see cref="PushConstants"/> spells the step lies in.</param>
internal readonly record struct Felt<F>(Drift<F> Polls, F Push, int Spell)
    where F : struct;

/// <summary>
/// The first seam of a step: what everyone feels. It holds each such law, and adds them up. A law names the next step
/// at which it has work to do, so that all other steps cost nothing.
/// </summary>
internal struct Influences<L, F, I, TRun>
    where L : ILanes<F, I>
    where F : struct
    where I : struct
    where TRun : struct, IRun<F, I>
{
    /// <summary>The next step that must be observed. After the last it is the end of the run.</summary>
    public int NextEvent;

    private Polls<L, F, I, TRun> polls;
    private Pushes<L, F, I, TRun> pushes;
    private Course<F, I, TRun> course;

    /// <summary>The polls' bias in a lane's own step, where lanes look ahead.</summary>
    private Drift<F> ownBias;

    /// <summary>As they stand in a step, when those before another have been observed.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Influences<L, F, I, TRun> Resume(in TRun run, in KernelPlan plan, int step, int observed) => new()
    {
        polls = new(Schedule.CountBefore(in run, plan.Polls.StepsAt, plan.Polls.Count, observed)),
        pushes = new(Schedule.CountBefore(in run, plan.Pushes.StepsAt, plan.Pushes.Spells, step + 1) - 1),
        course = new(Schedule.CountBefore(in run, plan.Course.StepsAt, plan.Course.Count, observed)),
    };

    /// <summary>Lets each law do its work at the start of a step: the first, or a <see cref="NextEvent"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Observe<TPopulation>(in TRun run, ref TPopulation population, in KernelPlan plan, int step)
        where TPopulation : struct, IPopulation<TRun, F, I>
    {
        NextEvent = polls.Take(in run, ref population, in plan, step);
        NextEvent = Math.Min(NextEvent, course.Take(in run, ref population, in plan, step));
        NextEvent = Math.Min(NextEvent, pushes.Renew(in run, in plan, step));
        if (TRun.StepsAhead > 1)
        {
            ownBias = polls.Bias(in run, in plan.Polls, TRun.OwnStep(step));
            NextEvent = Math.Min(NextEvent, step + TRun.StepsAhead);
        }
    }

    [MethodImpl(AggressiveInlining)]
    public readonly Felt<F> Felt(in TRun run, in KernelPlan plan, int step)
    {
        Drift<F> bias = TRun.StepsAhead > 1
            ? new(TRun.OfStep(ownBias.Offset, step), TRun.OfStep(ownBias.Slope, step))
            : polls.Bias(in run, in plan.Polls, step);
        return new(bias, pushes.Push, pushes.Spell);
    }
}

/// <summary>A row of the table with steps in order, as integers, and after them one that never comes.</summary>
internal static class Schedule
{
    /// <summary>How many of the steps come before one.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int CountBefore<TTable>(in TTable table, int stepsAt, int count, int step)
        where TTable : struct, ITable
    {
        int before = 0;
        for (int rest = count; rest > 0; rest >>= 1)
        {
            int next = Math.Min(count, before + ((rest + 1) >> 1));
            before = table.Whole(stepsAt + next - 1) < step ? next : before;
        }

        return before;
    }
}
