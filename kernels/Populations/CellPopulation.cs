namespace GpuOpinion.Kernels;

/// <summary>A population as shares on cells, with one run in each lane.</summary>
internal struct CellPopulation<L, F, I, TRuns, TIncrements> : IPopulation<TRuns, F, I>
    where L : ILanes<F, I>
    where F : struct
    where I : struct
    where TRuns : struct, IRunLanes<F, I>
    where TIncrements : struct, IIncrements
{
    private RoundKeys<I> keys;

    /// <summary>The mean opinion, in <see cref="FixedPoint.ShareUnit"/>.</summary>
    private I moment;

    /// <summary>Takes the runs through a range of steps.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Advance(in TRuns runs, in KernelPlan plan, int from, int to)
    {
        if (from == 0)
        {
            CellRule<L, F, I, TRuns>.Start(in runs, in plan, in plan.Cells);
        }

        var population = new CellPopulation<L, F, I, TRuns, TIncrements>
        {
            keys = Philox<L, F, I>.Keys(plan.SeedLow, plan.SeedHigh),
            moment = CellRule<L, F, I, TRuns>.Integrate(in runs, in plan.Cells, CellEntry.Moment, 1f),
        };
        TimeLoop<L, F, I>.Advance(in runs, ref population, in plan, from, to);
    }

    public readonly I Poll(in TRuns run, in KernelPlan plan, int poll) =>
        CellRule<L, F, I, TRuns>.Poll(in run, in plan, in plan.Cells, poll);

    public readonly I Count(in TRuns run, in KernelPlan plan, Headcount what) =>
        CellRule<L, F, I, TRuns>.Integrate(in run, in plan.Cells, CellEntry.Vote + (int)what, 1f);

    [MethodImpl(AggressiveOptimization)]
    public void Step(in TRuns run, in KernelPlan plan, int step, in Felt<F> felt)
    {
        Drift<F> outside = MeanField<L, F, I>.Outside(in felt);
        F subSteps = CellRule<L, F, I, TRuns>.SubSteps(in plan.Cells, plan.Field.Compromise, in outside);
        int most = (int)L.Largest(subSteps);
        for (int sub = 0; sub < most; sub++)
        {
            F part = CellRule<L, F, I, TRuns>.Part(sub, subSteps);
            F mean = CellRule<L, F, I, TRuns>.Mean(moment);
            Drift<F> drift = MeanField<L, F, I>.OfDensity(in plan.Field, in outside, mean);
            var counter = new FaceCounter(0, step, NoiseStream.CellStep + (sub << NoiseStream.SubStepShift));
            run.PrepareFaces<TIncrements>(in plan, in keys, in counter);
            moment = CellRule<L, F, I, TRuns>.Cross<TIncrements, LinearPull>(
                in run, in plan, in plan.Cells, in keys, in counter, in drift, part, 0);
        }
    }

    public readonly void Vote(in TRuns run, in KernelPlan plan) =>
        run.Record(Tally.Vote, CellRule<L, F, I, TRuns>.Integrate(in run, in plan.Cells, CellEntry.Vote, 1f));

}
