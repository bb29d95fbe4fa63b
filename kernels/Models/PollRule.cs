namespace GpuOpinion.Kernels;

/// <summary>When polls fall and how hard they push. A run's state keeps each poll's <see cref="Strength"/>.</summary>
internal static class PollRule
{
    /// <summary>The step at whose start a poll is taken. The poll after the last never comes.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int Step<TMemory, F, I>(in TMemory memory, in PollPlan polls, int poll)
        where TMemory : struct, IRunMemory<F, I>
        where F : struct
        where I : struct => Scalar.AsBits(memory.Constant(polls.StepsAt + poll));

    /// <summary>How many polls come before a step.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int CountBefore<TMemory, F, I>(in TMemory memory, in PollPlan polls, int step)
        where TMemory : struct, IRunMemory<F, I>
        where F : struct
        where I : struct
    {
        int count = 0;
        for (int poll = 0; poll < polls.Count; poll++)
        {
            count += Step<TMemory, F, I>(in memory, in polls, poll) < step ? 1 : 0;
        }

        return count;
    }

    /// <summary>pηΔt of a poll that has been taken.</summary>
    [MethodImpl(AggressiveInlining)]
    public static float Weight<TMemory, F, I>(in TMemory memory, in PollPlan polls, int poll, int step)
        where TMemory : struct, IRunMemory<F, I>
        where F : struct
        where I : struct =>
        memory.Constant(polls.WeightsAt + Math.Min(step - Step<TMemory, F, I>(in memory, in polls, poll), polls.Span));

    /// <summary>|P|^ν·sgn P.</summary>
    [MethodImpl(AggressiveInlining)]
    public static F Strength<L, F, I>(F gap, float exponent)
        where L : ILanes<F, I>
        where F : struct
        where I : struct
    {
        F size = Elementary<L, F, I>.Power(L.Min(L.Abs(gap), L.Splat(1f)), exponent);
        return L.IfLess(gap, L.Splat(0f), L.Negate(size), size);
    }

    /// <summary>Adds one poll to p·b(w)·Δt.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Drift<F> Add<L, F, I>(in Drift<F> bias, in PollPlan polls, float weight, F strength)
        where L : ILanes<F, I>
        where F : struct
        where I : struct =>
        new(L.Fma(L.Splat(weight), strength, bias.Offset), L.Fma(L.Splat(Exact.Mul(-weight, polls.Drag)), L.Abs(strength), bias.Slope));
}
