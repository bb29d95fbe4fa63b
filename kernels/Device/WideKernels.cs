using ILGPU;

namespace GpuOpinion.Kernels;

/// <summary>
/// One huge run over the whole device. For each step the host launches <see cref="Conduct"/> on one group, and then
/// <see cref="Move"/> on many, once for each segment of the agents. Each group keeps sums of its own, so nothing is atomic:
/// the launch for the first segment sets them, and the later ones add to them.
/// </summary>
internal static class WideKernels
{
    /// <summary>A group's totals: the sum of opinions, the lead in a poll, and the lead in the vote.</summary>
    public const int Totals = 3;

    /// <summary>The floats behind the working state in which <see cref="Conduct"/> leaves the step's drift.</summary>
    public const int DriftFloats = 2;

    private const int SumTotal = 0;
    private const int PollTotal = 1;
    private const int VoteTotal = 2;

    /// <summary>Places the agents of a segment.</summary>
    public static void Start<TReduction>(
        ArrayView<float> table, ArrayView<float> state, ArrayView<float> opinions, ArrayView<int> tallies, ArrayView<long> partials, KernelPlan plan, Launch launch)
        where TReduction : struct, IReduction =>
        Segment(opinions, in launch).Start(GroupTeam<TReduction>.Create(table, state, tallies, 0), in plan, launch.FirstRun);

    /// <summary>Takes all three totals of a segment: before the first step, a poll or the vote.</summary>
    public static void Count<TReduction>(
        ArrayView<float> table, ArrayView<float> state, ArrayView<float> opinions, ArrayView<int> tallies, ArrayView<long> partials, KernelPlan plan, Launch launch)
        where TReduction : struct, IReduction
    {
        var team = GroupTeam<TReduction>.Create(table, state, tallies, 0);
        ThreadAgents agents = Segment(opinions, in launch);
        Keep(partials, in launch, SumTotal, team.WideSum(agents.Sum()));
        Keep(partials, in launch, PollTotal, team.Sum(agents.Lead(plan.Polls.Undecided)));
        Keep(partials, in launch, VoteTotal, team.Sum(agents.Lead(0f)));
    }

    /// <summary>Does all of one step but move the agents: polls, the mean field and the density.</summary>
    public static void Conduct<TReduction>(
        ArrayView<float> table, ArrayView<float> state, ArrayView<float> opinions, ArrayView<int> tallies, ArrayView<long> partials, KernelPlan plan, Launch launch)
        where TReduction : struct, IReduction
    {
        var team = GroupTeam<TReduction>.Create(table, SharedMemory.Allocate<float>(MediumShared.Floats), tallies, 0);
        team.Enter(state, 0, in plan, in launch);
        var crowd = new DistantCrowd<TReduction>(team, partials, launch.Groups, state, launch.WorkingState);
        Realization<Scalar, float, int>.Advance(in team, in crowd, in plan, launch.FromStep, launch.ToStep);
        team.Sync();
        team.Leave(state, 0, launch.WorkingState);
    }

    /// <summary>Moves the agents of a segment one step.</summary>
    public static void Move<TModel, TPropensity, TReduction>(
        ArrayView<float> table, ArrayView<float> state, ArrayView<float> opinions, ArrayView<int> tallies, ArrayView<long> partials, KernelPlan plan, Launch launch)
        where TModel : struct, IAgentModel
        where TPropensity : struct, IPropensity
        where TReduction : struct, IReduction
    {
        var team = GroupTeam<TReduction>.Create(table, state, tallies, 0);
        var drift = new Drift<float>(state[launch.WorkingState], state[launch.WorkingState + 1]);
        RoundKeys<int> keys = Philox<Scalar, float, int>.Keys(plan.SeedLow, plan.SeedHigh);
        long sum = Segment(opinions, in launch).Move<TModel, TPropensity, GroupTeam<TReduction>>(in team, in plan, in keys, launch.FirstRun, launch.FromStep, in drift);
        Keep(partials, in launch, SumTotal, team.WideSum(sum));
    }

    private static ThreadAgents Segment(ArrayView<float> opinions, in Launch launch) =>
        new(opinions, 0, Grid.GlobalIndex.X, launch.Groups * Group.DimX, launch.FirstAgent, launch.Agents);

    private static void Keep(ArrayView<long> partials, in Launch launch, int total, long value)
    {
        if (Group.IdxX == 0)
        {
            int at = (total * launch.Groups) + Grid.IdxX;
            partials[at] = launch.FirstAgent > 0 ? partials[at] + value : value;
        }
    }

    /// <summary>Agents that other launches count and move.</summary>
    private readonly struct DistantCrowd<TReduction>(GroupTeam<TReduction> team, ArrayView<long> partials, int groups, ArrayView<float> state, int driftAt) : ICrowd
        where TReduction : struct, IReduction
    {
        public long Sum() => Total(SumTotal);

        public int Lead(float threshold) => (int)Total(threshold > 0f ? PollTotal : VoteTotal);

        /// <summary>Leaves the drift for the next launch. A launch covers one step, so the sum that this returns is never used.</summary>
        public long Move(int step, Drift<float> drift)
        {
            if (Group.IdxX == 0)
            {
                state[driftAt] = drift.Offset;
                state[driftAt + 1] = drift.Slope;
            }

            return 0;
        }

        private long Total(int total)
        {
            long sum = 0;
            for (int group = team.First; group < groups; group += team.Stride)
            {
                sum += partials[(total * groups) + group];
            }

            return team.WideSum(sum);
        }
    }
}
