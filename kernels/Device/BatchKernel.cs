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
        ArrayView<float> shared = SharedMemory.Allocate<float>(TSize.Floats);
        int slot = Grid.IdxX;
        int opinionsAt = slot * launch.Agents;
        var run = new ThreadGroupRun<TReduction>(in buffers, shared, launch.FirstRun + slot, slot * plan.Tallies);
        var far = new ThreadAgents(buffers.Opinions, opinionsAt, run.First, run.Stride, 0, launch.Agents);
        var near = new ThreadAgents(shared, launch.WorkingState, run.First, run.Stride, 0, launch.Agents);
        int nearAgents = launch.SharedOpinions * launch.Agents;
        if (launch.FromStep == 0)
        {
            far.Start(in run, in plan);
        }

        for (int k = run.First; k < nearAgents; k += run.Stride)
        {
            shared[launch.WorkingState + k] = buffers.Opinions[opinionsAt + k];
        }

        run.Enter(buffers.State, slot * launch.KeptState, in plan, in launch);
        RoundKeys<int> keys = Philox<Scalar, float, int>.Keys(plan.SeedLow, plan.SeedHigh);
        var agents = new Agents<TIncrements, TGuidance, TPropensity, TReduction>(
            run, near, far, launch.SharedOpinions, plan, keys);
        agents.Advance(launch.FromStep, launch.ToStep);
        run.Leave(buffers.State, slot * launch.KeptState, launch.KeptState);
        for (int k = run.First; k < nearAgents; k += run.Stride)
        {
            buffers.Opinions[opinionsAt + k] = shared[launch.WorkingState + k];
        }
    }

    /// <summary>
    /// Shared and global memory get code of their own, because one pointer cannot name both in OpenCL C.
    /// </summary>
    private readonly struct Agents<TIncrements, TGuidance, TPropensity, TReduction>(
        ThreadGroupRun<TReduction> run,
        ThreadAgents near,
        ThreadAgents far,
        int isNear,
        KernelPlan plan,
        RoundKeys<int> keys) : IAgents
        where TIncrements : struct, IIncrements
        where TGuidance : struct, IGuidance
        where TPropensity : struct, IPropensity
        where TReduction : struct, IReduction
    {
        public void Advance(int from, int to) => AgentPopulation<
            Scalar, float, int, ThreadGroupRun<TReduction>, Agents<TIncrements, TGuidance, TPropensity, TReduction>>
            .Advance(in run, in this, in plan, from, to);

        public long Sum() => run.WideSum(isNear != 0 ? near.Sum() : far.Sum());

        public int Lead(float threshold) => run.Sum(isNear != 0 ? near.Lead(threshold) : far.Lead(threshold));

        public long Move(int step, Drift<float> drift) =>
            run.WideSum(isNear != 0 ? Move(in near, step, in drift) : Move(in far, step, in drift));

        private long Move(in ThreadAgents agents, int step, in Drift<float> drift) =>
            agents.Move<TIncrements, TGuidance, TPropensity, ThreadGroupRun<TReduction>>(
                in run, in plan, in keys, step, in drift);
    }
}
