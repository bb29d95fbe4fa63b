using ILGPU;

namespace GpuOpinion.Kernels;

/// <summary>
/// What thread groups find out about a wide run's agents between two of its steps. They add to it by integer atomics.
/// </summary>
/// <param name="words">The headcounts, the groups' leads and the census, in this order.</param>
/// <param name="census">The last of them.</param>
internal readonly struct WideTotals(ArrayView<int> words, AtomicCensus census)
{
    public const int Headcounts = (int)Headcount.Decided + 1;

    /// <summary>Each <see cref="Headcount"/>.</summary>
    public ArrayView<int> Counts => words;

    public ArrayView<int> Leads => words.SubView(Headcounts);

    public AtomicCensus Census => census;

    /// <summary>The integers that they take.</summary>
    public static int Length(in SocietyConstants society) =>
        Headcounts + society.Groups + AtomicCensus.Rows * Kernels.Census.Buckets(in society);

    public static WideTotals Of(in Buffers buffers, in KernelPlan plan) =>
        new(buffers.Totals, new(buffers.Totals.SubView(Headcounts + plan.Society.Groups), in plan.Society));

    /// <summary>For the threads of one thread group, once none of them reads any more.</summary>
    public void Clear()
    {
        for (int i = Group.IdxX; i < words.IntLength; i += Group.DimX)
        {
            words[i] = 0;
        }
    }
}

/// <summary>A wide run's agents as its one preparing thread group sees them. Other launches move them.</summary>
internal readonly struct DistantAgents<TReduction>(WideTotals totals)
    : IAgents<ThreadGroupRun<TReduction>>, IGroupedAgents<ThreadGroupRun<TReduction>>
    where TReduction : struct, IReduction
{
    public long Sum(int bucket) => totals.Census.Sum(bucket);

    public long Sum(in ThreadGroupRun<TReduction> run, in KernelPlan plan) => Sum(0);

    public int Count(int bucket) => totals.Census.Count(bucket);

    public int Count(in ThreadGroupRun<TReduction> run, in KernelPlan plan, Headcount what) => totals.Counts[(int)what];

    public void Accumulate(int buckets) => totals.Census.Accumulate(buckets);

    /// <summary>Leaves the drift for the next launch. A launch covers one step, so the sum is never used.</summary>
    public long Move(in ThreadGroupRun<TReduction> run, in KernelPlan plan, int step, Drift<float> drift)
    {
        if (Group.IdxX == 0)
        {
            run.Write(plan.Society.Agents.DriftsAt, drift.Offset);
            run.Write(plan.Society.Agents.DriftsAt + 1, drift.Slope);
        }

        return 0;
    }

    public void Move(in ThreadGroupRun<TReduction> run, in KernelPlan plan, int step)
    {
        // The drifts are where the next launch looks for them.
    }

    public void TallyGroups(in ThreadGroupRun<TReduction> run, in KernelPlan plan)
    {
        for (int group = run.First; group < plan.Society.TalliedGroups; group += run.Members)
        {
            run.Tallies[plan.Society.VotesAt + group] = totals.Leads[group];
        }
    }
}
