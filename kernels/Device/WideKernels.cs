using ILGPU;

namespace GpuOpinion.Kernels;

/// <summary>
/// One huge run over the whole device. For each step the host launches <see cref="Prepare"/> on one thread group, and
/// then <see cref="Move"/> on many, once for each segment of the agents. Each thread group keeps sums of its own, so
/// nothing is atomic: the launch for the first segment sets them, and the later ones add to them.
/// </summary>
internal static class WideKernels
{
    /// <summary>A thread group's totals: each <see cref="Headcount"/>, and then the sum of w − 1.</summary>
    public const int Totals = SumTotal + 1;

    /// <summary>The floats behind the working state in which <see cref="Prepare"/> leaves the step's drift.</summary>
    public const int DriftFloats = 2;

    private const int SumTotal = (int)Headcount.Decided + 1;

    /// <summary>Places the agents of a segment.</summary>
    public static void Start<TReduction>(Buffers buffers, KernelPlan plan, Launch launch)
        where TReduction : struct, IReduction
    {
        var run = new ThreadGroupRun<TReduction>(in buffers, buffers.State, in plan, in launch, 0);
        Segment(in buffers, in launch).Start(in run, in plan);
    }

    /// <summary>
    /// Takes all the totals of a segment: before the first step, a poll, a recorded instant or the vote.
    /// </summary>
    public static void Count<TReduction>(Buffers buffers, KernelPlan plan, Launch launch)
        where TReduction : struct, IReduction
    {
        var run = new ThreadGroupRun<TReduction>(in buffers, buffers.State, in plan, in launch, 0);
        ThreadAgents agents = Segment(in buffers, in launch);
        Keep(in buffers, in launch, SumTotal, run.WideSum(agents.Sum()));
        for (int what = 0; what < SumTotal; what++)
        {
            Keep(in buffers, in launch, what, run.Sum(agents.Count((Headcount)what, plan.Polls.Undecided)));
        }
    }

    /// <summary>Does all of one step but move the agents: polls, the mean field and the density.</summary>
    public static void Prepare<TReduction>(Buffers buffers, KernelPlan plan, Launch launch)
        where TReduction : struct, IReduction
    {
        ArrayView<float> shared = StateShared.Allocate();
        var run = new ThreadGroupRun<TReduction>(in buffers, shared, in plan, in launch, 0);
        run.Enter(buffers.State, 0, in plan, in launch);
        var agents = new DistantAgents<TReduction>(
            buffers.Partials, launch.ThreadGroups, buffers.State.SubView(launch.WorkingState));
        AgentPopulation<Scalar, float, int, ThreadGroupRun<TReduction>, DistantAgents<TReduction>>.Advance(
            in run, in agents, in plan, launch.FromStep, launch.ToStep);
        run.Sync();
        run.Leave(buffers.State, 0, launch.WorkingState);
    }

    /// <summary>Moves the agents of a segment one step.</summary>
    public static void Move<TIncrements, TGuidance, TPropensity, TReduction>(
        Buffers buffers, KernelPlan plan, Launch launch)
        where TIncrements : struct, IIncrements
        where TGuidance : struct, IGuidance
        where TPropensity : struct, IPropensity
        where TReduction : struct, IReduction
    {
        var run = new ThreadGroupRun<TReduction>(in buffers, buffers.State, in plan, in launch, 0);
        var drift = new Drift<float>(buffers.State[launch.WorkingState], buffers.State[launch.WorkingState + 1]);
        RoundKeys<int> keys = Philox<Scalar, float, int>.Keys(plan.SeedLow, plan.SeedHigh);
        long sum = Segment(in buffers, in launch).Move<TIncrements, TGuidance, TPropensity, TReduction>(
            in run, in plan, in keys, launch.FromStep, in drift);
        Keep(in buffers, in launch, SumTotal, run.WideSum(sum));
    }

    /// <summary>One of the <see cref="Totals"/>, over all thread groups.</summary>
    public static long Total<TReduction>(
        in ThreadGroupRun<TReduction> run, ArrayView<long> partials, int threadGroups, int total)
        where TReduction : struct, IReduction
    {
        long sum = 0;
        for (int group = run.First; group < threadGroups; group += run.Stride)
        {
            sum += partials[total * threadGroups + group];
        }

        return run.WideSum(sum);
    }

    private static ThreadAgents Segment(in Buffers buffers, in Launch launch) =>
        new(
            buffers.Opinions,
            Grid.GlobalIndex.X,
            launch.ThreadGroups * Group.DimX,
            launch.FirstAgent,
            swapsRows: false);

    private static void Keep(in Buffers buffers, in Launch launch, int total, long value)
    {
        if (Group.IdxX == 0)
        {
            int at = total * launch.ThreadGroups + Grid.IdxX;
            buffers.Partials[at] = launch.FirstAgent > 0 ? buffers.Partials[at] + value : value;
        }
    }

    /// <summary>Agents that other launches count and move.</summary>
    private readonly struct DistantAgents<TReduction>(ArrayView<long> partials, int threadGroups, ArrayView<float> next)
        : IAgents<ThreadGroupRun<TReduction>>
        where TReduction : struct, IReduction
    {
        public long Sum(in ThreadGroupRun<TReduction> run, in KernelPlan plan) =>
            ThreadAgents.Total(in plan, Total(in run, partials, threadGroups, SumTotal));

        public int Count(in ThreadGroupRun<TReduction> run, in KernelPlan plan, Headcount what) =>
            (int)Total(in run, partials, threadGroups, (int)what);

        /// <summary>Leaves the drift for the next launch. A launch covers one step, so its sum is never used.</summary>
        public long Move(in ThreadGroupRun<TReduction> run, in KernelPlan plan, int step, Drift<float> drift)
        {
            if (Group.IdxX == 0)
            {
                next[0] = drift.Offset;
                next[1] = drift.Slope;
            }

            return 0;
        }

    }
}
