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
/// <param name="noise">How they are coupled to finer ones.</param>
internal readonly unsafe struct CoreRuns<L, F, I>(
    float* table, float* tallies, float* state, float* scratch, int firstRun, CoupledNoise* noise) : IRunLanes<F, I>
    where L : ICpuLanes<F, I>
    where F : unmanaged
    where I : unmanaged
{
    public int Number => firstRun;

    public float LeastShare => noise->LeastShare;

    /// <summary>An increment for each cell, two finer ones, and at most as many words as cells.</summary>
    public static int ScratchEntries(int cells) => 4 * cells + CompiledPlan.Slack;

    [MethodImpl(AggressiveInlining)]
    public float Constant(int index) => table[(uint)index];

    [MethodImpl(AggressiveInlining)]
    public float Field(int index, int field) => (table + (uint)index)[field];

    [MethodImpl(AggressiveInlining)]
    public int Whole(int index) => ((int*)table)[(uint)index];

    [MethodImpl(AggressiveInlining)]
    public F Read(int index) => ((F*)state)[(uint)index];

    [MethodImpl(AggressiveInlining)]
    public void Store(int index, F value) => ((F*)state)[(uint)index] = value;

    [MethodImpl(AggressiveInlining)]
    public F Level(int levelsAt, I bits) => L.PickOfEight(L.Load(table + levelsAt), L.Load(table + levelsAt + 4), bits);

    [MethodImpl(AggressiveInlining)]
    public F Start(in KernelPlan plan, int index)
    {
        F lanes = default;
        for (int lane = 0; lane < L.Count; lane++)
        {
            ((float*)&lanes)[lane] = table[plan.StartAt + lane * plan.StartStride + index];
        }

        return lanes;
    }

    public void Publish(int index, F value) => Store(index, value);

    public void Record(int tally, I value) => ((I*)tallies)[tally] = value;

    public void RecordOwn(int tally, I value) => Record(tally, value);

    /// <summary>Two short passes, each of which keeps its values in registers.</summary>
    [MethodImpl(AggressiveInlining)]
    public void PrepareFaces<TIncrements>(in KernelPlan plan, in RoundKeys<I> keys, in Crossing crossing)
        where TIncrements : struct, IIncrements
    {
        if (noise->IsOn)
        {
            PrepareCoupled(in plan, in keys, crossing);
            return;
        }

        int faces = plan.Cells.Count;
        var bits = (Words<I>*)scratch + (faces + 5) / 4;
        Draw(in plan, in keys, crossing, (faces + TIncrements.Faces - 1) / TIncrements.Faces, bits);
        Convert<TIncrements>(bits, faces, (F*)scratch, table + plan.LevelsAt);
    }

    [MethodImpl(AggressiveInlining)]
    public void DealFaces<TIncrements, TTaker>(
        in KernelPlan plan, in RoundKeys<I> keys, in Crossing crossing, ref TTaker taker)
        where TIncrements : struct, IIncrements
        where TTaker : struct, IIncrementTaker<F, I>
    {
        var increment = (F*)scratch;
        int faces = plan.Cells.Count;
        for (int face = 0; face < faces; face++)
        {
            taker.Take(face, *increment++, default);
        }
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Convert<TIncrements>(Words<I>* bits, int faces, F* increments, float* levels)
        where TIncrements : struct, IIncrements
    {
        var store = new IncrementStore<L, F, I>((float*)increments, L.Count, L.Load(levels), L.Load(levels + 4));
        for (int first = 0; first < faces; first += TIncrements.Faces)
        {
            int count = Math.Min(TIncrements.Faces, faces - first);
            TIncrements.Deal<L, F, I, IncrementStore<L, F, I>>(in *bits++, first, count, ref store);
        }
    }

    /// <summary>A sub-step takes the noise of the same sub-step in each of the finest steps that it spans.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void PrepareCoupled(in KernelPlan plan, in RoundKeys<I> keys, Crossing crossing)
    {
        const int spare = 4;
        (int faces, int fineFaces) = (plan.Cells.Count, noise->FineCells);
        F* sums = (F*)scratch + (faces == fineFaces ? 0 : faces + spare);
        var bits = (Words<I>*)(sums + fineFaces + spare);
        int blocks = (fineFaces + DiscreteIncrements.Faces - 1) / DiscreteIncrements.Faces;
        new Span<F>(sums, fineFaces).Clear();
        float scale = noise->Scale(crossing.Step);
        int end = noise->FirstFine(crossing.Step + 1);
        for (int fine = noise->FirstFine(crossing.Step); fine < end; fine++)
        {
            Draw(in plan, in keys, crossing with { Step = fine }, blocks, bits);
            CoupledFaces<L, F, I>.Add(bits, fineFaces, table + plan.LevelsAt, scale, sums);
        }

        if (faces != fineFaces)
        {
            CoupledFaces<L, F, I>.Coarsen(sums, faces, (F*)scratch);
        }
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Draw(in KernelPlan plan, in RoundKeys<I> keys, Crossing crossing, int blocks, Words<I>* bits)
    {
        for (int block = 0; block < blocks; block++)
        {
            CounterPrefix<I> prefix = Philox<L, F, I>.Prefix(plan.Seed, Counter.CellStep(in crossing, block));
            bits[block] = Philox<L, F, I>.Blocks(in keys, in prefix, firstRun);
        }
    }
}
