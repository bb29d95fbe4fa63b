using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GpuOpinion.Compiling;
using GpuOpinion.Kernels;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace GpuOpinion.Backends.Cpu;

/// <summary>Runs of shares on cells side by side, one in each lane of a core.</summary>
internal sealed unsafe class CpuCells<L, F, I, TIncrements, TFaces>(CompiledPlan compiled) : IRunner
    where L : ICpuLanes<F, I>
    where F : unmanaged
    where I : unmanaged
    where TIncrements : struct, IIncrements
    where TFaces : struct, IFaces
{
    private readonly KernelPlan plan = compiled.Constants;
    private readonly CoupledNoise coupling = new(compiled.Plan);
    private readonly AlignedFloats table = AlignedFloats.CopyOf(compiled.TableFor(L.Count));

    /// <summary>The tallies and then the state, each entry a vector of runs.</summary>
    private readonly AlignedFloats memory = new((compiled.Tallies + compiled.WorkingState) * L.Count);

    private readonly AlignedFloats scratch =
        new(CoreRuns<L, F, I>.ScratchEntries(compiled.Constants.Cells.Count) * L.Count);

    private int firstRun;

    public int Capacity => L.Count;

    /// <summary>Those that a run keeps between steps.</summary>
    private int Entries => compiled.Tallies + compiled.KeptState;

    public void Begin(int firstRun, int count)
    {
        this.firstRun = firstRun;
        compiled.DrawStarts(firstRun, L.Count, table.Span[plan.StartAt..]);
        memory.Span.Clear();
    }

    [MethodImpl(AggressiveOptimization)]
    public void Advance(int fromStep, int toStep)
    {
        float* state = memory.Pointer + compiled.Tallies * L.Count;
        CoupledNoise noise = coupling;
        var runs = new CoreRuns<L, F, I>(table.Pointer, memory.Pointer, state, scratch.Pointer, firstRun, &noise);
        CellPopulation<L, F, I, CoreRuns<L, F, I>, Alone<L, F, I>, TIncrements, TFaces>.Advance(
            in runs, default, in plan, fromStep, toStep, SubStepRange.All);
    }

    public void ReadOutcomes(Span<double> rows, int inBatch)
    {
        int width = compiled.Plan.Columns.Count;
        for (int row = 0; row * width < rows.Length; row++)
        {
            float[] tallies = Lane(inBatch + row, compiled.Tallies);
            int run = firstRun + inBatch + row;
            compiled.ToOutcomes(run, MemoryMarshal.Cast<float, int>(tallies), rows.Slice(row * width, width));
        }
    }

    public void ReadOpinions(int firstAgent, Span<double> opinions) =>
        ArgumentOutOfRangeException.ThrowIfNotEqual(opinions.Length, 0);

    public double[] ReadDensity() => compiled.ToDensity(Lane(0, Entries).AsSpan(compiled.Tallies));

    public void Save(int inBatch, Stream stream) => stream.WriteRaw<float>(Lane(inBatch, Entries));

    public void Load(int inBatch, Stream stream)
    {
        for (int at = inBatch; at < Entries * L.Count; at += L.Count)
        {
            stream.ReadRaw(memory.Span.Slice(at, 1));
        }
    }

    public void Dispose()
    {
        table.Dispose();
        memory.Dispose();
        scratch.Dispose();
    }

    private float[] Lane(int inBatch, int entries)
    {
        float[] lane = new float[entries];
        for (int i = 0; i < lane.Length; i++)
        {
            lane[i] = memory.Pointer[(i * L.Count) + inBatch];
        }

        return lane;
    }
}
