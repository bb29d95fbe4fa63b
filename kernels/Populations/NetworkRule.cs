namespace GpuOpinion.Kernels;

/// <summary>
/// Each <see cref="Headcount"/> of some agents, and the sum of their opinions in fixed point. That is kept as its
/// lowest bits and the rest, so that a million stretches can add to each.
/// </summary>
internal readonly record struct NetworkCensus<I>(I Vote, I Poll, I Decided, I LowSum, I HighSum)
    where I : struct
{
    public const int Words = 5, LowBits = 15;
}

/// <summary>A group's drift, and its <see cref="NetworkGroupEntry"/> strengths.</summary>
internal readonly record struct Motion<F>(F Offset, F Slope, F TiePull, F Anchoring, F Noise)
    where F : struct;

/// <summary>The plan's choices of how agents move, few enough for a loop to keep in registers.</summary>
internal readonly record struct Rules(int IsAnchored, int DampsDrift, int DampsNoise)
{
    /// <summary>No anchors, and the paper's damping.</summary>
    public static Rules Usual
    {
        [MethodImpl(AggressiveInlining)]
        get => new(0, 1, 1);
    }

    [MethodImpl(AggressiveInlining)]
    public static Rules Of(in KernelPlan plan) =>
        new(plan.Network.IsAnchored, plan.Society.Agents.DampsDrift, plan.Society.Agents.DampsNoise);
}

/// <summary>How an agent on a network starts, moves and is counted. Each lane is a run.</summary>
internal sealed class NetworkRule<L, F, I> : Formulas<L, F, I>
    where L : ILanes<F, I>
    where F : struct
    where I : struct
{
    [MethodImpl(AggressiveInlining)]
    public static F Start<TTies>(in TTies ties, in KernelPlan plan, in RoundKeys<I> keys, int agent, int firstRun)
        where TTies : struct, ITies<F>, IPicker<F, I>
    {
        int at = plan.Network.StartsAt + 2 * agent;
        if (ties.Word(at) < 0)
        {
            return L.Splat(ties.Real(at + 1));
        }

        I position = L.Splat(ties.Word(at));
        if (plan.RandomStart != 0)
        {
            CounterPrefix<I> prefix = Philox<L, F, I>.Prefix(plan.Seed, Counter.NetworkStart(agent));
            position =
                L.ShiftRight(Philox<L, F, I>.Blocks(in keys, in prefix, firstRun).X0, 32 - NoiseStream.StartBits);
        }

        int group = ties.Word(agent * NetworkConstants.Entries + (int)ListenerEntry.Group);
        return AgentStart<L, F, I>.At(
            in ties,
            plan.StartAt + group * plan.Society.StartLength,
            plan.Agents.StartBins,
            position);
    }

    /// <summary>Of one stretch at most.</summary>
    [MethodImpl(AggressiveInlining)]
    public static NetworkCensus<I> Census<TTies>(in TTies ties, float undecided, int from, int to)
        where TTies : struct, ITies<F>
    {
        (I vote, I poll, I decided, I sum) = (L.Splat(0), L.Splat(0), L.Splat(0), L.Splat(0));
        for (int agent = from; agent < to; agent++)
        {
            F w = ties.Opinion(agent);
            I side = AgentRule<L, F, I>.Side(w, Headcount.Poll, undecided);
            vote = L.Add(vote, AgentRule<L, F, I>.Side(w, Headcount.Vote, undecided));
            poll = L.Add(poll, side);
            decided = L.Add(decided, L.And(side, L.Splat(1)));
            sum = L.Add(sum, L.Sub(FixedPoint.OffsetOpinion<L, F, I>(w), L.Splat(FixedPoint.OpinionOffset)));
        }

        const int bits = NetworkCensus<I>.LowBits;
        return new(vote, poll, decided, L.And(sum, L.Splat((1 << bits) - 1)), L.ShiftRightSigned(sum, bits));
    }

    /// <summary>What a group feels besides its ties and its anchors.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static Drift<F> Outside<TRun>(in TRun run, in KernelPlan plan, int group, in Felt<F> felt, Real mean)
        where TRun : struct, IRun<F, I>
    {
        int at = plan.Society.At(group);
        F push = GroupInfluence<L, F, I>.Push(in run, in plan, group, felt.Spell);
        Drift<F> outside = GroupInfluence<L, F, I>.Outside(in run, at, in felt, push);
        Real field = Splat(run.Field(at, (int)NetworkGroupEntry.FieldPull));
        return new(outside.Offset + field * mean, outside.Slope - field);
    }

    [MethodImpl(AggressiveInlining)]
    public static F Mean(in NetworkConstants network, in NetworkCensus<I> census)
    {
        Real sum = L.ToFloat(census.LowSum) + L.ToFloat(census.HighSum) * Splat(1 << NetworkCensus<I>.LowBits);
        return (sum * Splat(network.PerSum)).Rounded;
    }

    /// <summary>What moves a group's agents in this step.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Motion<F> MotionOf<TRun>(in TRun run, in KernelPlan plan, int group)
        where TRun : struct, IRun<F, I>
    {
        int at = plan.Society.At(group);
        int driftAt = plan.Society.Agents.DriftsAt + 2 * group;
        return new(
            run.Read(driftAt),
            run.Read(driftAt + 1),
            L.Splat(run.Field(at, (int)NetworkGroupEntry.TiePull)),
            L.Splat(run.Field(at, (int)NetworkGroupEntry.Anchoring)),
            L.Splat(run.Field(at, (int)NetworkGroupEntry.Noise)));
    }

    /// <summary>An agent with the propensity a, the pull C of its ties, and its first opinion.</summary>
    [MethodImpl(AggressiveInlining)]
    public static F Move<TIncrements>(in Motion<F> motion, in Rules rules, Real w, F a, Real pull, Real anchor, F z)
        where TIncrements : struct, IIncrements
    {
        Real offset = motion.Offset + motion.TiePull * pull;
        if (rules.IsAnchored != 0)
        {
            offset += motion.Anchoring * (anchor - w);
        }

        return SocietyRule<L, F, I>.Move<TIncrements>(
            w, a, new(offset, motion.Slope), motion.Noise, z, rules.DampsDrift, rules.DampsNoise);
    }
}
