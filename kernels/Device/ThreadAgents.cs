using ILGPU;
using Noise = GpuOpinion.Kernels.Philox<GpuOpinion.Kernels.Scalar, float, int>;
using Rule = GpuOpinion.Kernels.AgentRule<GpuOpinion.Kernels.Scalar, float, int>;

namespace GpuOpinion.Kernels;

/// <summary>
/// One thread's share of a stretch of agents, in shared or in global memory. Sums and counts are that share's.
/// </summary>
/// <param name="opinions">The memory.</param>
/// <param name="at">Where the stretch begins in it.</param>
/// <param name="thread">This thread's number among those that share the stretch.</param>
/// <param name="threads">How many they are.</param>
/// <param name="firstAgent">The number of the stretch's first agent, at the start of a tile.</param>
/// <param name="agents">Its length, in whole tiles.</param>
internal readonly struct ThreadAgents(
    ArrayView<float> opinions, int at, int thread, int threads, int firstAgent, int agents)
{
    public void Start<TRun>(in TRun run, in KernelPlan plan)
        where TRun : struct, ISharedRun<float, int>
    {
        RoundKeys<int> keys = Noise.Keys(plan.SeedLow, plan.SeedHigh);
        CounterPrefix<int> prefix = Noise.Prefix(plan.SeedLow, plan.SeedHigh, run.Number, 0, NoiseStream.AgentStart);
        for (int k = thread; k < agents; k += threads)
        {
            opinions[at + k] = AgentStart<Scalar, float, int>.Of(in run, in plan, in keys, in prefix, firstAgent + k);
        }
    }

    public long Sum()
    {
        long sum = 0;
        for (int k = thread; k < agents; k += threads)
        {
            sum += Fixed(opinions[at + k]);
        }

        return sum;
    }

    public int Lead(float threshold)
    {
        int lead = 0;
        for (int k = thread; k < agents; k += threads)
        {
            lead += Rule.Side(opinions[at + k], threshold);
        }

        return lead;
    }

    /// <summary>Moves a column of agents at a time, with its noise in registers, and returns their new sum.</summary>
    public long Move<TIncrements, TGuidance, TPropensity, TRun>(
        in TRun run, in KernelPlan plan, in RoundKeys<int> keys, int step, in Drift<float> drift)
        where TIncrements : struct, IIncrements
        where TGuidance : struct, IGuidance
        where TPropensity : struct, IPropensity
        where TRun : struct, ISharedRun<float, int>
    {
        CounterPrefix<int> prefix = Noise.Prefix(plan.SeedLow, plan.SeedHigh, run.Number, step, NoiseStream.AgentStep);
        int rows = Tiles.Rows<TIncrements, TGuidance>();
        int firstBlock = firstAgent / rows;
        int blocks = agents / rows;
        long sum = 0;
        for (int block = thread; block < blocks; block += threads)
        {
            Words<int> bits = Noise.Blocks(in keys, in prefix, firstBlock + block);
            int first = at + Tiles.FirstAgent(block, TIncrements.Columns, rows);
            var column = new Column<TIncrements, TGuidance, TPropensity, TRun>(
                opinions.SubView(first, (rows - 1) * TIncrements.Columns + 1), run, plan, drift);
            if (TGuidance.IsGuided)
            {
                TIncrements.DealGuided<Scalar, float, int, Column<TIncrements, TGuidance, TPropensity, TRun>>(
                    in bits, rows, ref column);
            }
            else
            {
                TIncrements.Deal<Scalar, float, int, Column<TIncrements, TGuidance, TPropensity, TRun>>(
                    in bits, 0, rows, ref column);
            }

            sum += column.Sum;
        }

        return sum;
    }

    /// <summary>The offset comes off each opinion, since OpenCL C leaves a signed overflow undefined.</summary>
    private static int Fixed(float w) => FixedPoint.OffsetOpinion<Scalar, float, int>(w) - FixedPoint.OpinionOffset;

    private struct Column<TIncrements, TGuidance, TPropensity, TRun>(
        ArrayView<float> opinions, TRun run, KernelPlan plan, Drift<float> drift) : IIncrementTaker<float, int>
        where TIncrements : struct, IIncrements
        where TGuidance : struct, IGuidance
        where TPropensity : struct, IPropensity
        where TRun : struct, ISharedRun<float, int>
    {
        public int Sum;

        public void Take(int row, float z, int choice)
        {
            ref float opinion = ref opinions[row * TIncrements.Columns];
            float w = opinion;
            float a = TPropensity.Of<Scalar, float, int>(w, plan.Agents.Delta);
            if (TGuidance.IsGuided)
            {
                float shift = DensityRule<Scalar, float, int, TRun>.Shift(in run, in plan.Nodes, w);
                w = Rule.Guided(w, a, in drift, plan.Agents.Noise, z, choice, plan.Agents.ChoiceLimit, shift);
            }
            else
            {
                w = Rule.Unguided(w, a, in drift, plan.Agents.Noise, z);
            }

            opinion = w;
            Sum += Fixed(w);
        }
    }
}
