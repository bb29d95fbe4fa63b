using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using GpuOpinion.Kernels;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace GpuOpinion.Backends.Cpu;

/// <summary>
/// One core's work on a stretch of agents in whole tiles. A step goes in short passes over a batch of blocks that stays
/// in the first-level cache: one loop that did it all would spill registers, and be too long for the core to overlap its iterations.
/// </summary>
[SkipLocalsInit]
internal static unsafe class AgentPasses<L, F, I>
    where L : ICpuLanes<F, I>
    where F : unmanaged
    where I : unmanaged
{
    /// <summary>Blocks in a batch. With four lanes a lane then sums 384 opinions, of the 511 that it can hold.</summary>
    private const int Batch = 256;

    [MethodImpl(AggressiveOptimization)]
    public static void Start(in CoreTeam<L, F, I> team, in KernelPlan plan, float* opinions, int from, int to, int run)
    {
        RoundKeys<I> keys = Philox<L, F, I>.Keys(plan.SeedLow, plan.SeedHigh);
        CounterPrefix<I> prefix = Philox<L, F, I>.Prefix(plan.SeedLow, plan.SeedHigh, run, 0, NoiseStream.AgentStart);
        for (int k = from; k < to; k += L.Count)
        {
            L.Store(opinions + k, AgentRule<L, F, I>.Start(in team, in plan, in keys, in prefix, k));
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
    public static long Move<TModel, TPropensity>(
        in CoreTeam<L, F, I> team, in KernelPlan plan, in RoundKeys<I> keys, float* opinions, int from, int to, int run, int step, Drift<float> drift)
        where TModel : struct, IAgentModel
        where TPropensity : struct, IPropensity
    {
        const int line = 64, rows = 4 + (3 * AgentTiles.ParticleRows);
        byte* memory = stackalloc byte[(rows * Batch * sizeof(float)) + line];
        var bits = (Words<I>*)(((nuint)memory + line) & ~(nuint)(line - 1));
        float* normals = (float*)bits + (4 * Batch), choices = normals + (AgentTiles.ParticleRows * Batch), propensities = choices + (AgentTiles.ParticleRows * Batch);
        CounterPrefix<I> prefix = Philox<L, F, I>.Prefix(plan.SeedLow, plan.SeedHigh, run, step, NoiseStream.AgentStep);
        long sum = 0;
        for (int block = from / TModel.Rows, end = to / TModel.Rows; block < end; block += Batch)
        {
            // Whole rows of padding need no update: they stay at w = 1.
            int blocks = Math.Min(Batch, end - block);
            int agents = Math.Min(blocks * TModel.Rows, Planning.CompiledPlan.RoundUp(plan.Agents.Count - (block * TModel.Rows), AgentTiles.Width));
            sum += (long)((blocks * TModel.Rows) - agents) * FixedPoint.OpinionUnit;
            float* batch = opinions + (block * TModel.Rows);
            Draw(in keys, in prefix, block, blocks, bits);
            Radii<TModel>(bits, blocks, normals, batch);
            Angles<TModel>(bits, blocks, normals, choices);
            if (typeof(TPropensity) == typeof(PowerPropensity))
            {
                Propensities(batch, agents, plan.Agents.Delta, propensities);
            }

            if (TModel.Rows == AgentTiles.ParticleRows)
            {
                sum += Total(Particles<TPropensity>(in plan, drift, batch, agents, normals, propensities), agents);
            }
            else
            {
                // The bits are spent, and there are as many of them as agents.
                float* shifts = (float*)bits;
                Shifts(in team, in plan.Grid, batch, agents, shifts);
                sum += Total(Hybrids<TPropensity>(in plan, drift, batch, agents, normals, choices, shifts, propensities), agents);
            }
        }

        return sum;
    }

    /// <summary>The sum of this many opinions, from lanes that have added them up with their offsets.</summary>
    [MethodImpl(AggressiveInlining)]
    private static long Total(I lanes, int agents) => L.WideSum(L.Sub(lanes, L.Splat(agents / L.Count * FixedPoint.OpinionOffset)));

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Draw(in RoundKeys<I> keys, in CounterPrefix<I> prefix, int firstBlock, int blocks, Words<I>* bits)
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

    /// <summary>Leaves each pair's radius where its first normal will be. It also fetches the opinions, for which a huge run would otherwise wait.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Radii<TModel>(Words<I>* bits, int blocks, float* normals, float* opinions)
        where TModel : struct, IAgentModel
    {
        for (int block = 0; block < blocks; block += L.Count, bits++)
        {
            for (int line = 0; Sse.IsSupported && line < L.Count * TModel.Rows; line += AgentTiles.Width)
            {
                Sse.Prefetch0(opinions + (block * TModel.Rows) + line);
            }

            float* column = normals + AgentTiles.FirstAgent(block, TModel.Rows);
            L.Store(column, Normals<L, F, I>.Radius(bits->X0));
            L.Store(column + (2 * AgentTiles.Width), Normals<L, F, I>.Radius(bits->X1));
            if (TModel.Rows == AgentTiles.ParticleRows)
            {
                L.Store(column + (4 * AgentTiles.Width), Normals<L, F, I>.Radius(bits->X2));
            }
        }
    }

    /// <summary>Leaves the normals, and for the hybrid model the choices, in the order of the agents.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Angles<TModel>(Words<I>* bits, int blocks, float* normals, float* choices)
        where TModel : struct, IAgentModel
    {
        for (int block = 0; block < blocks; block += L.Count, bits++)
        {
            int at = AgentTiles.FirstAgent(block, TModel.Rows);
            Rotate(normals + at, Normals<L, F, I>.Angle0(in *bits));
            Rotate(normals + at + (2 * AgentTiles.Width), Normals<L, F, I>.Angle1(in *bits));
            if (TModel.Rows == AgentTiles.ParticleRows)
            {
                Rotate(normals + at + (4 * AgentTiles.Width), Normals<L, F, I>.Angle2(in *bits));
            }
            else
            {
                L.Store(choices + at, L.FromBits(Normals<L, F, I>.Choice0(in *bits)));
                L.Store(choices + at + AgentTiles.Width, L.FromBits(Normals<L, F, I>.Choice1(in *bits)));
                L.Store(choices + at + (2 * AgentTiles.Width), L.FromBits(Normals<L, F, I>.Choice2(in *bits)));
                L.Store(choices + at + (3 * AgentTiles.Width), L.FromBits(Normals<L, F, I>.Choice3(in *bits)));
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void Rotate(float* pair, I angle)
    {
        (F first, F second) = Normals<L, F, I>.Pair(L.Load(pair), angle);
        L.Store(pair, first);
        L.Store(pair + AgentTiles.Width, second);
    }

    /// <summary><see cref="PowerPropensity"/>, whose chain of dependent operations is long enough to need two passes of its own.</summary>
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
        where TPropensity : struct, IPropensity => typeof(TPropensity) == typeof(PowerPropensity) ? L.Load(prepared) : TPropensity.Of<L, F, I>(w, 0);

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static I Particles<TPropensity>(in KernelPlan plan, Drift<float> drift, float* opinions, int agents, float* normals, float* propensities)
        where TPropensity : struct, IPropensity
    {
        var wide = new Drift<F>(L.Splat(drift.Offset), L.Splat(drift.Slope));
        F noise = L.Splat(plan.Agents.Noise);
        I sum = L.Splat(0);
        for (nint k = 0; k < agents; k += L.Count)
        {
            F w = L.Load(opinions + k);
            w = AgentRule<L, F, I>.Particle(w, Propensity<TPropensity>(w, propensities + k), in wide, noise, L.Load(normals + k));
            L.Store(opinions + k, w);
            sum = L.Add(sum, FixedPoint.OffsetOpinion<L, F, I>(w));
        }

        return sum;
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Shifts(in CoreTeam<L, F, I> sharedTeam, in GridPlan sharedGrid, float* opinions, int agents, float* shifts)
    {
        // Copies, which the JIT keeps in registers.
        (CoreTeam<L, F, I> team, GridPlan grid) = (sharedTeam, sharedGrid);
        for (nint k = 0; k < agents; k += L.Count)
        {
            L.Store(shifts + k, AgentRule<L, F, I>.Shift(in team, in grid, L.Load(opinions + k)));
        }
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static I Hybrids<TPropensity>(
        in KernelPlan plan, Drift<float> drift, float* opinions, int agents, float* normals, float* choices, float* shifts, float* propensities)
        where TPropensity : struct, IPropensity
    {
        var wide = new Drift<F>(L.Splat(drift.Offset), L.Splat(drift.Slope));
        F noise = L.Splat(plan.Agents.Noise);
        I sum = L.Splat(0), limit = L.Splat(plan.Agents.ChoiceLimit);
        for (nint k = 0; k < agents; k += L.Count)
        {
            F w = L.Load(opinions + k);
            w = AgentRule<L, F, I>.Hybrid(w, Propensity<TPropensity>(w, propensities + k), in wide, noise, L.Load(normals + k), L.AsBits(L.Load(choices + k)), limit, L.Load(shifts + k));
            L.Store(opinions + k, w);
            sum = L.Add(sum, FixedPoint.OffsetOpinion<L, F, I>(w));
        }

        return sum;
    }
}
