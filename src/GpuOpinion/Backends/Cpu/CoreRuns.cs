using System.Runtime.CompilerServices;
using GpuOpinion.Compiling;
using GpuOpinion.Kernels;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace GpuOpinion.Backends.Cpu;

/// <summary>Runs side by side in the lanes of one core. Each entry of their memory is a vector.</summary>
/// <param name="table">The plan's constants.</param>
/// <param name="tallies">Their tallies.</param>
/// <param name="state">Their state.</param>
/// <param name="scratch">Room for <see cref="ScratchEntries"/> entries.</param>
/// <param name="firstRun">The first lane's run.</param>
internal readonly unsafe struct CoreRuns<L, F, I>(
    float* table, float* tallies, float* state, float* scratch, int firstRun) : IRunLanes<F, I>
    where L : ICpuLanes<F, I>
    where F : unmanaged
    where I : unmanaged
{
    public int Number => firstRun;

    /// <summary>An increment for each cell, and at most as many words that they come from.</summary>
    public static int ScratchEntries(int cells) => 2 * cells + CompiledPlan.Slack;

    [MethodImpl(AggressiveInlining)]
    public float Constant(int index) => table[index];

    [MethodImpl(AggressiveInlining)]
    public int Whole(int index) => ((int*)table)[index];

    [MethodImpl(AggressiveInlining)]
    public F Read(int index) => ((F*)state)[index];

    [MethodImpl(AggressiveInlining)]
    public void Store(int index, F value) => ((F*)state)[index] = value;

    public void Publish(int index, F value) => Store(index, value);

    public void Record(int tally, I value) => ((I*)tallies)[tally] = value;

    /// <summary>In three short passes, each of which keeps its values in registers.</summary>
    [MethodImpl(AggressiveInlining)]
    public void DealFaces<TIncrements, TTaker>(
        in KernelPlan plan, in RoundKeys<I> keys, int word2, int word3, ref TTaker taker)
        where TIncrements : struct, IIncrements
        where TTaker : struct, IIncrementTaker<F, I>
    {
        int faces = plan.Cells.Count;
        int blocks = (faces + TIncrements.Faces - 1) / TIncrements.Faces;
        var bits = (Words<I>*)scratch;
        var increments = (F*)(bits + blocks);
        Draw(in plan, in keys, word2, word3, blocks, bits);
        Convert<TIncrements>(bits, faces, increments);
        Hand(increments, faces, ref taker);
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Convert<TIncrements>(Words<I>* bits, int faces, F* increments)
        where TIncrements : struct, IIncrements
    {
        var store = new IncrementStore(increments);
        for (int first = 0; first < faces; first += TIncrements.Faces)
        {
            TIncrements.Deal<L, F, I, IncrementStore>(in *bits++, first, faces - first, ref store);
        }
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Hand<TTaker>(F* increments, int faces, ref TTaker taker)
        where TTaker : struct, IIncrementTaker<F, I>
    {
        // A copy, which the JIT keeps in registers.
        TTaker local = taker;
        for (int face = 0; face < faces; face++)
        {
            local.Take(face, increments[face], default);
        }

        taker = local;
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Draw(in KernelPlan plan, in RoundKeys<I> keys, int word2, int word3, int blocks, Words<I>* bits)
    {
        for (int block = 0; block < blocks; block++)
        {
            CounterPrefix<I> prefix = Philox<L, F, I>.Prefix(plan.SeedLow, plan.SeedHigh, block, word2, word3);
            bits[block] = Philox<L, F, I>.Blocks(in keys, in prefix, firstRun);
        }
    }

    private readonly struct IncrementStore(F* increments) : IIncrementTaker<F, I>
    {
        [MethodImpl(AggressiveInlining)]
        public void Take(int row, F z, I choice) => increments[row] = z;
    }
}
