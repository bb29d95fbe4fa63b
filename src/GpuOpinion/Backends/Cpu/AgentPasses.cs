using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using GpuOpinion.Kernels;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace GpuOpinion.Backends.Cpu;

/// <summary>
/// One core's work on a stretch of agents in whole tiles. A step goes in short passes over a batch of blocks that stays
/// in the first-level cache: one loop that did it all would spill registers, and be too long for the core to overlap
/// its iterations.
/// </summary>
[SkipLocalsInit]
internal static unsafe class AgentPasses<L, F, I>
    where L : ICpuLanes<F, I>
    where F : unmanaged
    where I : unmanaged
{
    /// <summary>
    /// Blocks in a batch. With four lanes a lane then sums 384 opinions, of the 511 that it can hold.
    /// </summary>
    private const int Batch = 256;

    private const int MostRows = 6;

    [MethodImpl(AggressiveOptimization)]
    public static void Start(in CoreRun<L, F, I> run, in KernelPlan plan, float* opinions, int from, int to)
    {
        RoundKeys<I> keys = Philox<L, F, I>.Keys(plan.SeedLow, plan.SeedHigh);
        CounterPrefix<I> prefix =
            Philox<L, F, I>.Prefix(plan.SeedLow, plan.SeedHigh, run.Number, 0, NoiseStream.AgentStart);
        for (int k = from; k < to; k += L.Count)
        {
            L.Store(opinions + k, AgentStart<L, F, I>.Of(in run, in plan, in keys, in prefix, k));
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public static long Sum(float* opinions, int from, int to)
    {
        long sum = 0;
        for (int k = from; k < to; k += L.Count)
        {
            sum += Total(FixedPoint.OffsetOpinion<L, F, I>(L.Load(opinions + k)), L.Count);
        }

        return sum;
    }

    [MethodImpl(AggressiveOptimization)]
    public static int Lead(float* opinions, int from, int to, float threshold)
    {
        I lead = L.Splat(0);
        for (int k = from; k < to; k += L.Count)
        {
            lead = L.Add(lead, AgentRule<L, F, I>.Side(L.Load(opinions + k), threshold));
        }

        return L.Sum(lead);
    }

    /// <summary>Moves the agents one step, and returns their new sum.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static long Move<TGuidance, TPropensity>(
        in CoreRun<L, F, I> run, in KernelPlan plan, in RoundKeys<I> keys, float* opinions, int from, int to, int step,
        Drift<float> drift)
        where TGuidance : struct, IGuidance
        where TPropensity : struct, IPropensity
    {
        const int line = 64;
        const int rows = 4 + (3 * MostRows);
        byte* memory = stackalloc byte[(rows * Batch * sizeof(float)) + line];
        var bits = (Words<I>*)(((nuint)memory + line) & ~(nuint)(line - 1));
        float* normals = (float*)bits + (4 * Batch);
        float* choices = normals + (MostRows * Batch);
        float* propensities = choices + (MostRows * Batch);
        CounterPrefix<I> prefix =
            Philox<L, F, I>.Prefix(plan.SeedLow, plan.SeedHigh, run.Number, step, NoiseStream.AgentStep);
        long sum = 0;
        for (
            int block = from / Tiles.Rows<GaussianIncrements, TGuidance>(),
            end = to / Tiles.Rows<GaussianIncrements, TGuidance>(); block < end; block += Batch)
        {
            // Whole rows of padding need no update: they stay at w = 1.
            int blocks = Math.Min(Batch, end - block);
            int agents = Math.Min(
                blocks * Tiles.Rows<GaussianIncrements, TGuidance>(),
                Tiles.RoundUp(plan.Agents.Count - (block * Tiles.Rows<GaussianIncrements, TGuidance>()), Tiles.Line));
            sum += (long)((blocks * Tiles.Rows<GaussianIncrements, TGuidance>()) - agents) * FixedPoint.OpinionUnit;
            float* batch = opinions + (block * Tiles.Rows<GaussianIncrements, TGuidance>());
            Draw(in keys, in prefix, block, blocks, bits);
            Radii<TGuidance>(bits, blocks, normals, batch);
            Angles<TGuidance>(bits, blocks, normals, choices);
            if (typeof(TPropensity) == typeof(PowerPropensity))
            {
                Propensities(batch, agents, plan.Agents.Delta, propensities);
            }

            if (!TGuidance.IsGuided)
            {
                sum += Total(MoveUnguided<TPropensity>(in plan, drift, batch, agents, normals, propensities), agents);
            }
            else
            {
                // The bits are spent, and there are as many of them as agents.
                float* shifts = (float*)bits;
                Shifts(in run, in plan.Nodes, batch, agents, shifts);
                sum += Total(
                    MoveGuided<TPropensity>(in plan, drift, batch, agents, normals, choices, shifts, propensities),
                    agents);
            }
        }

        return sum;
    }

    /// <summary>The sum of this many opinions, from lanes that have added them up with their offsets.</summary>
    [MethodImpl(AggressiveInlining)]
    private static long Total(I lanes, int agents) =>
        L.WideSum(L.Sub(lanes, L.Splat(agents / L.Count * FixedPoint.OpinionOffset)));

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Draw(
        in RoundKeys<I> keys, in CounterPrefix<I> prefix, int firstBlock, int blocks, Words<I>* bits)
    {
        if (Avx2.IsSupported && L.Count == Vector256<int>.Count)
        {
            Avx2Philox.Draw(in keys, in prefix, firstBlock, blocks, bits);
            return;
        }

        for (int block = 0; block < blocks; block += L.Count)
        {
            *bits++ = Philox<L, F, I>.Blocks(in keys, in prefix, firstBlock + block);
        }
    }

    /// <summary>
    /// Leaves each pair's radius where its first normal will be. It also fetches the opinions, for which a huge run
    /// would otherwise wait.
    /// </summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Radii<TGuidance>(Words<I>* bits, int blocks, float* normals, float* opinions)
        where TGuidance : struct, IGuidance
    {
        for (int block = 0; block < blocks; block += L.Count, bits++)
        {
            for (
                int line = 0; Sse.IsSupported
                    && line < L.Count * Tiles.Rows<GaussianIncrements, TGuidance>(); line += Tiles.Line)
            {
                Sse.Prefetch0(opinions + (block * Tiles.Rows<GaussianIncrements, TGuidance>()) + line);
            }

            float* column = normals + Tiles.FirstAgent(block, Tiles.Line, Tiles.Rows<GaussianIncrements, TGuidance>());
            L.Store(column, Normals<L, F, I>.Radius(bits->X0));
            L.Store(column + (2 * Tiles.Line), Normals<L, F, I>.Radius(bits->X1));
            if (!TGuidance.IsGuided)
            {
                L.Store(column + (4 * Tiles.Line), Normals<L, F, I>.Radius(bits->X2));
            }
        }
    }

    /// <summary>Leaves the normals, and for guided agents the choices, in the order of the agents.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Angles<TGuidance>(Words<I>* bits, int blocks, float* normals, float* choices)
        where TGuidance : struct, IGuidance
    {
        for (int block = 0; block < blocks; block += L.Count, bits++)
        {
            int at = Tiles.FirstAgent(block, Tiles.Line, Tiles.Rows<GaussianIncrements, TGuidance>());
            Rotate(normals + at, Normals<L, F, I>.Angle0(in *bits));
            Rotate(normals + at + (2 * Tiles.Line), Normals<L, F, I>.Angle1(in *bits));
            if (!TGuidance.IsGuided)
            {
                Rotate(normals + at + (4 * Tiles.Line), Normals<L, F, I>.Angle2(in *bits));
            }
            else
            {
                L.Store(choices + at, L.FromBits(Normals<L, F, I>.Choice0(in *bits)));
                L.Store(choices + at + Tiles.Line, L.FromBits(Normals<L, F, I>.Choice1(in *bits)));
                L.Store(choices + at + (2 * Tiles.Line), L.FromBits(Normals<L, F, I>.Choice2(in *bits)));
                L.Store(choices + at + (3 * Tiles.Line), L.FromBits(Normals<L, F, I>.Choice3(in *bits)));
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void Rotate(float* pair, I angle)
    {
        (F first, F second) = Normals<L, F, I>.Pair(L.Load(pair), angle);
        L.Store(pair, first);
        L.Store(pair + Tiles.Line, second);
    }

    /// <summary>
    /// <see cref="PowerPropensity"/>, whose chain of dependent operations is long enough to need two passes of its own.
    /// </summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Propensities(float* opinions, int agents, float delta, float* propensities)
    {
        for (nint k = 0; k < agents; k += L.Count)
        {
            L.Store(propensities + k, Elementary<L, F, I>.Log2OfPower(L.Abs(L.Load(opinions + k)), delta));
        }

        for (nint k = 0; k < agents; k += L.Count)
        {
            L.Store(propensities + k, L.Sub(L.Splat(1f), Elementary<L, F, I>.Exp2(L.Load(propensities + k))));
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static F Propensity<TPropensity>(F w, float* prepared)
        where TPropensity : struct, IPropensity =>
            typeof(TPropensity) == typeof(PowerPropensity) ? L.Load(prepared) : TPropensity.Of<L, F, I>(w, 0);

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static I MoveUnguided<TPropensity>(
        in KernelPlan plan, Drift<float> drift, float* opinions, int agents, float* normals, float* propensities)
        where TPropensity : struct, IPropensity
    {
        var wide = new Drift<F>(L.Splat(drift.Offset), L.Splat(drift.Slope));
        F noise = L.Splat(plan.Agents.Noise);
        I sum = L.Splat(0);
        for (nint k = 0; k < agents; k += L.Count)
        {
            F w = L.Load(opinions + k);
            w = AgentRule<L, F, I>.Unguided(
                w, Propensity<TPropensity>(w, propensities + k), in wide, noise, L.Load(normals + k));
            L.Store(opinions + k, w);
            sum = L.Add(sum, FixedPoint.OffsetOpinion<L, F, I>(w));
        }

        return sum;
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Shifts(
        in CoreRun<L, F, I> sharedRun, in NodeConstants sharedGrid, float* opinions, int agents, float* shifts)
    {
        // Copies, which the JIT keeps in registers.
        (CoreRun<L, F, I> run, NodeConstants grid) = (sharedRun, sharedGrid);
        for (nint k = 0; k < agents; k += L.Count)
        {
            L.Store(shifts + k, DensityRule<L, F, I, CoreRun<L, F, I>>.Shift(in run, in grid, L.Load(opinions + k)));
        }
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static I MoveGuided<TPropensity>(
        in KernelPlan plan, Drift<float> drift, float* opinions, int agents, float* normals, float* choices,
        float* shifts, float* propensities)
        where TPropensity : struct, IPropensity
    {
        var wide = new Drift<F>(L.Splat(drift.Offset), L.Splat(drift.Slope));
        F noise = L.Splat(plan.Agents.Noise);
        I sum = L.Splat(0);
        I limit = L.Splat(plan.Agents.ChoiceLimit);
        for (nint k = 0; k < agents; k += L.Count)
        {
            F w = L.Load(opinions + k);
            w = AgentRule<L, F, I>.Guided(
                w,
                Propensity<TPropensity>(w, propensities + k),
                in wide,
                noise,
                L.Load(normals + k),
                L.AsBits(L.Load(choices + k)),
                limit,
                L.Load(shifts + k));
            L.Store(opinions + k, w);
            sum = L.Add(sum, FixedPoint.OffsetOpinion<L, F, I>(w));
        }

        return sum;
    }
}
