using ILGPU;
using Noise = GpuOpinion.Kernels.Philox<GpuOpinion.Kernels.Scalar, float, int>;

namespace GpuOpinion.Kernels;

/// <summary>
/// One thread's share of a stretch of agents, in shared or in global memory. Sums and counts are that share's.
/// Its sums are of w − 1, so that padding adds nothing whether it is visited or not.
/// </summary>
/// <param name="opinions">The memory.</param>
/// <param name="thread">This thread's number among those that share the stretch.</param>
/// <param name="threads">How many they are.</param>
/// <param name="firstAgent">The number of the stretch's first agent, at the start of a tile.</param>
/// <param name="swapsRows">Whether they lie as <see cref="SharedIndex"/> has it.</param>
internal readonly struct ThreadAgents(
    ArrayView<float> opinions, int thread, int threads, int firstAgent, bool swapsRows)
{
    /// <summary>The bits of 1 + 3.</summary>
    private const int OffsetOne = FixedPoint.OpinionOffset + FixedPoint.OpinionUnit;

    /// <summary>
    /// Where shared memory keeps an agent. The two tiles of a warp would fall on the same banks if they are narrower
    /// than it, so every other one has its rows swapped in pairs.
    /// </summary>
    public static int SharedIndex<TIncrements, TGuidance>(int agent)
        where TIncrements : struct, IIncrements
        where TGuidance : struct, IGuidance
    {
        int tile = agent / (TIncrements.Columns * Tiles.Rows<TIncrements, TGuidance>());
        return TIncrements.Columns < WarpReduction.Lanes ? agent ^ ((tile & 1) * TIncrements.Columns) : agent;
    }

    public void Start<TRun>(in TRun run, in KernelPlan plan)
        where TRun : struct, ISharedRun<float, int>
    {
        RoundKeys<int> keys = Noise.Keys(plan.Seed);
        CounterPrefix<int> prefix = Noise.Prefix(plan.Seed, Counter.AgentStart(run.Number));
        for (int k = thread; k < opinions.IntLength; k += threads)
        {
            opinions[k] = AgentStart<Scalar, float, int>.Of(in run, in plan, in keys, in prefix, firstAgent + k);
        }
    }

    public long Sum()
    {
        long sum = 0;
        for (int k = thread; k < opinions.IntLength; k += threads)
        {
            sum += FixedPoint.OffsetOpinion<Scalar, float, int>(opinions[k]) - OffsetOne;
        }

        return sum;
    }

    public int Count(Headcount what, float undecided)
    {
        int lead = 0;
        for (int k = thread; k < opinions.IntLength; k += threads)
        {
            lead += AgentRule<Scalar, float, int>.Side(opinions[k], what, undecided);
        }

        return lead;
    }

    /// <summary>Moves a column of agents at a time, with its noise in registers, and returns their new sum.</summary>
    public long Move<TIncrements, TGuidance, TPropensity, TReduction>(
        in ThreadGroupRun<TReduction> run, in KernelPlan plan, in WarpLane lane, int step, in Drift<float> drift)
        where TIncrements : struct, IIncrements
        where TGuidance : struct, IGuidance
        where TPropensity : struct, IPropensity
        where TReduction : struct, IReduction
    {
        CounterPrefix<int> prefix = Noise.Prefix(plan.Seed, Counter.AgentStep(run.Number, step));
        static int FirstOf(int leader) =>
            WarpLane.FirstAgent<TIncrements, TReduction>(leader, Tiles.Rows<TIncrements, TGuidance>());
        int rows = Tiles.Rows<TIncrements, TGuidance>();
        int columns = TIncrements.Columns;
        int agents = Math.Min(opinions.IntLength, plan.Agents.Count - firstAgent);
        var column = new AgentColumn<TIncrements, TGuidance, TPropensity, TReduction>(
            in run, in plan, in drift, lane.Level);
        long sum = 0;
        for (int leader = lane.Leader; FirstOf(leader) < agents; leader += threads)
        {
            int block = leader + lane.Number;
            int first = FirstOf(leader);
            Words<int> bits = Noise.Blocks(run.Keys, in prefix, firstAgent / rows + block);

            // Leaving out rows of padding pays where a run has few tiles.
            int count = TIncrements.IsLevelled || TGuidance.IsGuided
                ? Math.Min(rows, (agents + (columns - 1) - first) / columns)
                : rows;
            column.Begin(opinions, first + lane.Number, swapsRows ? block & columns : 0);
            int moved = column.Move(in bits, count, plan.Nodes.Central);
            sum += Exact.AddWrapping(column.Sum, Exact.MultiplyLow(moved, -OffsetOne));
        }

        bool unclipped = TIncrements.IsLevelled && !TGuidance.IsGuided && TPropensity.IsPolynomial;
        if (unclipped && !LevelRule<Scalar, float, int>.StaysInside<TPropensity>(in drift, plan.Agents.Noise))
        {
            sum = Clip(columns, rows);
        }

        return sum;
    }

    /// <summary>Clips this thread's columns after a step so large that it could carry an agent past ±1.</summary>
    private long Clip(int columns, int rows)
    {
        long sum = 0;
        for (int block = thread; Tiles.FirstAgent(block, columns, rows) < opinions.IntLength; block += threads)
        {
            int first = Tiles.FirstAgent(block, columns, rows);
            for (int k = first; k < Math.Min(first + rows * columns, opinions.IntLength); k += columns)
            {
                float w = Scalar.Clip(opinions[k], 1f);
                opinions[k] = w;
                sum += FixedPoint.OffsetOpinion<Scalar, float, int>(w) - OffsetOne;
            }
        }

        return sum;
    }
}
