namespace GpuOpinion.Kernels;

/// <summary>
/// The agents of one run in groups, wherever they are kept, with their census. Padding stays at w = 1.
/// </summary>
internal interface IGroupedAgents<TRun> : ICensus
    where TRun : struct
{
    /// <summary>It includes the padding.</summary>
    int Count(in TRun run, in KernelPlan plan, Headcount what);

    /// <summary>Moves every agent by its cell's drift in the run's state, and takes the census afresh.</summary>
    void Move(in TRun run, in KernelPlan plan, int step);

    /// <summary>Adds each group's lead to its tally.</summary>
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
            run.Write(
                plan.Society.PushesAt + group,
                GroupInfluence<Scalar, float, int>.Push(in run, in plan, group, felt.Spell));
        }

        spell = felt.Spell;
        if (plan.Society.Confidence.IsBounded != 0)
        {
            BinWindows<L, F, I, TRun, TAgents>.Listen(in run, in plan.Society, in agents, in felt);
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
        int groups = plan.Society.Groups;
        for (int group = 0; group < groups; group++)
        {
            run.Record(plan.Society.VotesAt + group, 0);
        }

        run.Record(Tally.Vote, Count(in run, in plan, Headcount.Vote));
        agents.TallyGroups(in run, in plan);
        if (plan.Society.Confidence.IsBounded != 0)
        {
            long pairs = BinWindows<L, F, I, TRun, TAgents>.DoubledPairs(in plan.Society, in agents);
            run.Record(plan.Society.VotesAt + groups, (int)(pairs & (FixedPoint.ShareUnit - 1)));
            run.Record(plan.Society.VotesAt + groups + 1, (int)(pairs >> FixedPoint.ShareBits));
        }
    }
}

/// <summary>Where groups lie among the slots.</summary>
internal static class Slots
{
    /// <summary>The group in whose lines a slot lies. The last one also has those that fill the last tile.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int GroupOf<TTable>(in TTable table, in SocietyConstants society, int slot)
        where TTable : struct, ITable
    {
        int group = table.Whole(society.IndexAt + (slot >> society.IndexShift));
        int last = table.Whole(society.IndexAt + (slot >> society.IndexShift) + 1);
        for (int next = group + 1; next <= last; next++)
        {
            group = First(in table, in society, next) <= slot ? next : group;
        }

        return group;
    }

    [MethodImpl(AggressiveInlining)]
    public static int First<TTable>(in TTable table, in SocietyConstants society, int group)
        where TTable : struct, ITable => table.Whole(society.At(group) + (int)GroupEntry.First);

    /// <summary>The slot after a group's last agent.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int End<TTable>(in TTable table, in SocietyConstants society, int group)
        where TTable : struct, ITable => table.Whole(society.At(group) + (int)GroupEntry.End);
}
