using ILGPU;

namespace GpuOpinion.Kernels;

/// <summary>
/// One huge run over the whole device. For each step the host launches <see cref="Prepare"/> on one thread group, and
/// then <see cref="Move"/> on many, once for each segment of the agents. The first uses up the
/// <see cref="WideTotals"/> and leaves drifts, and the second uses those and takes the census afresh.
/// </summary>
internal static class WideKernels
{
    /// <summary>Places the agents of a segment.</summary>
    public static void Start<TReduction>(Buffers buffers, KernelPlan plan, Launch launch)
        where TReduction : struct, IReduction
    {
        var run = new ThreadGroupRun<TReduction>(in buffers, buffers.State, in plan, in launch, 0);
        Segment.Of(in buffers, in launch).Agents.Start(in run, in plan);
    }

    /// <summary>Adds a segment to the census: before the first step, or after a checkpoint.</summary>
    public static void TakeCensus<TReduction>(Buffers buffers, KernelPlan plan, Launch launch)
        where TReduction : struct, IReduction
    {
        var run = new ThreadGroupRun<TReduction>(in buffers, buffers.State, in plan, in launch, 0);
        var own = AtomicCensus.InSharedMemory(in plan.Society);
        Segment.Of(in buffers, in launch).InGroups<TReduction>(in own).TakeCensus(in run, in plan.Society);
        WideTotals.Of(in buffers, in plan).Census.Add(in own);
    }

    /// <summary>Adds a segment to the headcounts: before a poll, a recorded instant or the vote.</summary>
    public static void Count<TReduction>(Buffers buffers, KernelPlan plan, Launch launch)
        where TReduction : struct, IReduction
    {
        var run = new ThreadGroupRun<TReduction>(in buffers, buffers.State, in plan, in launch, 0);
        var segment = Segment.Of(in buffers, in launch);
        var totals = WideTotals.Of(in buffers, in plan);
        for (int what = 0; what < WideTotals.Headcounts; what++)
        {
            int count = run.Sum(segment.Agents.Count((Headcount)what, plan.Polls.Undecided));
            if (Group.IdxX == 0)
            {
                Atomic.Add(ref totals.Counts[what], count);
            }
        }

        if ((launch.FromStep == plan.Steps) & (plan.Society.TalliedGroups > 0))
        {
            segment.InGroups<TReduction>(totals.Census).AddVotes(in run, in plan.Society, totals.Leads);
        }
    }

    /// <summary>Does all of one step but move the agents: polls, listening and any density.</summary>
    public static void Prepare<TListening, TReduction>(Buffers buffers, KernelPlan plan, Launch launch)
        where TListening : struct, IWideListening
        where TReduction : struct, IReduction
    {
        ArrayView<float> state = TListening.FitsSharedMemory ? StateShared.Allocate() : buffers.State;
        var run = new ThreadGroupRun<TReduction>(in buffers, state, in plan, in launch, 0);
        if (TListening.FitsSharedMemory)
        {
            run.Enter(buffers.State, 0, launch.WorkingState, in plan, in launch);
        }

        var totals = WideTotals.Of(in buffers, in plan);
        TListening.Advance(in run, new DistantAgents<TReduction>(totals), in plan, launch.FromStep);
        run.Sync();
        totals.Clear();
        if (TListening.FitsSharedMemory)
        {
            run.Leave(buffers.State, 0, launch.WorkingState);
        }
    }

    /// <summary>Moves the agents of a segment one step, and adds them to the census.</summary>
    public static void Move<TMover, TReduction>(Buffers buffers, KernelPlan plan, Launch launch)
        where TMover : struct, IWideMover
        where TReduction : struct, IReduction
    {
        var run = new ThreadGroupRun<TReduction>(in buffers, buffers.State, in plan, in launch, 0);
        AtomicCensus census = WideTotals.Of(in buffers, in plan).Census;
        TMover.Move(in run, in plan, Segment.Of(in buffers, in launch), launch.FromStep, in census);
    }
}

/// <summary>The part of a wide run's agents that one launch covers, as one of its threads sees it.</summary>
/// <param name="Opinions">Their memory.</param>
/// <param name="FirstSlot">Where it begins in the run.</param>
/// <param name="Threads">How many share it.</param>
internal readonly record struct Segment(ArrayView<float> Opinions, int FirstSlot, int Threads)
{
    public ThreadAgents Agents => new(Opinions, Grid.GlobalIndex.X, Threads, FirstSlot, swapsRows: false);

    public static Segment Of(in Buffers buffers, in Launch launch) =>
        new(buffers.Opinions, launch.FirstAgent, launch.ThreadGroups * Group.DimX);

    public ThreadSociety<TReduction> InGroups<TReduction>(in AtomicCensus census)
        where TReduction : struct, IReduction =>
        new(Opinions, Grid.GlobalIndex.X, Threads, FirstSlot, swapsRows: false, census);
}
