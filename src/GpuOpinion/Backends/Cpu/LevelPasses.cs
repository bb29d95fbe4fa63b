using System.Runtime.CompilerServices;
using GpuOpinion.Kernels;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace GpuOpinion.Backends.Cpu;

/// <summary>
/// One core's step with discrete increments: a pass that draws a batch's bits, and one that spends them.
/// </summary>
[SkipLocalsInit]
internal static unsafe class LevelPasses<L, F, I>
    where L : ICpuLanes<F, I>
    where F : unmanaged
    where I : unmanaged
{
    private const int Columns = 32;

    /// <summary>The memory that a step works in: a batch's bits, shifts and propensities.</summary>
    public static int ScratchFloats => 3 * Batch;

    /// <summary>
    /// Agents in a batch: whole tiles of either shape. One of four lanes sums 256 of the 511 that it can.
    /// </summary>
    public static int Batch
    {
        [MethodImpl(AggressiveInlining)]
        get => L.Count < 16 ? 1024 : 2048;
    }

    /// <summary>
    /// Moves the agents one step, and returns their new sum. The passes take plain numbers: a vector or a pair that is
    /// handed over through the stack stalls the processor.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static long Move<TGuidance, TPropensity>(
        in CoreRun<L, F, I> run,
        in KernelPlan plan,
        in RoundKeys<I> keys,
        float* opinions,
        float* scratch,
        int from,
        int to,
        int step,
        float offset,
        float slope)
        where TGuidance : struct, IGuidance
        where TPropensity : struct, IPropensity
    {
        uint rows = (uint)Tiles.Rows<DiscreteIncrements, TGuidance>();
        float* levels = run.Table + plan.LevelsAt;
        long sum = 0;
        for (int first = from; first < to; first += Batch)
        {
            float* batch = opinions + first;
            int agents = Math.Min(Batch, to - first);
            int blocks = (int)(((uint)agents + rows * Columns - 1) / (rows * Columns) * Columns);
            int firstBlock = (int)((uint)first / rows);
            AgentPasses<L, F, I>.Draw(in keys, in plan, run.Number, step, firstBlock, blocks, (Words<I>*)scratch);
            if (!TPropensity.IsPolynomial)
            {
                AgentPasses<L, F, I>.Propensities(batch, agents, plan.Agents.Delta, scratch + 2 * Batch);
            }

            if (TGuidance.IsGuided)
            {
                AgentPasses<L, F, I>.Shifts(run.State, in plan.Nodes, batch, agents, scratch + Batch);
                sum += MoveGuided<TPropensity>(in plan, levels, scratch, batch, agents, offset, slope);
            }
            else
            {
                sum += MoveUnguided<TPropensity>(in plan, levels, scratch, batch, agents, offset, slope);
            }
        }

        return sum;
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static long MoveUnguided<TPropensity>(
        in KernelPlan plan, float* levels, float* scratch, float* opinions, int agents, float offset, float slope)
        where TPropensity : struct, IPropensity
    {
        var drift = new Drift<float>(offset, slope);
        var rule = new Rule(levels, plan.Agents.Noise, 0, new Drift<F>(L.Splat(offset), L.Splat(slope)));
        I sum = MoveRows<TPropensity>(rule, (Words<I>*)scratch, opinions, agents, scratch + 2 * Batch, in plan);
        if (TPropensity.IsPolynomial && !LevelRule<L, F, I>.StaysInside<TPropensity>(in drift, plan.Agents.Noise))
        {
            return Clip(opinions, agents);
        }

        return AgentPasses<L, F, I>.Total(sum, agents);
    }

    /// <summary>
    /// Whole rows, down the eight of each word, with up to four vectors of a row at a time.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private static I MoveRows<TPropensity>(
        Rule rule, Words<I>* bits, float* opinions, nint agents, float* propensities, in KernelPlan plan)
        where TPropensity : struct, IPropensity
    {
        const int perWord = DiscreteIncrements.RowsPerWord * Columns;
        const int shift = DiscreteIncrements.LevelBits;
        const int wordsPerTile = 4;
        var toPropensity = (nint)(propensities - opinions);
        I sum = L.Splat(0);
        for (nint start = 0; start < agents; start += perWord)
        {
            if (Prefetch.Pays(in plan))
            {
                Prefetch.Ahead(opinions + start, perWord);
            }

            float* end = opinions + Math.Min(agents, start + perWord);
            nuint word = (nuint)start / perWord;
            Words<I>* tile = bits + word / wordsPerTile * (nuint)(Columns / L.Count);
            for (int vector = 0; vector < Columns / L.Count; vector += 4)
            {
                I* words = (I*)(tile + vector) + word % wordsPerTile;
                (I first, I second) = (words[0], words[4]);
                (I third, I fourth) = (words[8], words[12]);
                for (float* at = opinions + start + vector * L.Count; at < end; at += Columns)
                {
                    sum = L.Add(sum, rule.Move<TPropensity>(at, toPropensity, first));
                    sum = L.Add(sum, rule.Move<TPropensity>(at + L.Count, toPropensity, second));
                    first = L.ShiftRight(first, shift);
                    second = L.ShiftRight(second, shift);
                    if (2 * L.Count < Columns)
                    {
                        sum = L.Add(sum, rule.Move<TPropensity>(at + 2 * L.Count, toPropensity, third));
                        sum = L.Add(sum, rule.Move<TPropensity>(at + 3 * L.Count, toPropensity, fourth));
                        third = L.ShiftRight(third, shift);
                        fourth = L.ShiftRight(fourth, shift);
                    }
                }
            }
        }

        return sum;
    }

    /// <summary>A row at a time. An even row has the lower halves of its words, and an odd one the upper.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static long MoveGuided<TPropensity>(
        in KernelPlan plan, float* levels, float* scratch, float* opinions, int agents, float offset, float slope)
        where TPropensity : struct, IPropensity
    {
        const int rowsPerTile = 8;
        var drift = new Drift<F>(L.Splat(offset), L.Splat(slope));
        var rule = new Rule(levels, plan.Agents.Noise, plan.Agents.ChoiceLimit, drift);
        var toShift = (nint)(scratch + Batch - opinions);
        nint toPropensity = toShift + Batch;
        I sum = L.Splat(0);
        bool prefetches = Prefetch.Pays(in plan);
        nuint row = 0;
        for (float* at = opinions; at < opinions + agents; row++)
        {
            if (prefetches)
            {
                Prefetch.Ahead(at, Columns);
            }

            // Read two bytes further on, a word has its upper half below.
            var tile = (I*)((Words<I>*)scratch + row / rowsPerTile * (nuint)(Columns / L.Count));
            var words = (I*)((short*)(tile + row % rowsPerTile / 2) + row % 2);
            for (int vector = 0; vector < Columns / L.Count; vector += 4, words += 16)
            {
                sum = L.Add(sum, rule.Move<TPropensity>(at, toPropensity, at + toShift, words));
                at += L.Count;
                sum = L.Add(sum, rule.Move<TPropensity>(at, toPropensity, at + toShift, words + 4));
                at += L.Count;
                if (2 * L.Count < Columns)
                {
                    sum = L.Add(sum, rule.Move<TPropensity>(at, toPropensity, at + toShift, words + 8));
                    at += L.Count;
                    sum = L.Add(sum, rule.Move<TPropensity>(at, toPropensity, at + toShift, words + 12));
                    at += L.Count;
                }
            }
        }

        return AgentPasses<L, F, I>.Total(sum, agents);
    }

    /// <summary>After a step so large that it could carry an agent past ±1. It returns the new sum.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static long Clip(float* opinions, int agents)
    {
        I sum = L.Splat(0);
        for (nint k = 0; k < agents; k += L.Count)
        {
            F w = L.Clip(L.Load(opinions + k), 1f);
            L.Store(opinions + k, w);
            sum = L.Add(sum, FixedPoint.OffsetOpinion<L, F, I>(w));
        }

        return AgentPasses<L, F, I>.Total(sum, agents);
    }

    /// <summary>
    /// A step's constants in vectors. Each move returns the new opinion in fixed point, with its offset.
    /// </summary>
    public readonly struct Rule
    {
        private readonly Drift<F> drift;
        private readonly F pushesFromFirst;
        private readonly F pushesFromFifth;
        private readonly I limit;

        [MethodImpl(AggressiveInlining)]
        public Rule(float* levels, float size, int choiceLimit, Drift<F> drift)
        {
            this.drift = drift;
            F noise = L.Splat(size);
            pushesFromFirst = LevelRule<L, F, I>.Push(drift.Offset, noise, L.Load(levels));
            pushesFromFifth = LevelRule<L, F, I>.Push(drift.Offset, noise, L.Load(levels + 4));
            limit = L.Splat(choiceLimit << DiscreteIncrements.ChoiceShift);
        }

        [MethodImpl(AggressiveInlining)]
        public I Move<TPropensity>(float* opinion, nint toPropensity, I bits)
            where TPropensity : struct, IPropensity
        {
            F w = L.Load(opinion);
            F a = AgentPasses<L, F, I>.Propensity<TPropensity>(w, opinion + toPropensity);
            w = LevelRule<L, F, I>.Unguided(w, a, drift.Slope, L.PickOfEight(pushesFromFirst, pushesFromFifth, bits));
            w = TPropensity.IsPolynomial ? w : L.Clip(w, 1f);
            L.Store(opinion, w);
            return FixedPoint.OffsetOpinion<L, F, I>(w);
        }

        [MethodImpl(AggressiveInlining)]
        public I Move<TPropensity>(float* opinion, nint toPropensity, float* shift, I* word)
            where TPropensity : struct, IPropensity
        {
            F w = L.Load(opinion);
            F a = AgentPasses<L, F, I>.Propensity<TPropensity>(w, opinion + toPropensity);
            I half = L.And(L.AsBits(L.Load((float*)word)), L.Splat(0xFFFF));
            F push = L.PickOfEight(pushesFromFirst, pushesFromFifth, half);
            w = LevelRule<L, F, I>.Guided(w, a, in drift, push, half, limit, L.Load(shift));
            L.Store(opinion, w);
            return FixedPoint.OffsetOpinion<L, F, I>(w);
        }
    }
}
