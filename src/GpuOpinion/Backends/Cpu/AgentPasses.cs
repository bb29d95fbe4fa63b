using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using GpuOpinion.Kernels;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace GpuOpinion.Backends.Cpu;

/// <summary>The passes of one core over a stretch of agents that all increments share.</summary>
[SkipLocalsInit]
internal static unsafe class AgentPasses<L, F, I>
    where L : ICpuLanes<F, I>
    where F : unmanaged
    where I : unmanaged
{
    [MethodImpl(AggressiveOptimization)]
    public static void Start(in CoreRun<L, F, I> run, in KernelPlan plan, float* opinions, int from, int to)
    {
        RoundKeys<I> keys = Philox<L, F, I>.Keys(plan.Seed);
        CounterPrefix<I> prefix = Philox<L, F, I>.Prefix(plan.Seed, Counter.AgentStart(run.Number));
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
    public static int Count(float* opinions, int from, int to, Headcount what, float undecided)
    {
        I lead = L.Splat(0);
        for (int k = from; k < to; k += L.Count)
        {
            lead = L.Add(lead, AgentRule<L, F, I>.Side(L.Load(opinions + k), what, undecided));
        }

        return L.Sum(lead);
    }

    /// <summary>The sum of this many opinions, from lanes that have added them up with their offsets.</summary>
    [MethodImpl(AggressiveInlining)]
    public static long Total(I lanes, int agents) => agents <= int.MaxValue / FixedPoint.OpinionUnit
        ? L.Sum(lanes) - agents * FixedPoint.OpinionOffset
        : L.WideSum(L.Sub(lanes, L.Splat((int)((uint)agents / (uint)L.Count) * FixedPoint.OpinionOffset)));

    /// <summary>Some blocks of a step. The keys must not lie in an object, which could move.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Draw(
        in RoundKeys<I> keys, in KernelPlan plan, int run, int step, int firstBlock, int blocks, Words<I>* bits)
    {
        int paired = 0;
        if (typeof(L) == typeof(Avx512Lanes) && blocks >= Avx512Philox.Blocks)
        {
            paired = blocks & -Avx512Philox.Blocks;
            Avx512Philox.Draw(Unsafe.AsPointer(in keys), in plan, run, step, firstBlock, paired, bits);
        }

        if (paired < blocks)
        {
            DrawSingly(in keys, in plan, run, step, firstBlock + paired, blocks - paired, bits + paired / L.Count);
        }
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void DrawSingly(
        in RoundKeys<I> keys, in KernelPlan plan, int run, int step, int firstBlock, int blocks, Words<I>* bits)
    {
        CounterPrefix<I> prefix = Philox<L, F, I>.Prefix(plan.Seed, Counter.AgentStep(run, step));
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
    /// <see cref="PowerPropensity"/>, whose chain of dependent operations is long enough to need two passes of its own.
    /// </summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void Propensities(float* opinions, int agents, float delta, float* propensities)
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
    public static F Propensity<TPropensity>(F w, float* prepared)
        where TPropensity : struct, IPropensity =>
            typeof(TPropensity) == typeof(PowerPropensity) ? L.Load(prepared) : TPropensity.Of<L, F, I>(w, 0);

    /// <summary>Leaves the density's shift of each agent, for whole rows of 32.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void Shifts(
        float* state, in NodeConstants sharedNodes, float* opinions, int agents, float* shifts)
    {
        if (Avx2.IsSupported && L.Count == Vector256<int>.Count && sharedNodes.Count <= Avx2Shifts.MostNodes)
        {
            Avx2Shifts.Look(state, in sharedNodes, opinions, agents, shifts);
            return;
        }

        // Copies, which the JIT keeps in registers.
        NodeConstants nodes = sharedNodes;
        if (nodes.Count <= Avx2Shifts.MostNodes)
        {
            // A constant length takes the choice of how to pick out of the loops.
            PickShifts(state, in nodes, Avx2Shifts.MostNodes, opinions, agents, shifts);
        }
        else
        {
            PickShifts(state, in nodes, nodes.Count, opinions, agents, shifts);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void PickShifts(
        float* state, in NodeConstants nodes, int length, float* opinions, int agents, float* shifts)
    {
        float* row = state + nodes.ShiftAt;
        float* slopes = state + nodes.ShiftSlopeAt;
        F perSpacing = L.Splat(nodes.PerSpacing);
        F placeOfZero = L.Splat(nodes.PlaceOfZero);
        if (nodes.Central == 0)
        {
            for (nint k = 0; k < agents; k += L.Count)
            {
                F place = DensityShift<L, F, I>.Place(L.Load(opinions + k), perSpacing, placeOfZero);
                L.Store(shifts + k, L.Pick(row, length, L.Truncate(place)));
            }

            return;
        }

        for (nint k = 0; k < agents; k += L.Count)
        {
            F place = DensityShift<L, F, I>.Place(L.Load(opinions + k), perSpacing, placeOfZero);
            F shift = L.Pick(row, length, L.Truncate(place));
            F slope = L.Pick(slopes, length, L.Truncate(place));
            L.Store(shifts + k, DensityShift<L, F, I>.Between(place, shift, slope, nodes.Spacing));
        }
    }
}
