using ILGPU;

namespace GpuOpinion.Kernels;

/// <summary>Many small runs: a group takes one run through many steps, without a word to the host.</summary>
internal static class GroupKernel
{
    public static void Advance<TModel, TPropensity, TSize, TReduction>(
        ArrayView<float> table, ArrayView<float> state, ArrayView<float> opinions, ArrayView<int> tallies, ArrayView<long> partials, KernelPlan plan, Launch launch)
        where TModel : struct, IAgentModel
        where TPropensity : struct, IPropensity
        where TSize : struct, ISharedSize
        where TReduction : struct, IReduction
    {
        ArrayView<float> shared = SharedMemory.Allocate<float>(TSize.Floats);
        int slot = Grid.IdxX, run = launch.FirstRun + slot, opinionsAt = slot * launch.Agents;
        var team = GroupTeam<TReduction>.Create(table, shared, tallies, slot * (Tally.FirstPoll + plan.Polls.Count));
        var far = new ThreadAgents(opinions, opinionsAt, team.First, team.Stride, 0, launch.Agents);
        var near = new ThreadAgents(shared, launch.WorkingState, team.First, team.Stride, 0, launch.Agents);
        int nearAgents = launch.SharedOpinions * launch.Agents;
        if (launch.FromStep == 0)
        {
            far.Start(in team, in plan, run);
        }

        for (int k = team.First; k < nearAgents; k += team.Stride)
        {
            shared[launch.WorkingState + k] = opinions[opinionsAt + k];
        }

        team.Enter(state, slot * launch.KeptState, in plan, in launch);
        RoundKeys<int> keys = Philox<Scalar, float, int>.Keys(plan.SeedLow, plan.SeedHigh);
        var crowd = new Crowd<TModel, TPropensity, TReduction>(team, near, far, launch.SharedOpinions, plan, keys, run);
        Realization<Scalar, float, int>.Advance(in team, in crowd, in plan, launch.FromStep, launch.ToStep);
        team.Leave(state, slot * launch.KeptState, launch.KeptState);
        for (int k = team.First; k < nearAgents; k += team.Stride)
        {
            opinions[opinionsAt + k] = shared[launch.WorkingState + k];
        }
    }

    /// <summary>A group's agents. Shared and global memory get code of their own, because one pointer cannot name both in OpenCL C.</summary>
    private readonly struct Crowd<TModel, TPropensity, TReduction>(
        GroupTeam<TReduction> team, ThreadAgents near, ThreadAgents far, int isNear, KernelPlan plan, RoundKeys<int> keys, int run) : ICrowd
        where TModel : struct, IAgentModel
        where TPropensity : struct, IPropensity
        where TReduction : struct, IReduction
    {
        public long Sum() => team.WideSum(isNear != 0 ? near.Sum() : far.Sum());

        public int Lead(float threshold) => team.Sum(isNear != 0 ? near.Lead(threshold) : far.Lead(threshold));

        public long Move(int step, Drift<float> drift) => team.WideSum(isNear != 0
            ? near.Move<TModel, TPropensity, GroupTeam<TReduction>>(in team, in plan, in keys, run, step, in drift)
            : far.Move<TModel, TPropensity, GroupTeam<TReduction>>(in team, in plan, in keys, run, step, in drift));
    }
}
