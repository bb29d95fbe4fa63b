namespace GpuOpinion.Kernels;

/// <summary>
/// The agents of one run in groups, wherever they are kept, with their census. Padding stays at w = 1.
/// </summary>
internal interface IGroupedAgents<TRun> : ICensus
    where TRun : struct
{
    /// <summary>It includes the padding.</summary>
    int Count(in TRun run, in KernelPlan plan, Headcount what);

    /// <summary>Moves every agent by its bucket's drift in the run's state, and takes the census afresh.</summary>
    void Move(in TRun run, in KernelPlan plan, int step);

    /// <summary>Records each group's lead.</summary>
    void TallyGroups(in TRun run, in KernelPlan plan);
}

/// <summary>Agents who listen by group, or within a confidence bound.</summary>
internal struct AgentSociety<L, F, I, TRun, TAgents> : IPopulation<TRun, float, int>
    where L : ILanes<F, I>
    where F : struct
    where I : struct
    where TRun : struct, ISharedRun<F, I>
    where TAgents : struct, IGroupedAgents<TRun>
{
    private TAgents agents;

    /// <summary>The spell for which the state has the groups' own pushes.</summary>
    private int spell;

    /// <summary>Takes a run through a range of steps. The census must be up to date.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Advance(in TRun run, in TAgents agents, in KernelPlan plan, int from, int to)
    {
        var population = new AgentSociety<L, F, I, TRun, TAgents> { agents = agents, spell = -1 };
        TimeLoop<Scalar, float, int>.Advance(in run, ref population, in plan, from, to);
    }

    [MethodImpl(AggressiveInlining)]
    public int Poll(in TRun run, in KernelPlan plan, int poll) => Count(in run, in plan, Headcount.Poll);

    [MethodImpl(AggressiveInlining)]
    public int Count(in TRun run, in KernelPlan plan, Headcount what) =>
        agents.Count(in run, in plan, what) - plan.Agents.Padding;

    [MethodImpl(AggressiveOptimization)]
    public void Step(in TRun run, in KernelPlan plan, int step, in Felt<float> felt)
    {
        for (int group = run.First; spell != felt.Spell && group < plan.Society.Groups; group += run.Members)
        {
            float push = GroupInfluence<Scalar, float, int>.Push(in run, in plan, group, felt.Spell);
            run.Write(plan.Society.PushesAt + group, push);
        }

        spell = felt.Spell;
        if (plan.Society.IsBounded != 0)
        {
            StripWindows<L, F, I, TRun, TAgents>.Listen(in run, in plan.Society, in agents, in felt);
        }
        else
        {
            GroupField<F, I, TRun, TAgents>.Listen(run, plan.Society, agents, felt);
        }

        run.Sync();
        agents.Move(in run, in plan, step);
    }

    [MethodImpl(AggressiveOptimization)]
    public void Vote(in TRun run, in KernelPlan plan)
    {
        run.Record(Tally.Vote, Count(in run, in plan, Headcount.Vote));
        agents.TallyGroups(in run, in plan);
        if (plan.Society.IsBounded != 0)
        {
            int agreementAt = plan.Society.VotesAt + plan.Society.TalliedGroups;
            long pairs = StripWindows<L, F, I, TRun, TAgents>.DoubledPairs(in plan.Society, in agents);
            run.Record(agreementAt, (int)(pairs & (FixedPoint.ShareUnit - 1)));
            run.Record(agreementAt + 1, (int)(pairs >> FixedPoint.ShareBits));
        }
    }
}
