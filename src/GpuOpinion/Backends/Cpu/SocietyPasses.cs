using System.Runtime.CompilerServices;
using GpuOpinion.Kernels;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace GpuOpinion.Backends.Cpu;

/// <summary>
/// One core's step with groups or a confidence bound. It draws a batch's increments whatever the groups, and then
/// moves each group's stretch of the batch.
/// </summary>
[SkipLocalsInit]
internal static unsafe class SocietyPasses<L, F, I>
    where L : ICpuLanes<F, I>
    where F : unmanaged
    where I : unmanaged
{
    /// <summary>Slots in a batch at most. One of four lanes sums 384 of the 511 that it can.</summary>
    private const int Batch = 1536;

    [MethodImpl(AggressiveOptimization)]
    public static void Move<TIncrements, TPropensity>(
        in CoreRun<L, F, I> run, in KernelPlan plan, in RoundKeys<I> keys, float* opinions, int from, int to, int step,
        CensusCell* census)
        where TIncrements : struct, IIncrements
        where TPropensity : struct, IPropensity
    {
        const int line = 64;
        byte* memory = stackalloc byte[3 * Batch * sizeof(float) + line];
        float* increments = (float*)(((nuint)memory + line) & ~(nuint)(line - 1));
        float* propensities = increments + Batch;
        var bits = (Words<I>*)(propensities + Batch);
        int tile = TIncrements.Columns * TIncrements.Rows;
        CounterPrefix<I> prefix =
            Philox<L, F, I>.Prefix(plan.SeedLow, plan.SeedHigh, run.Number, step, NoiseStream.AgentStep);
        int group = Slots.GroupOf(in run, in plan.Society, from);
        for (int first = from; first < to; first += Batch / tile * tile)
        {
            int slots = Math.Min(Batch / tile * tile, to - first);
            int blocks = Tiles.RoundUp(slots, tile) / TIncrements.Rows;
            AgentPasses<L, F, I>.Draw(in keys, in prefix, first / TIncrements.Rows, blocks, bits);
            if (TIncrements.IsLevelled)
            {
                Levels(bits, slots, run.Table + plan.LevelsAt, increments);
            }
            else
            {
                GaussianPasses<L, F, I>.Normals(bits, blocks, increments, opinions + first);
            }

            if (!TPropensity.IsPolynomial)
            {
                AgentPasses<L, F, I>.Propensities(opinions + first, slots, plan.Agents.Delta, propensities);
            }

            group = MoveGroups<TIncrements, TPropensity>(
                in run, in plan.Society, group, first, first + slots, opinions, increments - first, census);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public static void TakeCensus(
        in CoreRun<L, F, I> run, in SocietyConstants society, float* opinions, int from, int to, CensusCell* census)
    {
        for (int group = Slots.GroupOf(in run, in society, from); group < society.Groups; group++)
        {
            int first = Math.Max(from, Slots.First(in run, in society, group));
            int end = Math.Min(to, Slots.End(in run, in society, group));
            for (; first < end; first += Batch)
            {
                Count(
                    in society.Confidence,
                    opinions + first,
                    Math.Min(Batch, end - first),
                    census + group * society.Confidence.Bins);
            }
        }
    }

    /// <summary>Leaves the levels of one tile, in the order of its slots.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Levels(Words<I>* bits, int slots, float* levels, float* increments)
    {
        const int columns = 32;
        const int perWord = DiscreteIncrements.RowsPerWord * columns;
        F fromFirst = L.Load(levels);
        F fromFifth = L.Load(levels + 4);
        for (nint word = 0; word * perWord < slots; word++)
        {
            for (nint vector = 0; vector < columns / L.Count; vector++)
            {
                var store = new IncrementStore<L, F, I>(
                    increments + word * perWord + vector * L.Count, columns, fromFirst, fromFifth);
                DiscreteIncrements.DealWord<L, F, I, IncrementStore<L, F, I>>(
                    ((I*)(bits + vector))[word], 0, ref store);
            }
        }
    }

    /// <summary>
    /// Moves the groups within a batch, from a given one on, and returns the first that goes on beyond it. Increments
    /// go by slot, and the propensities lie a batch behind them.
    /// </summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static int MoveGroups<TIncrements, TPropensity>(
        in CoreRun<L, F, I> run, in SocietyConstants society, int group, int from, int to, float* opinions,
        float* increments, CensusCell* census)
        where TIncrements : struct, IIncrements
        where TPropensity : struct, IPropensity
    {
        bool isLinear = society.Confidence.IsBounded == 0 && society.DampsDrift != 0;
        for (; group < society.Groups; group++)
        {
            int groupEnd = Slots.End(in run, in society, group);
            int first = Math.Max(from, Slots.First(in run, in society, group));
            int count = Math.Max(0, Math.Min(to, groupEnd) - first);
            float noise = run.Field(society.At(group), (int)GroupEntry.Noise);
            var drift = new Drift<float>(run.Read(society.OffsetsAt + group), run.Read(society.SlopesAt + group));
            if (isLinear && (!TIncrements.IsLevelled || LevelRule<L, F, I>.StaysInside<TPropensity>(in drift, noise)))
            {
                census[group].Sum +=
                    MoveLinearly<TIncrements, TPropensity>(drift, noise, opinions + first, count, increments + first);
            }
            else
            {
                MoveAnyhow<TIncrements, TPropensity>(
                    in run, in society, group, noise, opinions + first, count, increments + first);
                Count(in society.Confidence, opinions + first, count, census + group * society.Confidence.Bins);
            }

            if (groupEnd >= to)
            {
                break;
            }
        }

        return group;
    }

    /// <summary>The paper's rule, under which padding stands still. Returns the agents' new sum.</summary>
    [MethodImpl(AggressiveInlining)]
    private static long MoveLinearly<TIncrements, TPropensity>(
        Drift<float> own, float ownNoise, float* opinions, int count, float* increments)
        where TIncrements : struct, IIncrements
        where TPropensity : struct, IPropensity
    {
        var drift = new Drift<F>(L.Splat(own.Offset), L.Splat(own.Slope));
        F noise = L.Splat(ownNoise);
        I sum = L.Splat(0);
        nint k = 0;
        for (; k < count; k += L.Count)
        {
            F w = L.Load(opinions + k);
            F a = AgentPasses<L, F, I>.Propensity<TPropensity>(w, increments + Batch + k);
            F z = L.Load(increments + k);
            w = TIncrements.IsLevelled
                ? LevelRule<L, F, I>.Unguided(w, a, drift.Slope, LevelRule<L, F, I>.Push(drift.Offset, noise, z))
                : AgentRule<L, F, I>.Unguided(w, a, in drift, noise, z);
            L.Store(opinions + k, w);
            sum = L.Add(sum, FixedPoint.OffsetOpinion<L, F, I>(w));
        }

        return AgentPasses<L, F, I>.Total(sum, (int)k) - (k - count) * FixedPoint.OpinionUnit;
    }

    /// <summary>Under any damping, and with each agent's drift looked up by its bin.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void MoveAnyhow<TIncrements, TPropensity>(
        in CoreRun<L, F, I> run, in SocietyConstants society, int group, float ownNoise, float* opinions, int count,
        float* increments)
        where TIncrements : struct, IIncrements
        where TPropensity : struct, IPropensity
    {
        (int bins, float perWidth) = (society.Confidence.Bins, society.Confidence.PerWidth);
        (int dampsDrift, int dampsNoise) = (society.DampsDrift, society.DampsNoise);
        float* offsets = run.State + society.OffsetsAt + group * bins;
        float* slopes = run.State + society.SlopesAt + group * bins;
        var drift = new Drift<F>(L.Splat(*offsets), L.Splat(*slopes));
        F noise = L.Splat(ownNoise);
        nint k = 0;
        for (; k < count; k += L.Count)
        {
            F w = L.Load(opinions + k);
            if (bins > 1)
            {
                I bin = Census.Bin<L, F, I>(w, perWidth, bins);
                drift = new Drift<F>(L.Pick(offsets, bins, bin), L.Pick(slopes, bins, bin));
            }

            F a = AgentPasses<L, F, I>.Propensity<TPropensity>(w, increments + Batch + k);
            L.Store(
                opinions + k,
                SocietyRule<L, F, I>.Move<TIncrements>(
                    w, a, in drift, noise, L.Load(increments + k), dampsDrift, dampsNoise));
        }

        // Padding in the last vector may have moved with the agents.
        for (nint padding = count; padding < k; padding++)
        {
            opinions[padding] = 1;
        }
    }

    /// <summary>Adds at most a batch of one group's agents to its cells.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Count(in ConfidenceConstants confidence, float* opinions, int count, CensusCell* cells)
    {
        int* memory = stackalloc int[2 * Batch];
        (int bins, float perWidth) = (confidence.Bins, confidence.PerWidth);
        if (bins == 1)
        {
            int padded = Tiles.RoundUp(count, L.Count);
            cells->Sum +=
                AgentPasses<L, F, I>.Sum(opinions, 0, padded) - (long)(padded - count) * FixedPoint.OpinionUnit;
            return;
        }

        for (nint k = 0; k < count; k += L.Count)
        {
            F w = L.Load(opinions + k);
            I fixedPoint = L.Sub(FixedPoint.OffsetOpinion<L, F, I>(w), L.Splat(FixedPoint.OpinionOffset));
            L.Store((float*)memory + k, L.FromBits(Census.Bin<L, F, I>(w, perWidth, bins)));
            L.Store((float*)memory + Batch + k, L.FromBits(fixedPoint));
        }

        for (nint k = 0; k < count; k++)
        {
            CensusCell* cell = cells + (uint)memory[k];
            cell->Sum += memory[Batch + k];
            cell->Count++;
        }
    }
}
