using System.Runtime.CompilerServices;
using GpuOpinion.Kernels;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace GpuOpinion.Backends.Cpu;

/// <summary>The short passes in which a core takes a range of a network's agents through a step.</summary>
internal static unsafe class NetworkPasses<L, F, I>
    where L : ICpuLanes<F, I>
    where F : unmanaged
    where I : unmanaged
{
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void Start(
        CoreTies<F, Cached> ties,
        float* table,
        in KernelPlan plan,
        int firstRun,
        int from,
        int to,
        F* target)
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
    public static NetworkCensus<I> Census(CoreTies<F, Cached> ties, float undecided, int from, int to)
    {
        NetworkCensus<I> all = default;
        for (int first = from; first < to; first += NetworkConstants.Stretch)
        {
            all = Joined(
                all,
                NetworkRule<L, F, I>.Census(in ties, undecided, first, Math.Min(to, first + NetworkConstants.Stretch)));
        }

        return all;
    }

    [MethodImpl(AggressiveOptimization)]
    public static NetworkCensus<I> Joined(NetworkCensus<I> a, NetworkCensus<I> b) => new(
        L.Add(a.Vote, b.Vote),
        L.Add(a.Poll, b.Poll),
        L.Add(a.Decided, b.Decided),
        L.Add(a.LowSum, b.LowSum),
        L.Add(a.HighSum, b.HighSum));

    /// <summary>Leaves each agent's sum of squares at its own place in the target.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void Measure(CoreTies<F, Cached> ties, NetworkConstants network, int from, int to, F* target)
    {
        for (int agent = from; agent < to; agent++)
        {
            int at = agent * NetworkConstants.Entries;
            (int first, int end) = (ties.Word(at), ties.Word(at + NetworkConstants.Entries));
            target[agent] =
                TieSums<L, F, I, SquaredTies>.OfAll(in ties, in network, ties.Opinion(agent), first, end).Gaps;
        }
    }

    /// <summary>The blocks of some agents, of which the first begins one.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void Draw(Seed seed, int step, int firstRun, int firstBlock, int blocks, Words<I>* bits)
    {
        RoundKeys<I> keys = Philox<L, F, I>.Keys(seed);
        for (int block = 0; block < blocks; block++)
        {
            CounterPrefix<I> prefix = Philox<L, F, I>.Prefix(seed, Counter.NetworkStep(firstBlock + block, step));
            bits[block] = Philox<L, F, I>.Blocks(in keys, in prefix, firstRun);
        }
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void Convert<TIncrements>(Words<I>* bits, int blocks, float* levels, F* increments)
        where TIncrements : struct, IIncrements
    {
        for (int block = 0; block < blocks; block++, bits++, increments += TIncrements.Rows)
        {
            var store = new IncrementStore<L, F, I>((float*)increments, L.Count, L.Load(levels), L.Load(levels + 4));
            if (TIncrements.IsLevelled)
            {
                const int rows = DiscreteIncrements.RowsPerWord;
                DiscreteIncrements.DealWord<L, F, I, IncrementStore<L, F, I>>(bits->X0, 0, ref store);
                DiscreteIncrements.DealWord<L, F, I, IncrementStore<L, F, I>>(bits->X1, rows, ref store);
                DiscreteIncrements.DealWord<L, F, I, IncrementStore<L, F, I>>(bits->X2, 2 * rows, ref store);
                DiscreteIncrements.DealWord<L, F, I, IncrementStore<L, F, I>>(bits->X3, 3 * rows, ref store);
            }
            else
            {
                TIncrements.Deal<L, F, I, IncrementStore<L, F, I>>(in *bits, 0, TIncrements.Rows, ref store);
            }
        }
    }

    /// <summary>Adds the discrete increments of some blocks, scaled.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void AddLevels(Words<I>* bits, int blocks, float* levels, float scale, F* sums)
    {
        var sum = new LevelSum<L, F, I>(
            (float*)sums, L.Count, L.Mul(L.Load(levels), L.Splat(scale)), L.Mul(L.Load(levels + 4), L.Splat(scale)));
        for (int block = 0; block < blocks; block++)
        {
            int rows = DiscreteIncrements.Rows;
            DiscreteIncrements.Deal<L, F, I, LevelSum<L, F, I>>(in bits[block], block * rows, rows, ref sum);
        }
    }

    /// <summary>Listening waits for memory, so moving an agent shares its loop, and fills those waits.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void Move<TIncrements, TPropensity, TLaw, TFetching, TVariety>(
        in Sweep sweep,
        in CoreRuns<L, F, I> runs,
        in KernelPlan plan)
        where TIncrements : struct, IIncrements
        where TPropensity : struct, IPropensity
        where TLaw : struct, ITieLaw
        where TFetching : struct, IFetching
        where TVariety : struct, IVariety
    {
        var ties = new CoreTies<F, TFetching>(sweep.Words, sweep.Present);
        NetworkConstants network = plan.Network;
        Rules rules = TVariety.IsUsual ? Rules.Usual : Rules.Of(in plan);
        float delta = plan.Agents.Delta;
        Motion<F> motion = NetworkRule<L, F, I>.MotionOf(in runs, in plan, 0);
        F* increment = sweep.Increments;
        F* next = sweep.Next;
        for (int agent = sweep.From, to = sweep.To; agent < to; agent++)
        {
            int at = agent * NetworkConstants.Entries;
            F w = ties.Opinion(agent);
            Heard<F> heard = TieSums<L, F, I, TLaw>.OfAll(
                in ties,
                in network,
                w,
                ties.Word(at),
                ties.Word(at + NetworkConstants.Entries));
            F pull = TieSums<L, F, I, TLaw>.Pull(in ties, at, plan.Society.ByNeighbours, w, heard);
            if (!TVariety.IsUsual)
            {
                motion = NetworkRule<L, F, I>.MotionOf(in runs, in plan, ties.Word(at + (int)ListenerEntry.Group));
            }

            F anchor = rules.IsAnchored != 0 ? sweep.Anchors[(uint)agent] : w;
            next[(uint)agent] = NetworkRule<L, F, I>.Move<TIncrements>(
                in motion, in rules, w, TPropensity.Of<L, F, I>(w, delta), pull, anchor, *increment++);
        }
    }

    /// <summary>A range of agents that move, and their memory. The increments begin with the first agent's.</summary>
    internal struct Sweep
    {
        public int From, To;
        public int* Words;
        public F* Present, Next, Anchors, Increments;
    }

    /// <summary>The ties, with each lane's own start in the table.</summary>
    private readonly struct Starts(
        CoreTies<F, Cached> ties,
        float* table,
        I shifts,
        int lastShift) : ITies<F>, IPicker<F, I>
    {
        public int Word(int index) => ties.Word(index);

        public float Real(int index) => ties.Real(index);

        public F Opinion(int agent) => ties.Opinion(agent);

        public F Heard(int tie, int after) => ties.Heard(tie, after);

        public void Foresee(int tie) => ties.Foresee(tie);

        [MethodImpl(AggressiveOptimization)]
        public F PickConstants(int row, int length, I indices) =>
            L.Pick(table + row, length + lastShift, L.Add(indices, shifts));
    }
}
