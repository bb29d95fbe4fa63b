using ILGPU;

namespace GpuOpinion.Kernels;

/// <summary>
/// Many small runs with groups or a confidence bound, a thread group for each. Shared memory holds the census, and the
/// opinions behind it if they fit; the drifts stay in global memory.
/// </summary>
internal static class SocietyKernel
{
    public static void Advance<TIncrements, TSize, TReduction>(Buffers buffers, KernelPlan plan, Launch launch)
        where TIncrements : struct, IIncrements
        where TSize : struct, ISharedSize
        where TReduction : struct, IReduction
    {
        ArrayView<float> shared = TSize.Allocate();
        int inBatch = Grid.IdxX;
        ArrayView<float> state = buffers.State.SubView(inBatch * launch.KeptState, launch.KeptState);
        var run = new ThreadGroupRun<TReduction>(in buffers, state, in plan, in launch, inBatch);
        ArrayView<float> global = buffers.Opinions.SubView(inBatch * launch.Agents, launch.Agents);
        if (launch.FromStep == 0)
        {
            new ThreadAgents(global, run.First, run.Stride, 0, swapsRows: false).Start(in run, in plan);
        }

        ArrayView<float> opinions = TSize.HoldsOpinions ? shared.SubView(launch.OpinionsAt, launch.Agents) : global;
        for (int k = run.First; TSize.HoldsOpinions && k < launch.Agents; k += run.Stride)
        {
            opinions[ThreadAgents.SharedIndex<TIncrements, Unguided>(k)] = global[k];
        }

        var census = new AtomicCensus(shared.Cast<int>(), in plan.Society);
        bool swapsRows = TSize.HoldsOpinions && TIncrements.Columns < WarpReduction.Lanes;
        var lane = WarpLane.Of<TIncrements, TReduction>(in run, in plan, run.First);
        var agents = new Agents<TIncrements, TReduction>(opinions, swapsRows, lane, census);
        census.Clear();
        agents.Own.TakeCensus(in run, in plan.Society);
        run.Sync();
        AgentSociety<Scalar, float, int, ThreadGroupRun<TReduction>, Agents<TIncrements, TReduction>>.Advance(
            in run, in agents, in plan, launch.FromStep, launch.ToStep);
        for (int k = run.First; TSize.HoldsOpinions && k < launch.Agents; k += run.Stride)
        {
            global[k] = opinions[ThreadAgents.SharedIndex<TIncrements, Unguided>(k)];
        }
    }

    private readonly struct Agents<TIncrements, TReduction>(
        ArrayView<float> opinions, bool swapsRows, WarpLane lane, AtomicCensus census)
        : IGroupedAgents<ThreadGroupRun<TReduction>>
        where TIncrements : struct, IIncrements
        where TReduction : struct, IReduction
    {
        public ThreadSociety<TReduction> Own => new(opinions, Group.IdxX, Group.DimX, 0, swapsRows, census);

        public long Sum(int bucket) => census.Sum(bucket);

        public int Count(int bucket) => census.Count(bucket);

        public void Accumulate(int buckets) => census.Accumulate(buckets);

        public int Count(in ThreadGroupRun<TReduction> run, in KernelPlan plan, Headcount what)
        {
            var own = new ThreadAgents(opinions, run.First, run.Stride, 0, swapsRows: false);
            return run.Sum(own.Count(what, plan.Polls.Undecided));
        }

        public void Move(in ThreadGroupRun<TReduction> run, in KernelPlan plan, int step)
        {
            census.Clear();
            Own.Move<TIncrements>(in run, in plan, in lane, step);
            run.Sync();
        }

        public void TallyGroups(in ThreadGroupRun<TReduction> run, in KernelPlan plan)
        {
            ArrayView<int> leads = run.Tallies.SubView(plan.Society.VotesAt);
            for (int group = run.First; group < plan.Society.TalliedGroups; group += run.Members)
            {
                leads[group] = 0;
            }

            run.Sync();
            Own.AddVotes(in run, in plan.Society, leads);
        }
    }
}
