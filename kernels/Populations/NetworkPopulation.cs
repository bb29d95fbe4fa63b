namespace GpuOpinion.Kernels;

/// <summary>The agents of some runs on a network, wherever they are kept.</summary>
internal interface INetworkAgents<I>
    where I : struct
{
    NetworkCensus<I> Census();

    /// <summary>Moves every agent by its ties, and by its group's drift in the runs' state.</summary>
    void Move(int step);
}

/// <summary>
/// Agents on a network, with a run in each lane. The host takes all outcomes but the vote from their opinions.
/// </summary>
internal readonly struct NetworkPopulation<L, F, I, TRun, TAgents>(TAgents agents) : IPopulation<TRun, F, I>
    where L : ILanes<F, I>
    where F : struct
    where I : struct
    where TRun : struct, IRun<F, I>
    where TAgents : INetworkAgents<I>
{
    [MethodImpl(AggressiveInlining)]
    public static void Advance(in TRun run, TAgents agents, in KernelPlan plan, int from, int to)
    {
        var population = new NetworkPopulation<L, F, I, TRun, TAgents>(agents);
        TimeLoop<L, F, I>.Advance(in run, ref population, in plan, from, to);
    }

    public I Poll(in TRun run, in KernelPlan plan, int poll) => agents.Census().Poll;

    public I Count(in TRun run, in KernelPlan plan, Headcount what)
    {
        NetworkCensus<I> census = agents.Census();
        return what == Headcount.Vote ? census.Vote : what == Headcount.Poll ? census.Poll : census.Decided;
    }

    [MethodImpl(AggressiveOptimization)]
    public void Step(in TRun run, in KernelPlan plan, int step, in Felt<F> felt)
    {
        F mean =
            plan.Network.HearsEveryone != 0 ? NetworkRule<L, F, I>.Mean(in plan.Network, agents.Census()) : L.Splat(0f);
        for (int group = 0; group < plan.Society.Groups; group++)
        {
            Drift<F> drift = NetworkRule<L, F, I>.Outside(in run, in plan, group, in felt, mean);
            run.Publish(plan.Society.Agents.DriftsAt + 2 * group, drift.Offset);
            run.Publish(plan.Society.Agents.DriftsAt + 2 * group + 1, drift.Slope);
        }

        agents.Move(step);
    }

    public void Vote(in TRun run, in KernelPlan plan) => run.Record(Tally.Vote, agents.Census().Vote);
}
