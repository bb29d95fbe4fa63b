using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using GpuOpinion.Kernels;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace GpuOpinion.Backends.Cpu;

/// <summary>
/// One core's step with normal increments. It goes in short passes over a batch of blocks that stays in the first-level
/// cache: one loop that did it all would spill registers, and be too long for the core to overlap its iterations.
/// </summary>
[SkipLocalsInit]
internal static unsafe class GaussianPasses<L, F, I>
    where L : ICpuLanes<F, I>
    where F : unmanaged
    where I : unmanaged
{
    /// <summary>
    /// Blocks in a batch. With four lanes a lane then sums 384 opinions, of the 511 that it can hold.
    /// </summary>
    private const int Batch = 256;

    private const int MostRows = 6;

    /// <summary>Moves the agents one step, and returns their new sum.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static long Move<TGuidance, TPropensity>(
        in CoreRun<L, F, I> run, in KernelPlan plan, in RoundKeys<I> keys, in CoupledNoise noise, float* opinions,
        int from, int to, int step, Drift<float> drift)
        where TGuidance : struct, IGuidance
        where TPropensity : struct, IPropensity
    {
        const int line = 64;
        const int buffers = 4 + (3 * MostRows);
        byte* memory = stackalloc byte[(buffers * Batch * sizeof(float)) + line];
        var bits = (Words<I>*)(((nuint)memory + line) & ~(nuint)(line - 1));
        float* normals = (float*)bits + (4 * Batch);
        float* choices = normals + (MostRows * Batch);
        float* propensities = choices + (MostRows * Batch);
        long sum = 0;
        int end = to / Rows<TGuidance>();
        for (int block = from / Rows<TGuidance>(); block < end; block += Batch)
        {
            // Whole rows of padding need no update: they stay at w = 1.
            int blocks = Math.Min(Batch, end - block);
            int agents = Math.Min(
                blocks * Rows<TGuidance>(),
                Tiles.RoundUp(plan.Agents.Count - (block * Rows<TGuidance>()), Tiles.Line));
            sum += (long)((blocks * Rows<TGuidance>()) - agents) * FixedPoint.OpinionUnit;
            float* batch = opinions + (block * Rows<TGuidance>());
            if (noise.IsOn)
            {
                int first = block * Rows<TGuidance>();
                CoupledAgents<L, F, I>.Increments(
                    in run, in plan, in keys, in noise, step, first, agents, bits, normals);
                if (TGuidance.IsGuided)
                {
                    CoupledAgents<L, F, I>.Choices(
                        in run, in plan, in keys, in noise, step, first, agents, bits, choices);
                }
            }
            else
            {
                AgentPasses<L, F, I>.Draw(in keys, in plan, run.Number, step, block, blocks, bits);
                Radii<TGuidance>(bits, blocks, normals, batch);
                Angles<TGuidance>(bits, blocks, normals, choices);
            }

            if (typeof(TPropensity) == typeof(PowerPropensity))
            {
                AgentPasses<L, F, I>.Propensities(batch, agents, plan.Agents.Delta, propensities);
            }

            if (!TGuidance.IsGuided)
            {
                sum += AgentPasses<L, F, I>.Total(
                    MoveUnguided<TPropensity>(plan.Agents.Noise, drift, batch, agents, normals, propensities), agents);
            }
            else
            {
                // The bits are spent, and there are as many of them as agents.
                float* shifts = (float*)bits;
                AgentPasses<L, F, I>.Shifts(run.State, in plan.Nodes, batch, agents, shifts);
                sum += AgentPasses<L, F, I>.Total(
                    MoveGuided<TPropensity>(in plan, drift, batch, agents, normals, choices, shifts, propensities),
                    agents);
            }
        }

        return sum;
    }

    /// <summary>Leaves the normals of unguided agents, in their order.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Normals(Words<I>* bits, int blocks, float* normals, float* opinions)
    {
        Radii<Unguided>(bits, blocks, normals, opinions);
        Angles<Unguided>(bits, blocks, normals, null);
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
            for (int line = 0; Sse.IsSupported && line < L.Count * Rows<TGuidance>(); line += Tiles.Line)
            {
                Sse.Prefetch0(opinions + (block * Rows<TGuidance>()) + line);
            }

            float* column = normals + Tiles.FirstAgent(block, Tiles.Line, Rows<TGuidance>());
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
            int at = Tiles.FirstAgent(block, Tiles.Line, Rows<TGuidance>());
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

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static I MoveUnguided<TPropensity>(
        float size, Drift<float> drift, float* opinions, int agents, float* normals, float* propensities)
        where TPropensity : struct, IPropensity
    {
        var wide = new Drift<F>(L.Splat(drift.Offset), L.Splat(drift.Slope));
        F noise = L.Splat(size);
        I sum = L.Splat(0);
        for (nint k = 0; k < agents; k += L.Count)
        {
            F w = L.Load(opinions + k);
            F a = AgentPasses<L, F, I>.Propensity<TPropensity>(w, propensities + k);
            w = AgentRule<L, F, I>.Unguided(w, a, in wide, noise, L.Load(normals + k));
            L.Store(opinions + k, w);
            sum = L.Add(sum, FixedPoint.OffsetOpinion<L, F, I>(w));
        }

        return sum;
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
                AgentPasses<L, F, I>.Propensity<TPropensity>(w, propensities + k),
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

    [MethodImpl(AggressiveInlining)]
    private static int Rows<TGuidance>()
        where TGuidance : struct, IGuidance => Tiles.Rows<GaussianIncrements, TGuidance>();
}
