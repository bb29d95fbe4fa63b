using ILGPU;

namespace GpuOpinion.Kernels;

/// <summary>The population that turns a wide run's totals into drifts.</summary>
internal interface IWideListening
{
    /// <summary>Whether its state always fits <see cref="StateShared"/>.</summary>
    static abstract bool FitsSharedMemory { get; }

    static abstract void Advance<TReduction>(
        in ThreadGroupRun<TReduction> run, in DistantAgents<TReduction> agents, in KernelPlan plan, int step)
        where TReduction : struct, IReduction;
}

/// <summary>How a thread moves its share of a segment by those drifts, and adds it to the run's census.</summary>
internal interface IWideMover
{
    static abstract void Move<TReduction>(
        in ThreadGroupRun<TReduction> run, in KernelPlan plan, in Segment segment, int step, in AtomicCensus census)
        where TReduction : struct, IReduction;
}

/// <summary>All listen to all, perhaps beside a density.</summary>
internal readonly struct PlainListening : IWideListening
{
    public static bool FitsSharedMemory => true;

    public static void Advance<TReduction>(
        in ThreadGroupRun<TReduction> run, in DistantAgents<TReduction> agents, in KernelPlan plan, int step)
        where TReduction : struct, IReduction =>
        AgentPopulation<
            Scalar, float, int,
            ThreadGroupRun<TReduction>,
            DistantAgents<TReduction>,
            Density<Scalar, float, int, ThreadGroupRun<TReduction>>>
            .Advance(in run, in agents, default, in plan, step, step + 1);
}

/// <summary>Agents listen by group, or within a confidence bound.</summary>
internal readonly struct SocietyListening : IWideListening
{
    public static bool FitsSharedMemory => false;

    public static void Advance<TReduction>(
        in ThreadGroupRun<TReduction> run, in DistantAgents<TReduction> agents, in KernelPlan plan, int step)
        where TReduction : struct, IReduction =>
        AgentSociety<Scalar, float, int, ThreadGroupRun<TReduction>, DistantAgents<TReduction>>
            .Advance(in run, in agents, in plan, step, step + 1);
}

/// <summary>The plain agents' fast path: one drift, and one sum for each thread group.</summary>
internal readonly struct PlainMover<TIncrements, TGuidance, TPropensity> : IWideMover
    where TIncrements : struct, IIncrements
    where TGuidance : struct, IGuidance
    where TPropensity : struct, IPropensity
{
    public static void Move<TReduction>(
        in ThreadGroupRun<TReduction> run, in KernelPlan plan, in Segment segment, int step, in AtomicCensus census)
        where TReduction : struct, IReduction
    {
        int driftAt = plan.Society.Agents.DriftsAt;
        var drift = new Drift<float>(run.Read(driftAt), run.Read(driftAt + 1));
        var lane = WarpLane.Of<TIncrements, TReduction>(in run, in plan, Grid.GlobalIndex.X);
        long own = segment.Agents.Move<TIncrements, TGuidance, TPropensity, TReduction>(
            in run, in plan, in lane, step, in drift);
        long sum = run.WideSum(own);
        if (Group.IdxX == 0)
        {
            // Threads add up w − 1, so one of them makes up for all the agents.
            int agents = (Grid.IdxX == 0) & (segment.FirstSlot == 0) ? plan.Agents.Count : 0;
            census.Add(0, sum + (long)agents * FixedPoint.OpinionUnit, count: 0);
        }
    }
}

/// <summary>A drift for each bucket, and a census for each thread group.</summary>
internal readonly struct SocietyMover<TIncrements> : IWideMover
    where TIncrements : struct, IIncrements
{
    public static void Move<TReduction>(
        in ThreadGroupRun<TReduction> run, in KernelPlan plan, in Segment segment, int step, in AtomicCensus census)
        where TReduction : struct, IReduction
    {
        var own = AtomicCensus.InSharedMemory(in plan.Society);
        var lane = WarpLane.Of<TIncrements, TReduction>(in run, in plan, Grid.GlobalIndex.X);
        segment.InGroups<TReduction>(in own).Move<TIncrements>(in run, in plan, in lane, step);
        census.Add(in own);
    }
}
