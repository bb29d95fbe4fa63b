using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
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
    /// <summary>
    /// Slots in a batch at most: no more than one tile of discrete increments. One of four lanes sums 384 of the 511
    /// that it can.
    /// </summary>
    private const int Batch = 1536;

    /// <summary>Whether agents follow the paper's rule. Moving them then takes the census too.</summary>
    public static bool IsLinear(in SocietyConstants society) =>
        society.Confidence.IsBounded == 0 && society.DampsDrift != 0;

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
            if (TIncrements.IsLevelled)
            {
                LevelPasses<L, F, I>.Draw(in keys, in plan, run.Number, step, first / TIncrements.Rows, blocks, bits);
            }
            else
            {
                AgentPasses<L, F, I>.Draw(in keys, in prefix, first / TIncrements.Rows, blocks, bits);
                GaussianPasses<L, F, I>.Normals(bits, blocks, increments, opinions + first);
            }

            if (TIncrements.IsLevelled && !IsLinear(in plan.Society))
            {
                Levels(bits, slots, run.Table + plan.LevelsAt, increments);
            }

            if (!TPropensity.IsPolynomial)
            {
                AgentPasses<L, F, I>.Propensities(opinions + first, slots, plan.Agents.Delta, propensities);
            }

            var batch = new Drawn(first, first + slots, opinions + first, increments, bits);
            group = MoveGroups<TIncrements, TPropensity>(in run, in plan, group, in batch, census);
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

    /// <summary>Moves the groups within a batch, from a given one on, and returns the last of them.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static int MoveGroups<TIncrements, TPropensity>(
        in CoreRun<L, F, I> run, in KernelPlan plan, int group, in Drawn batch, CensusCell* census)
        where TIncrements : struct, IIncrements
        where TPropensity : struct, IPropensity
    {
        ref readonly SocietyConstants society = ref plan.Society;
        bool isLinear = IsLinear(in society);
        for (; group < society.Groups; group++)
        {
            int end = Slots.End(in run, in society, group);
            int first = Math.Max(0, Slots.First(in run, in society, group) - batch.From);
            int count = Math.Max(0, Math.Min(batch.To, end) - batch.From - first);
            float noise = run.Field(society.At(group), (int)GroupEntry.Noise);
            if (isLinear)
            {
                // Padding stands still at w = 1.
                Drift<float> drift = ((Drift<float>*)(run.State + society.OffsetsAt))[group];
                int slots = (count + Tiles.Line - 1) & -Tiles.Line;
                long sum = TIncrements.IsLevelled
                    ? MoveByLevels<TPropensity>(drift, noise, run.Table + plan.LevelsAt, in batch, first, first + slots)
                    : MoveByNormals<TPropensity>(drift, noise, in batch, first, slots);
                census[group].Sum += sum - (slots - count) * FixedPoint.OpinionUnit;
            }
            else
            {
                MoveAnyhow<TIncrements, TPropensity>(
                    in run, in society, group, noise, batch.Opinions + first, count, batch.Increments + first);
            }

            if (end >= batch.To)
            {
                break;
            }
        }

        return group;
    }

    [MethodImpl(AggressiveInlining)]
    private static long MoveByNormals<TPropensity>(
        Drift<float> drift, float noise, in Drawn batch, int first, int slots)
        where TPropensity : struct, IPropensity
    {
        float* normals = batch.Increments + first;
        I sum = GaussianPasses<L, F, I>.MoveUnguided<TPropensity>(
            noise, drift, batch.Opinions + first, slots, normals, normals + Batch);
        return AgentPasses<L, F, I>.Total(sum, slots);
    }

    /// <summary>Some lines of a tile: whole rows, and half a row at either end.</summary>
    [MethodImpl(AggressiveInlining)]
    private static long MoveByLevels<TPropensity>(
        Drift<float> drift, float noise, float* levels, in Drawn batch, int first, int end)
        where TPropensity : struct, IPropensity
    {
        var rule = new LevelPasses<L, F, I>.Rule(levels, noise, 0, drift);
        int rowsFrom = Math.Min(end, first + (first & Tiles.Line));
        int rowsTo = Math.Max(rowsFrom, end - (end & Tiles.Line));
        I sum = LevelPasses<L, F, I>.MoveRows<TPropensity>(
            rule, batch.Bits, batch.Opinions, rowsFrom, rowsTo, batch.Increments + Batch);
        if (first < rowsFrom)
        {
            sum = L.Add(sum, MoveLine<TPropensity>(in rule, in batch, first));
        }

        if (rowsTo < end)
        {
            sum = L.Add(sum, MoveLine<TPropensity>(in rule, in batch, rowsTo));
        }

        bool isClipped = !TPropensity.IsPolynomial || LevelRule<L, F, I>.StaysInside<TPropensity>(in drift, noise);
        return isClipped
            ? AgentPasses<L, F, I>.Total(sum, end - first)
            : LevelPasses<L, F, I>.Clip(batch.Opinions + first, end - first);
    }

    [MethodImpl(AggressiveInlining)]
    private static I MoveLine<TPropensity>(in LevelPasses<L, F, I>.Rule rule, in Drawn batch, nint slot)
        where TPropensity : struct, IPropensity
    {
        // A vector of blocks has its four words side by side; a word serves 8 rows of 32.
        I* words = (I*)((float*)batch.Bits + 4 * (slot & Tiles.Line)) + (slot >> 8);
        int shift = DiscreteIncrements.LevelBits * (int)((slot >> 5) & 7);
        var toPropensity = (nint)(batch.Increments + Batch - batch.Opinions);
        I sum = L.Splat(0);
        for (int vector = 0; vector < Tiles.Line / L.Count; vector++)
        {
            I bits = L.ShiftRight(words[4 * vector], shift);
            sum = L.Add(sum, rule.Move<TPropensity>(batch.Opinions + slot + vector * L.Count, toPropensity, bits));
        }

        return sum;
    }

    /// <summary>Under any damping, and with each agent's drift looked up by its bin.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void MoveAnyhow<TIncrements, TPropensity>(
        in CoreRun<L, F, I> run, in SocietyConstants society, int group, float ownNoise, float* opinions, int count,
        float* increments)
        where TIncrements : struct, IIncrements
        where TPropensity : struct, IPropensity
    {
        (int bins, int dampsDrift, int dampsNoise) = (society.Confidence.Bins, society.DampsDrift, society.DampsNoise);
        var drifts = (Drift<float>*)(run.State + society.OffsetsAt) + group * bins;
        var drift = new Drift<F>(L.Splat(drifts->Offset), L.Splat(drifts->Slope));
        float perWidth = society.Confidence.PerWidth;
        F noise = L.Splat(ownNoise);
        nint k = 0;
        for (; k < count; k += L.Count)
        {
            F w = L.Load(opinions + k);
            if (bins > 1)
            {
                drift = LookUp((float*)drifts, bins, Census.Bin<L, F, I>(w, perWidth, bins));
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

    /// <summary>Each lane's drift. On x86 an offset and its slope come in one load, which beats two gathers.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Drift<F> LookUp(float* drifts, int bins, I bin)
    {
        if (typeof(L) == typeof(Avx512Lanes))
        {
            Vector512<ulong> all = Unsafe.BitCast<I, Vector512<ulong>>(bin);
            Drift<Vector256<float>> lower = Eight(drifts, all.GetLower());
            Drift<Vector256<float>> upper = Eight(drifts, all.GetUpper());
            return new(
                Unsafe.BitCast<Vector512<float>, F>(Vector512.Create(lower.Offset, upper.Offset)),
                Unsafe.BitCast<Vector512<float>, F>(Vector512.Create(lower.Slope, upper.Slope)));
        }

        if (Avx2.IsSupported && L.Count == Vector256<float>.Count)
        {
            Drift<Vector256<float>> drift = Eight(drifts, Unsafe.BitCast<I, Vector256<ulong>>(bin));
            return new(
                Unsafe.BitCast<Vector256<float>, F>(drift.Offset), Unsafe.BitCast<Vector256<float>, F>(drift.Slope));
        }

        I at = L.ShiftLeft(bin, 1);
        return new(L.Pick(drifts, 2 * bins, at), L.Pick(drifts + 1, 2 * bins, at));
    }

    [MethodImpl(AggressiveInlining)]
    private static Drift<Vector256<float>> Eight(float* drifts, Vector256<ulong> places)
    {
        (Vector128<ulong> low, Vector128<ulong> high) = (places.GetLower(), places.GetUpper());
        Vector256<float> first = Vector256.Create(Two(drifts, low.ToScalar()), Two(drifts, high.ToScalar()));
        Vector256<float> second = Vector256.Create(Two(drifts, low.GetElement(1)), Two(drifts, high.GetElement(1)));
        return new(Avx.Shuffle(first, second, 0b10_00_10_00), Avx.Shuffle(first, second, 0b11_01_11_01));
    }

    [MethodImpl(AggressiveInlining)]
    private static Vector128<float> Two(float* drifts, ulong places) =>
        Sse.LoadHigh(Sse2.LoadScalarVector128((double*)drifts + (uint)places).AsSingle(), drifts + 2 * (places >> 32));

    /// <summary>A batch of slots with its noise. The propensities lie a batch behind the increments.</summary>
    private readonly struct Drawn(int from, int to, float* opinions, float* increments, Words<I>* bits)
    {
        public readonly int From = from;
        public readonly int To = to;
        public readonly float* Opinions = opinions;
        public readonly float* Increments = increments;
        public readonly Words<I>* Bits = bits;
    }
}
