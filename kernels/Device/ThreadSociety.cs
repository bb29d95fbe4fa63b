using ILGPU;
using Noise = GpuOpinion.Kernels.Philox<GpuOpinion.Kernels.Scalar, float, int>;

namespace GpuOpinion.Kernels;

/// <summary>One thread's share of a stretch of agents in groups. It adds them to its thread group's census.</summary>
/// <param name="opinions">The memory.</param>
/// <param name="thread">This thread's number among those that share the stretch.</param>
/// <param name="threads">How many they are.</param>
/// <param name="firstSlot">Where the stretch begins, at the start of a tile.</param>
/// <param name="census">The census.</param>
internal readonly struct ThreadSociety<TReduction>(
    ArrayView<float> opinions, int thread, int threads, int firstSlot, AtomicCensus census)
    where TReduction : struct, IReduction
{
    public void TakeCensus(in ThreadGroupRun<TReduction> run, in SocietyConstants society)
    {
        var pending = default(Pending);
        for (int k = thread; k < opinions.IntLength; k += threads)
        {
            int group = Slots.GroupOf(in run, in society, firstSlot + k);
            if (firstSlot + k < Slots.End(in run, in society, group))
            {
                pending.Add(in census, BucketOf(in society, group, opinions[k]), opinions[k]);
            }
        }

        pending.Flush(in census);
    }

    /// <summary>Adds its agents' votes to their groups' leads.</summary>
    public void AddVotes(in ThreadGroupRun<TReduction> run, in SocietyConstants society, ArrayView<int> leads)
    {
        int current = 0;
        int lead = 0;
        for (int k = thread; k < opinions.IntLength; k += threads)
        {
            int group = Slots.GroupOf(in run, in society, firstSlot + k);
            if (group != current)
            {
                Atomic.Add(ref leads[current], lead);
                current = group;
                lead = 0;
            }

            int side = AgentRule<Scalar, float, int>.Side(opinions[k], Headcount.Vote, 0f);
            lead += firstSlot + k < Slots.End(in run, in society, group) ? side : 0;
        }

        Atomic.Add(ref leads[current], lead);
    }

    /// <summary>Moves a column of agents at a time, with its noise in registers.</summary>
    public void Move<TIncrements>(in ThreadGroupRun<TReduction> run, in KernelPlan plan, int step)
        where TIncrements : struct, IIncrements
    {
        RoundKeys<int> keys = Noise.Keys(plan.Seed);
        CounterPrefix<int> prefix = Noise.Prefix(plan.Seed, Counter.AgentStep(run.Number, step));
        int rows = TIncrements.Rows;
        int columns = TIncrements.Columns;
        int blocks = (opinions.IntLength + rows * columns - 1) / (rows * columns) * columns;
        var pending = default(Pending);
        for (int block = thread; block < blocks; block += threads)
        {
            Words<int> bits = Noise.Blocks(in keys, in prefix, firstSlot / rows + block);
            int first = Tiles.FirstAgent(block, columns, rows);
            for (int row = 0; row < rows && first + row * columns < opinions.IntLength; row += 2)
            {
                var pair = new Pair { Levels = run.TableFrom(plan.LevelsAt) };
                TIncrements.DealRows(in bits, row, ref pair);
                for (int odd = 0; odd < 2; odd++)
                {
                    int k = first + (row + odd) * columns;
                    Move<TIncrements>(in run, in plan, k, odd == 0 ? pair.Even : pair.Odd, ref pending);
                }
            }
        }

        pending.Flush(in census);
    }

    private static int BucketOf(in SocietyConstants society, int group, float w)
    {
        StripConstants strips = society.Agents.Strips;
        return group * strips.Count + Census.Strip<Scalar, float, int>(w, strips.PerWidth, strips.Count);
    }

    /// <summary>The branches are uniform, and spare a kernel for each δ.</summary>
    private static float Propensity(float w, float delta) =>
        delta == 1f ? LinearPropensity.Of<Scalar, float, int>(w, delta)
        : delta == 2f ? QuadraticPropensity.Of<Scalar, float, int>(w, delta)
        : PowerPropensity.Of<Scalar, float, int>(w, delta);

    private void Move<TIncrements>(
        in ThreadGroupRun<TReduction> run, in KernelPlan plan, int k, float z, ref Pending pending)
        where TIncrements : struct, IIncrements
    {
        int group = Slots.GroupOf(in run, in plan.Society, firstSlot + k);
        if (firstSlot + k < Slots.End(in run, in plan.Society, group))
        {
            float w = opinions[k];
            int at = plan.Society.Agents.DriftsAt + 2 * BucketOf(in plan.Society, group, w);
            var drift = new Drift<float>(run.Read(at), run.Read(at + 1));
            float noise = run.Field(plan.Society.At(group), (int)AgentGroupEntry.Noise);
            float a = Propensity(w, plan.Agents.Delta);
            (int dampsDrift, int dampsNoise) = (plan.Society.Agents.DampsDrift, plan.Society.Agents.DampsNoise);
            w = SocietyRule<Scalar, float, int>.Move<TIncrements>(w, a, in drift, noise, z, dampsDrift, dampsNoise);
            opinions[k] = w;
            pending.Add(in census, BucketOf(in plan.Society, group, w), w);
        }
    }

    /// <summary>The increments of two rows.</summary>
    private struct Pair : IIncrementTaker<float, int>
    {
        public ArrayView<float> Levels;
        public float Even;
        public float Odd;

        public void Take(int row, float z, int choice)
        {
            Even = Odd;
            Odd = z;
        }

        public void TakeLevel(int row, int bits) => Take(row, Levels[bits & (DiscreteIncrements.Levels - 1)], 0);
    }

    /// <summary>Agents of one bucket that the thread has met in a row. Holding them back spares atomics.</summary>
    private struct Pending
    {
        private int bucket;
        private int count;
        private long sum;

        public void Add(in AtomicCensus census, int next, float w)
        {
            if (next != bucket)
            {
                Flush(in census);
                bucket = next;
            }

            sum += FixedPoint.OffsetOpinion<Scalar, float, int>(w) - FixedPoint.OpinionOffset;
            count++;
        }

        public void Flush(in AtomicCensus census)
        {
            if (count > 0)
            {
                census.Add(bucket, sum, count);
            }

            sum = 0;
            count = 0;
        }
    }
}
