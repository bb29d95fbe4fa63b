using ILGPU;

namespace GpuOpinion.Kernels;

/// <summary>
/// One huge run with groups or a confidence bound, in launches as for <see cref="WideKernels"/>. Each thread group
/// takes a census in shared memory and adds it to the device's, which <see cref="Prepare"/> uses up and clears.
/// </summary>
internal static class WideSocietyKernels
{
    /// <summary>Adds a segment to the census: before the first step, or after a checkpoint.</summary>
    public static void TakeCensus<TReduction>(Buffers buffers, KernelPlan plan, Launch launch)
        where TReduction : struct, IReduction
    {
        var run = new ThreadGroupRun<TReduction>(in buffers, buffers.State, in plan, in launch, 0);
        AtomicCensus own = EmptyCensus(in plan);
        Segment<TReduction>(in buffers, in launch, in own).TakeCensus(in run, in plan.Society);
        WholeCensus(in buffers, in plan).Add(in own);
    }

    /// <summary>Does all of one step but move the agents: polls, and the drift of each cell.</summary>
    public static void Prepare<TReduction>(Buffers buffers, KernelPlan plan, Launch launch)
        where TReduction : struct, IReduction
    {
        var run = new ThreadGroupRun<TReduction>(in buffers, buffers.State, in plan, in launch, 0);
        var agents =
            new DistantAgents<TReduction>(buffers.Partials, launch.ThreadGroups, WholeCensus(in buffers, in plan));
        AgentSociety<Scalar, float, int, ThreadGroupRun<TReduction>, DistantAgents<TReduction>>.Advance(
            in run, in agents, in plan, launch.FromStep, launch.ToStep);
    }

    /// <summary>Moves the agents of a segment one step, and adds them to the census.</summary>
    public static void Move<TIncrements, TReduction>(Buffers buffers, KernelPlan plan, Launch launch)
        where TIncrements : struct, IIncrements
        where TReduction : struct, IReduction
    {
        var run = new ThreadGroupRun<TReduction>(in buffers, buffers.State, in plan, in launch, 0);
        AtomicCensus own = EmptyCensus(in plan);
        Segment<TReduction>(in buffers, in launch, in own).Move<TIncrements>(in run, in plan, launch.FromStep);
        WholeCensus(in buffers, in plan).Add(in own);
    }

    /// <summary>Adds a segment's votes to their groups' tallies, after the last <see cref="Prepare"/>.</summary>
    public static void TallyGroups<TReduction>(Buffers buffers, KernelPlan plan, Launch launch)
        where TReduction : struct, IReduction
    {
        var run = new ThreadGroupRun<TReduction>(in buffers, buffers.State, in plan, in launch, 0);
        Segment<TReduction>(in buffers, in launch, WholeCensus(in buffers, in plan))
            .TallyGroups(in run, in plan.Society);
    }

    private static AtomicCensus WholeCensus(in Buffers buffers, in KernelPlan plan) =>
        new(buffers.Census, Census.Cells(in plan.Society));

    private static AtomicCensus EmptyCensus(in KernelPlan plan)
    {
        var census = new AtomicCensus(StateShared.Allocate().Cast<int>(), Census.Cells(in plan.Society));
        census.Clear();
        return census;
    }

    private static ThreadSociety<TReduction> Segment<TReduction>(
        in Buffers buffers, in Launch launch, in AtomicCensus census)
        where TReduction : struct, IReduction =>
        new(buffers.Opinions, Grid.GlobalIndex.X, launch.ThreadGroups * Group.DimX, launch.FirstAgent, census);

    /// <summary>Agents that other launches count and move.</summary>
    private readonly struct DistantAgents<TReduction>(ArrayView<long> partials, int threadGroups, AtomicCensus census)
        : IGroupedAgents<ThreadGroupRun<TReduction>>
        where TReduction : struct, IReduction
    {
        public long Sum(int cell) => census.Sum(cell);

        public int Count(int cell) => census.Count(cell);

        public void Accumulate(int cells) => census.Accumulate(cells);

        public int Count(in ThreadGroupRun<TReduction> run, in KernelPlan plan, Headcount what) =>
            (int)WideKernels.Total(in run, partials, threadGroups, (int)what);

        public void Move(in ThreadGroupRun<TReduction> run, in KernelPlan plan, int step) => census.Clear();

        public void TallyGroups(in ThreadGroupRun<TReduction> run, in KernelPlan plan)
        {
            // The next launch does.
        }
    }
}
