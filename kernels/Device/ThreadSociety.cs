using ILGPU;

namespace GpuOpinion.Kernels;

/// <summary>One thread's share of a stretch of agents in groups. It adds them to its thread group's census.</summary>
/// <param name="opinions">The memory.</param>
/// <param name="thread">This thread's number among those that share the stretch.</param>
/// <param name="threads">How many they are.</param>
/// <param name="firstSlot">Where the stretch begins, at the start of a tile.</param>
/// <param name="swapsRows">Whether they lie as <see cref="ThreadAgents.SharedIndex"/> has Gaussian tiles.</param>
/// <param name="census">The census.</param>
internal readonly struct ThreadSociety<TReduction>(
    ArrayView<float> opinions, int thread, int threads, int firstSlot, bool swapsRows, AtomicCensus census)
    where TReduction : struct, IReduction
{
    public void TakeCensus(in ThreadGroupRun<TReduction> run, in SocietyConstants society)
    {
        var pending = default(PendingSum);
        for (int k = thread; k < opinions.IntLength; k += threads)
        {
            int group = Slots.GroupOf(in run, in society, firstSlot + k);
            if (firstSlot + k < Slots.End(in run, in society, group))
            {
                float w = Opinion(k);
                pending.TurnTo(Census.Bucket(in society.Agents.Strips, group, w), in census);
                pending.MakeRoom(1, in census);
                pending.Add(w);
            }
        }

        pending.Flush(in census);
    }

    /// <summary>Adds its agents' votes to their groups' leads.</summary>
    public void AddVotes(in ThreadGroupRun<TReduction> run, in SocietyConstants society, ArrayView<int> leads)
    {
        int current = 0;
        int lead = 0;
        for (int k = thread; k < opinions.IntLength; k += threads)
        {
            int group = Slots.GroupOf(in run, in society, firstSlot + k);
            if (group != current)
            {
                Atomic.Add(ref leads[current], lead);
                current = group;
                lead = 0;
            }

            int side = AgentRule<Scalar, float, int>.Side(Opinion(k), Headcount.Vote, 0f);
            lead += firstSlot + k < Slots.End(in run, in society, group) ? side : 0;
        }

        Atomic.Add(ref leads[current], lead);
    }

    /// <summary>Moves its agents one step.</summary>
    public void Move<TIncrements>(in ThreadGroupRun<TReduction> run, in KernelPlan plan, in WarpLane lane, int step)
        where TIncrements : struct, IIncrements
    {
        // The paper's agents in groups get code of their own, which spares each of them four branches.
        AgentSocietyConstants agents = plan.Society.Agents;
        if ((plan.Society.IsBounded == 0) & (agents.DampsDrift != 0) & (plan.Agents.Delta == 1f))
        {
            var usual = new AgentLaws(IsBounded: 0, DampsDrift: 1, DampsNoise: 1, Delta: 1f);
            Walk<TIncrements>(usual).Move(in run, in plan, in lane, threads, step);
        }
        else
        {
            var laws = new AgentLaws(plan.Society.IsBounded, agents.DampsDrift, agents.DampsNoise, plan.Agents.Delta);
            Walk<TIncrements>(laws).Move(in run, in plan, in lane, threads, step);
        }
    }

    private GroupWalk<TIncrements, TReduction> Walk<TIncrements>(AgentLaws laws)
        where TIncrements : struct, IIncrements => new(opinions, firstSlot, swapsRows, census, laws);

    private float Opinion(int k) => opinions[swapsRows ? ThreadAgents.SharedIndex<GaussianIncrements, Unguided>(k) : k];
}
