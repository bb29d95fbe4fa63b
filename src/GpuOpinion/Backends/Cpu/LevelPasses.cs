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

    /// <summary>
    /// Agents in a batch: whole tiles of either shape. One of four lanes sums 256 of the 511 that it can.
    /// </summary>
    private const int Batch = 1024;

    /// <summary>Moves the agents one step, and returns their new sum.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static long Move<TGuidance, TPropensity>(
        in CoreRun<L, F, I> run,
        in KernelPlan plan,
        in RoundKeys<I> keys,
        float* opinions,
        int from,
        int to,
        int step,
        Drift<float> drift)
        where TGuidance : struct, IGuidance
        where TPropensity : struct, IPropensity
    {
        const int line = 64;
        byte* memory = stackalloc byte[3 * Batch * sizeof(float) + line];
        var bits = (Words<I>*)(((nuint)memory + line) & ~(nuint)(line - 1));
        float* shifts = (float*)bits + Batch;
        float* propensities = shifts + Batch;
        var rule = new Rule(run.Table + plan.LevelsAt, plan.Agents.Noise, plan.Agents.ChoiceLimit, drift);
        bool inside = LevelRule<L, F, I>.StaysInside<TPropensity>(in drift, plan.Agents.Noise);
        int rows = Tiles.Rows<DiscreteIncrements, TGuidance>();
        CounterPrefix<I> prefix =
            Philox<L, F, I>.Prefix(plan.SeedLow, plan.SeedHigh, run.Number, step, NoiseStream.AgentStep);
        long sum = 0;
        for (int first = from; first < to; first += Batch)
        {
            float* batch = opinions + first;
            int agents = Math.Min(Batch, to - first);
            int blocks = Tiles.RoundUp(agents, rows * Columns) / rows;
            AgentPasses<L, F, I>.Draw(in keys, in prefix, first / rows, blocks, bits);
            if (!TPropensity.IsPolynomial)
            {
                AgentPasses<L, F, I>.Propensities(batch, agents, plan.Agents.Delta, propensities);
            }

            I lanes;
            if (TGuidance.IsGuided)
            {
                AgentPasses<L, F, I>.Shifts(run.State, in plan.Nodes, batch, agents, shifts);
                lanes = MoveGuided<TPropensity>(in rule, bits, batch, agents, shifts, propensities);
            }
            else
            {
                lanes = MoveUnguided<TPropensity>(in rule, bits, batch, agents, propensities);
                lanes = inside || !TPropensity.IsPolynomial ? lanes : Clip(batch, agents);
            }

            sum += AgentPasses<L, F, I>.Total(lanes, agents);
        }

        return sum;
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static I MoveUnguided<TPropensity>(
        in Rule rule, Words<I>* bits, float* opinions, int agents, float* propensities)
        where TPropensity : struct, IPropensity => MoveRows<TPropensity>(rule, bits, opinions, 0, agents, propensities);

    /// <summary>
    /// Whole rows of one tile, down the eight of each word, with up to four vectors of a row at a time.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static I MoveRows<TPropensity>(
        Rule rule, Words<I>* bits, float* opinions, nint from, nint to, float* propensities)
        where TPropensity : struct, IPropensity
    {
        const int perWord = DiscreteIncrements.RowsPerWord * Columns;
        const int shift = DiscreteIncrements.LevelBits;
        var toPropensity = (nint)(propensities - opinions);
        I sum = L.Splat(0);
        for (nint start = from; start < to; start = (start | (perWord - 1)) + 1)
        {
            float* end = opinions + Math.Min(to, (start | (perWord - 1)) + 1);
            int spent = (int)((nuint)start % perWord / Columns) * shift;
            for (int vector = 0; vector < Columns / L.Count; vector += 4)
            {
                I* words = (I*)(bits + vector) + (nuint)start / perWord;
                (I first, I second) = (L.ShiftRight(words[0], spent), L.ShiftRight(words[4], spent));
                (I third, I fourth) = (L.ShiftRight(words[8], spent), L.ShiftRight(words[12], spent));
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
    private static I MoveGuided<TPropensity>(
        in Rule sharedRule, Words<I>* bits, float* opinions, int agents, float* shifts, float* propensities)
        where TPropensity : struct, IPropensity
    {
        Rule rule = sharedRule;
        var toPropensity = (nint)(propensities - opinions);
        I sum = L.Splat(0);
        for (nint row = 0; row * Columns < agents; row++)
        {
            // Read two bytes further on, a word has its upper half below.
            I* words = (I*)((short*)((I*)(bits + (row >> 3) * (Columns / L.Count)) + ((row >> 1) & 3)) + (row & 1));
            for (nint vector = 0; vector < Columns / L.Count; vector += 4, words += 16)
            {
                float* at = opinions + row * Columns + vector * L.Count;
                float* shift = shifts + row * Columns + vector * L.Count;
                sum = L.Add(sum, rule.Move<TPropensity>(at, toPropensity, shift, words));
                sum = L.Add(sum, rule.Move<TPropensity>(at + L.Count, toPropensity, shift + L.Count, words + 4));
                if (2 * L.Count < Columns)
                {
                    sum = L.Add(
                        sum, rule.Move<TPropensity>(at + 2 * L.Count, toPropensity, shift + 2 * L.Count, words + 8));
                    sum = L.Add(
                        sum, rule.Move<TPropensity>(at + 3 * L.Count, toPropensity, shift + 3 * L.Count, words + 12));
                }
            }
        }

        return sum;
    }

    /// <summary>After a step so large that it could carry an agent past ±1.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static I Clip(float* opinions, int agents)
    {
        I sum = L.Splat(0);
        for (nint k = 0; k < agents; k += L.Count)
        {
            F w = L.Clip(L.Load(opinions + k), 1f);
            L.Store(opinions + k, w);
            sum = L.Add(sum, FixedPoint.OffsetOpinion<L, F, I>(w));
        }

        return sum;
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
        public Rule(float* levels, float size, int choiceLimit, Drift<float> drift)
        {
            this.drift = new Drift<F>(L.Splat(drift.Offset), L.Splat(drift.Slope));
            F noise = L.Splat(size);
            pushesFromFirst = LevelRule<L, F, I>.Push(this.drift.Offset, noise, L.Load(levels));
            pushesFromFifth = LevelRule<L, F, I>.Push(this.drift.Offset, noise, L.Load(levels + 4));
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
