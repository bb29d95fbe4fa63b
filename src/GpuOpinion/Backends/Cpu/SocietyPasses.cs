using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using GpuOpinion.Kernels;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace GpuOpinion.Backends.Cpu;

/// <summary>
/// One core's step with groups or a confidence bound. It draws a batch's increments whatever the groups, and then
/// moves each group's stretch of the batch, or leaves that to <see cref="GroupPasses{L, F, I}"/>.
/// </summary>
[SkipLocalsInit]
internal static unsafe class SocietyPasses<L, F, I>
    where L : ICpuLanes<F, I>
    where F : unmanaged
    where I : unmanaged
{
    /// <summary>Eight tiles. One of four lanes sums 384 of the 511 that it can.</summary>
    private const int GaussianBatch = 1536;

    private const int LargestBatch = 2048;

    /// <summary>Whether agents follow the paper's rule. Moving them then takes the census too.</summary>
    public static bool IsLinear(in SocietyConstants society) =>
        society.IsBounded == 0 && society.Agents.DampsDrift != 0;

    [MethodImpl(AggressiveOptimization)]
    public static void Move<TIncrements, TPropensity>(
        in CoreRun<L, F, I> run, in KernelPlan plan, in RoundKeys<I> keys, in CoupledNoise noise, float* opinions,
        int from, int to, int step, Bucket* census)
        where TIncrements : struct, IIncrements
        where TPropensity : struct, IPropensity
    {
        const int line = 64;
        byte* memory = stackalloc byte[4 * LargestBatch * sizeof(float) + 2 * line];
        float* scratch = (float*)(((nuint)memory + line) & ~(nuint)(line - 1));
        var batch = new DrawnBatch<I>
        {
            Increments = scratch,
            Propensities = scratch + LargestBatch,
            Bits = (Words<I>*)(scratch + 2 * LargestBatch),
            Strips = (uint*)(scratch + 3 * LargestBatch),
            Sums = (I*)(scratch + 3 * LargestBatch),
        };
        int tile = TIncrements.Columns * TIncrements.Rows;
        int size = TIncrements.IsLevelled ? LevelPasses<L, F, I>.Batch : GaussianBatch;
        int group = Slots.GroupOf(in run, in plan.Society, from);
        for (int first = from; first < to; first += size)
        {
            int slots = Math.Min(size, to - first);
            int firstBlock = first / TIncrements.Rows;
            int blocks = Tiles.RoundUp(slots, tile) / TIncrements.Rows;
            batch.From = first;
            batch.To = first + slots;
            batch.Opinions = opinions + first;
            if (!TIncrements.IsLevelled && noise.IsOn)
            {
                CoupledAgents<L, F, I>.Increments(
                    in run, in plan, in keys, in noise, step, first, slots, batch.Bits, batch.Increments);
            }
            else
            {
                AgentPasses<L, F, I>.Draw(in keys, in plan, run.Number, step, firstBlock, blocks, batch.Bits);
                if (!TIncrements.IsLevelled)
                {
                    GaussianPasses<L, F, I>.Normals(batch.Bits, blocks, batch.Increments, batch.Opinions);
                }
            }

            if (!TPropensity.IsPolynomial)
            {
                AgentPasses<L, F, I>.Propensities(batch.Opinions, slots, plan.Agents.Delta, batch.Propensities);
            }

            group = IsLinear(in plan.Society)
                ? GroupPasses<L, F, I>.Move<TIncrements, TPropensity>(in run, in plan, group, in batch, census)
                : MoveGroups<TIncrements, TPropensity>(in run, in plan, group, in batch);
        }
    }

    /// <summary>Leaves the levels of whole words, in the order of their slots.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Levels(Words<I>* bits, int slots, float* levels, float* increments)
    {
        const int columns = 32;
        const int perWord = DiscreteIncrements.RowsPerWord * columns;
        const int wordsPerTile = 4;
        F fromFirst = L.Load(levels);
        F fromFifth = L.Load(levels + 4);
        for (nint word = 0; word * perWord < slots; word++)
        {
            Words<I>* tile = bits + word / wordsPerTile * (columns / L.Count);
            for (nint vector = 0; vector < columns / L.Count; vector++)
            {
                float* target = increments + word * perWord + vector * L.Count;
                var store = new IncrementStore<L, F, I>(target, columns, fromFirst, fromFifth);
                I dealt = ((I*)(tile + vector))[word % wordsPerTile];
                DiscreteIncrements.DealWord<L, F, I, IncrementStore<L, F, I>>(dealt, 0, ref store);
            }
        }
    }

    /// <summary>Moves the groups within a batch, from a given one on, and returns the last of them.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static int MoveGroups<TIncrements, TPropensity>(
        in CoreRun<L, F, I> run, in KernelPlan plan, int group, in DrawnBatch<I> batch)
        where TIncrements : struct, IIncrements
        where TPropensity : struct, IPropensity
    {
        ref readonly SocietyConstants society = ref plan.Society;
        if (TIncrements.IsLevelled)
        {
            Levels(batch.Bits, batch.To - batch.From, run.Table + plan.LevelsAt, batch.Increments);
        }

        for (; group < society.Groups; group++)
        {
            int end = Slots.End(in run, in society, group);
            int first = Math.Max(0, Slots.First(in run, in society, group) - batch.From);
            int count = Math.Max(0, Math.Min(batch.To, end) - batch.From - first);
            float noise = run.Field(society.At(group), (int)AgentGroupEntry.Noise);
            MoveAnyhow<TIncrements, TPropensity>(in run, in society, group, noise, in batch, first, count);
            if (end >= batch.To)
            {
                break;
            }
        }

        return group;
    }

    /// <summary>Under any damping, and with each agent's drift looked up by its strip.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void MoveAnyhow<TIncrements, TPropensity>(
        in CoreRun<L, F, I> run, in SocietyConstants society, int group, float ownNoise, in DrawnBatch<I> batch,
        int first, int count)
        where TIncrements : struct, IIncrements
        where TPropensity : struct, IPropensity
    {
        int strips = society.Agents.Strips.Count;
        (int dampsDrift, int dampsNoise) = (society.Agents.DampsDrift, society.Agents.DampsNoise);
        var drifts = (Drift<float>*)(run.State + society.Agents.DriftsAt) + group * strips;
        var drift = new Drift<F>(L.Splat(drifts->Offset), L.Splat(drifts->Slope));
        float perWidth = society.Agents.Strips.PerWidth;
        float* opinions = batch.Opinions + first;
        float* increments = batch.Increments + first;
        float* propensities = batch.Propensities + first;

        // An index comes from memory sooner than out of a vector.
        uint* places = batch.Strips;
        for (nint at = 0; strips > 1 && at < count; at += L.Count)
        {
            L.Store((float*)places + at, L.FromBits(Census.Strip<L, F, I>(L.Load(opinions + at), perWidth, strips)));
        }

        F noise = L.Splat(ownNoise);
        nint k = 0;
        for (; k < count; k += L.Count)
        {
            F w = L.Load(opinions + k);
            if (strips > 1)
            {
                drift = LookUp((float*)drifts, strips, places + k);
            }

            F a = AgentPasses<L, F, I>.Propensity<TPropensity>(w, propensities + k);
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
    private static Drift<F> LookUp(float* drifts, int strips, uint* places)
    {
        if (typeof(L) == typeof(Avx512Lanes))
        {
            Drift<Vector256<float>> lower = Eight(drifts, places);
            Drift<Vector256<float>> upper = Eight(drifts, places + 8);
            return new(Join(lower.Offset, upper.Offset), Join(lower.Slope, upper.Slope));
        }

        if (Avx2.IsSupported && L.Count == Vector256<float>.Count)
        {
            Drift<Vector256<float>> drift = Eight(drifts, places);
            return new(
                Unsafe.BitCast<Vector256<float>, F>(drift.Offset), Unsafe.BitCast<Vector256<float>, F>(drift.Slope));
        }

        I at = L.ShiftLeft(L.AsBits(L.Load((float*)places)), 1);
        return new(L.Pick(drifts, 2 * strips, at), L.Pick(drifts + 1, 2 * strips, at));
    }

    [MethodImpl(AggressiveInlining)]
    private static F Join(Vector256<float> lower, Vector256<float> upper) =>
        Unsafe.BitCast<Vector512<float>, F>(lower.ToVector512Unsafe().WithUpper(upper));

    [MethodImpl(AggressiveInlining)]
    private static Drift<Vector256<float>> Eight(float* drifts, uint* places)
    {
        Vector256<float> first = Two(drifts, places).ToVector256Unsafe().WithUpper(Two(drifts, places + 4));
        Vector256<float> second = Two(drifts, places + 2).ToVector256Unsafe().WithUpper(Two(drifts, places + 6));
        return new(Avx.Shuffle(first, second, 0b10_00_10_00), Avx.Shuffle(first, second, 0b11_01_11_01));
    }

    [MethodImpl(AggressiveInlining)]
    private static Vector128<float> Two(float* drifts, uint* places) => Sse.LoadHigh(
        Sse2.LoadScalarVector128((double*)drifts + places[0]).AsSingle(), (float*)((double*)drifts + places[1]));
}
