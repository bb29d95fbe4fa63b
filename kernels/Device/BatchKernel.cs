using ILGPU;

namespace GpuOpinion.Kernels;

/// <summary>Many small runs: a thread group takes one run through many steps, without a word to the host.</summary>
internal static class BatchKernel
{
    public static void Advance<TIncrements, TGuidance, TPropensity, TSize, TReduction>(
        Buffers buffers, KernelPlan plan, Launch launch)
        where TIncrements : struct, IIncrements
        where TGuidance : struct, IGuidance
        where TPropensity : struct, IPropensity
        where TSize : struct, ISharedSize
        where TReduction : struct, IReduction
    {
        ArrayView<float> shared = TSize.Allocate();
        int inBatch = Grid.IdxX;
        var run = new ThreadGroupRun<TReduction>(in buffers, shared, in plan, in launch, inBatch);
        ArrayView<float> global = buffers.Opinions.SubView(inBatch * launch.Agents, launch.Agents);
        if (launch.FromStep == 0)
        {
            new ThreadAgents(global, run.First, run.Stride, 0, swapsRows: false).Start(in run, in plan);
        }

        ArrayView<float> opinions = TSize.HoldsOpinions ? shared.SubView(launch.OpinionsAt, launch.Agents) : global;
        for (int k = run.First; TSize.HoldsOpinions && k < launch.Agents; k += run.Stride)
        {
            opinions[ThreadAgents.SharedIndex<TIncrements, TGuidance>(k)] = global[k];
        }

        run.Enter(buffers.State, inBatch * launch.KeptState, launch.OpinionsAt, in plan, in launch);
        var own = new ThreadAgents(opinions, run.First, run.Stride, 0, swapsRows: TSize.HoldsOpinions);
        var lane = WarpLane.Of<TIncrements, TReduction>(in run, in plan, run.First);
        var agents = new Agents<TIncrements, TGuidance, TPropensity, TReduction>(own, lane);
        var density = new WarpDensity<TGuidance, TReduction>(in run, in plan.Nodes);
        AgentPopulation<
            Scalar, float, int,
            ThreadGroupRun<TReduction>,
            Agents<TIncrements, TGuidance, TPropensity, TReduction>,
            WarpDensity<TGuidance, TReduction>>
            .Advance(in run, in agents, in density, in plan, launch.FromStep, launch.ToStep);
        run.Leave(buffers.State, inBatch * launch.KeptState, launch.KeptState);
        for (int k = run.First; TSize.HoldsOpinions && k < launch.Agents; k += run.Stride)
        {
            global[k] = opinions[ThreadAgents.SharedIndex<TIncrements, TGuidance>(k)];
        }
    }

    private readonly struct Agents<TIncrements, TGuidance, TPropensity, TReduction>(
        ThreadAgents own, WarpLane lane) : IAgents<ThreadGroupRun<TReduction>>
        where TIncrements : struct, IIncrements
        where TGuidance : struct, IGuidance
        where TPropensity : struct, IPropensity
        where TReduction : struct, IReduction
    {
        public long Sum(in ThreadGroupRun<TReduction> run, in KernelPlan plan) =>
            run.WideSum(own.Sum(), ones: plan.Agents.Count);

        public int Count(in ThreadGroupRun<TReduction> run, in KernelPlan plan, Headcount what) =>
            run.Sum(own.Count(what, plan.Polls.Undecided));

        public long Move(in ThreadGroupRun<TReduction> run, in KernelPlan plan, int step, Drift<float> drift)
        {
            long part = own.Move<TIncrements, TGuidance, TPropensity, TReduction>(
                in run, in plan, in lane, step, in drift);
            return run.WideSum(part, ones: plan.Agents.Count);
        }
    }
}
