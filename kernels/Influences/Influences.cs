namespace GpuOpinion.Kernels;

/// <summary>What everyone feels in a step, before the propensity and with Δt folded in.</summary>
/// <param name="Polls">p·b(w).</param>
/// <param name="Push">News and campaigns that reach everyone.</param>
/// <param name="Spell">Which of the <see cref="PushConstants"/> spells the step lies in.</param>
internal readonly record struct Felt<F>(Drift<F> Polls, F Push, int Spell)
    where F : struct;

/// <summary>
/// The first seam of a step: what everyone feels. It holds each such law, and adds them up. A law names the next step
/// at which it has work to do, so that all other steps cost one comparison.
/// </summary>
internal struct Influences<L, F, I, TRun>
    where L : ILanes<F, I>
    where F : struct
    where I : struct
    where TRun : struct, IRun<F, I>
{
    private Polls<L, F, I, TRun> polls;
    private Pushes<L, F, I, TRun> pushes;
    private Course<F, I, TRun> course;
    private int nextEvent;

    /// <summary>As they stand before a step.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Influences<L, F, I, TRun> Resume(in TRun run, in KernelPlan plan, int step) => new()
    {
        polls = new(Schedule.CountBefore(in run, plan.Polls.StepsAt, plan.Polls.Count, step)),
        pushes = new(Schedule.CountBefore(in run, plan.Pushes.StepsAt, plan.Pushes.Spells, step + 1) - 1),
        course = new(Schedule.CountBefore(in run, plan.Course.StepsAt, plan.Course.Count, step)),
        nextEvent = step,
    };

    /// <summary>Lets each law do its work at the start of a step.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Observe<TPopulation>(in TRun run, ref TPopulation population, in KernelPlan plan, int step)
        where TPopulation : struct, IPopulation<TRun, F, I>
    {
        if (step == nextEvent)
        {
            nextEvent = polls.Take(in run, ref population, in plan, step);
            nextEvent = Math.Min(nextEvent, course.Take(in run, ref population, in plan, step));
            nextEvent = Math.Min(nextEvent, pushes.Renew(in run, in plan, step));
        }
    }

    [MethodImpl(AggressiveInlining)]
    public readonly Felt<F> Felt(in TRun run, in KernelPlan plan, int step) =>
        new(polls.Bias(in run, in plan.Polls, step), pushes.Push, pushes.Spell);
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
