using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using GpuOpinion.Kernels;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace GpuOpinion.Backends.Cpu;

/// <summary>A network's words and a vector of runs' opinions on it.</summary>
/// <param name="words">The words.</param>
/// <param name="opinions">A vector for each agent.</param>
/// <param name="fetches">Whether the opinions outgrow the inner caches, so that it pays to fetch them ahead.</param>
internal readonly unsafe struct CoreTies<F>(int* words, F* opinions, bool fetches) : ITies<F>
    where F : unmanaged
{
    private const int TiesAhead = 48;

    [MethodImpl(AggressiveInlining)]
    public int Word(int index) => words[(uint)index];

    [MethodImpl(AggressiveInlining)]
    public float Real(int index) => ((float*)words)[(uint)index];

    [MethodImpl(AggressiveInlining)]
    public F Opinion(int agent) => opinions[(uint)agent];

    [MethodImpl(AggressiveInlining)]
    public void Foresee(int tie)
    {
        if (Sse.IsSupported && fetches)
        {
            uint* ahead = (uint*)words + (uint)tie + TiesAhead;
            Sse.Prefetch0(opinions + ahead[0]);
            Sse.Prefetch0(opinions + ahead[1]);
            Sse.Prefetch0(opinions + ahead[2]);
            Sse.Prefetch0(opinions + ahead[3]);
        }
    }
}

/// <summary>The short passes in which a core takes a range of a network's agents through a step.</summary>
internal static unsafe class NetworkPasses<L, F, I>
    where L : ICpuLanes<F, I>
    where F : unmanaged
    where I : unmanaged
{
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void Start(CoreTies<F> ties, float* table, in KernelPlan plan, int firstRun, int from, int to, F* target)
    {
        I shifts = default;
        for (int lane = 0; lane < L.Count; lane++)
        {
            ((int*)&shifts)[lane] = lane * plan.StartStride;
        }

        var starts = new Starts(ties, table, shifts, (L.Count - 1) * plan.StartStride);
        RoundKeys<I> keys = Philox<L, F, I>.Keys(plan.Seed);
        for (int agent = from; agent < to; agent++)
        {
            target[agent] = NetworkRule<L, F, I>.Start(in starts, in plan, in keys, agent, firstRun);
        }
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static NetworkCensus<I> Census(CoreTies<F> ties, float undecided, int from, int to)
    {
        NetworkCensus<I> all = default;
        for (int first = from; first < to; first += NetworkConstants.Stretch)
        {
            all = Joined(all, NetworkRule<L, F, I>.Census(in ties, undecided, first, Math.Min(to, first + NetworkConstants.Stretch)));
        }

        return all;
    }

    [MethodImpl(AggressiveOptimization)]
    public static NetworkCensus<I> Joined(NetworkCensus<I> a, NetworkCensus<I> b) => new(
        L.Add(a.Vote, b.Vote), L.Add(a.Poll, b.Poll), L.Add(a.Decided, b.Decided), L.Add(a.LowSum, b.LowSum), L.Add(a.HighSum, b.HighSum));

    /// <summary>Leaves what each agent hears at its own place in the target.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void Listen<TLaw>(CoreTies<F> shared, in KernelPlan plan, int from, int to, F* target)
        where TLaw : struct, ITieLaw
    {
        (CoreTies<F> ties, NetworkConstants network, int byNeighbours) = (shared, plan.Network, plan.Society.ByNeighbours);
        for (int agent = from; agent < to; agent++)
        {
            int at = agent * NetworkConstants.Entries;
            F w = ties.Opinion(agent);
            Heard<F> heard = TieSums<L, F, I, TLaw>.OfAll(in ties, in network, w, ties.Word(at), ties.Word(at + NetworkConstants.Entries));
            target[(uint)agent] = TieSums<L, F, I, TLaw>.Pull(in ties, at, byNeighbours, w, heard);
        }
    }

    /// <summary>Gives a taker the increments of some agents, as rows 0, 1, …. The first begins a block.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void Deal<TIncrements, TTaker>(Seed seed, int step, int firstRun, int from, int to, TTaker taker)
        where TIncrements : struct, IIncrements
        where TTaker : struct, IIncrementTaker<F, I>
    {
        for (int first = from; first < to; first += TIncrements.Rows)
        {
            Words<I> bits = Draw(seed, Counter.NetworkStep(first / TIncrements.Rows, step), firstRun);
            TIncrements.Deal<L, F, I, TTaker>(in bits, first - from, TIncrements.Rows, ref taker);
        }
    }

    /// <summary>Replaces each agent's pull by its next opinion. The increments begin with the first agent's.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void Move<TIncrements, TPropensity>(
        CoreTies<F> ties, CoreRuns<L, F, I> runs, in KernelPlan plan, int from, int to, F* increments, F* anchors, F* next)
        where TIncrements : struct, IIncrements
        where TPropensity : struct, IPropensity
    {
        for (int agent = from; agent < to; agent++)
        {
            int group = ties.Word((agent * NetworkConstants.Entries) + (int)ListenerEntry.Group);
            F w = ties.Opinion(agent);
            F a = TPropensity.Of<L, F, I>(w, plan.Agents.Delta);
            next[(uint)agent] = NetworkRule<L, F, I>.Move<TIncrements, CoreRuns<L, F, I>>(
                in runs, in plan, group, w, a, next[(uint)agent], anchors[(uint)agent], *increments++);
        }
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static Words<I> Draw(Seed seed, Counter counter, int firstRun)
    {
        RoundKeys<I> keys = Philox<L, F, I>.Keys(seed);
        CounterPrefix<I> prefix = Philox<L, F, I>.Prefix(seed, counter);
        return Philox<L, F, I>.Blocks(in keys, in prefix, firstRun);
    }

    /// <summary>The ties, with each lane's own start in the table.</summary>
    private readonly struct Starts(CoreTies<F> ties, float* table, I shifts, int lastShift) : ITies<F>, IPicker<F, I>
    {
        public int Word(int index) => ties.Word(index);

        public float Real(int index) => ties.Real(index);

        public F Opinion(int agent) => ties.Opinion(agent);

        public void Foresee(int tie) => ties.Foresee(tie);

        [MethodImpl(AggressiveOptimization)]
        public F PickConstants(int row, int length, I indices) => L.Pick(table + row, length + lastShift, L.Add(indices, shifts));
    }
}
