namespace GpuOpinion.Kernels;

/// <summary>
/// The agents of one run, wherever they are kept. Counts include the padding of <see cref="Tiles"/>.
/// </summary>
internal interface IAgents<TRun>
    where TRun : struct
{
    /// <summary>The sum of opinions, in <see cref="FixedPoint.OpinionUnit"/>.</summary>
    long Sum(in TRun run, in KernelPlan plan);

    int Count(in TRun run, in KernelPlan plan, Headcount what);

    /// <summary>Moves every agent one step, and returns the new <see cref="Sum"/>.</summary>
    long Move(in TRun run, in KernelPlan plan, int step, Drift<float> drift);
}

/// <summary>Agents who all listen to one another, perhaps beside a density.</summary>
internal struct AgentPopulation<L, F, I, TRun, TAgents, TDensity> : IPopulation<TRun, float, int>
    where L : ILanes<F, I>
    where F : struct
    where I : struct
    where TRun : struct, ISharedRun<F, I>
    where TAgents : struct, IAgents<TRun>
    where TDensity : struct, IDensity<TRun>
{
    private TAgents agents;
    private long sum;
    private TDensity density;
    private float densityMean;

    /// <summary>Takes a run through a range of steps.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Advance(
        in TRun run,
        in TAgents agents,
        in TDensity density,
        in KernelPlan plan,
        int from,
        int to)
    {
        var population = new AgentPopulation<L, F, I, TRun, TAgents, TDensity>
        {
            agents = agents,
            sum = agents.Sum(in run, in plan),
            density = density,
            densityMean = DensityStep.ToShare(Density<L, F, I, TRun>.Integrate(in run, in plan.Nodes, NodeRow.Moment)),
        };
        TimeLoop<Scalar, float, int>.Advance(in run, ref population, in plan, from, to);
    }

    [MethodImpl(AggressiveInlining)]
    public int Poll(in TRun run, in KernelPlan plan, int poll) =>
        Count(in run, in plan, Headcount.Poll);

    [MethodImpl(AggressiveInlining)]
    public int Count(in TRun run, in KernelPlan plan, Headcount what) =>
        agents.Count(in run, in plan, what) - plan.Agents.Padding;

    [MethodImpl(AggressiveInlining | AggressiveOptimization)]
    public void Step(in TRun run, in KernelPlan plan, int step, in Felt<float> felt)
    {
        Drift<float> outside = MeanField<Scalar, float, int>.Outside(in felt);
        var drift = MeanField<Scalar, float, int>.OfAgents(in plan.Field, in outside, (float)sum, densityMean);
        if (plan.Nodes.Count > 0)
        {
            densityMean = density.Step(in run, in plan, in outside, densityMean);
        }

        sum = agents.Move(in run, in plan, step, drift);
    }

    [MethodImpl(AggressiveInlining)]
    public void Vote(in TRun run, in KernelPlan plan)
    {
        run.Record(Tally.Vote, Count(in run, in plan, Headcount.Vote));
        run.Record(Tally.DensityVote, Density<L, F, I, TRun>.Integrate(in run, in plan.Nodes, NodeRow.Vote));
    }
}
