using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GpuOpinion.Compiling;
using GpuOpinion.Kernels;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace GpuOpinion.Backends.Cpu;

/// <summary>Runs of shares on cells side by side, one in each lane of a core.</summary>
internal sealed unsafe class CpuCells<L, F, I, TIncrements>(CompiledPlan compiled) : IRunner
    where L : ICpuLanes<F, I>
    where F : unmanaged
    where I : unmanaged
    where TIncrements : struct, IIncrements
{
    private readonly KernelPlan plan = compiled.Constants;
    private readonly CoupledNoise coupling = new(compiled.Plan);
    private readonly AlignedFloats table = AlignedFloats.CopyOf(compiled.TableFor(L.Count));

    /// <summary>The tallies and then the state, each entry a vector of runs.</summary>
    private readonly AlignedFloats memory = new((compiled.Tallies + compiled.KeptState) * L.Count);

    private readonly AlignedFloats scratch =
        new(CoreRuns<L, F, I>.ScratchEntries(compiled.Constants.Cells.Count) * L.Count);

    private int firstRun;

    public int Capacity => L.Count;

    private int Entries => compiled.Tallies + compiled.KeptState;

    public void Begin(int firstRun, int count)
    {
        this.firstRun = firstRun;
        memory.Span.Clear();
    }

    [MethodImpl(AggressiveOptimization)]
    public void Advance(int fromStep, int toStep)
    {
        if (fromStep == 0)
        {
            compiled.DrawStarts(firstRun, L.Count, table.Span[plan.StartAt..]);
        }

        float* state = memory.Pointer + compiled.Tallies * L.Count;
        CoupledNoise noise = coupling;
        var runs = new CoreRuns<L, F, I>(table.Pointer, memory.Pointer, state, scratch.Pointer, firstRun, &noise);
        if (plan.Society.Groups > 0)
        {
            CellSociety<L, F, I, CoreRuns<L, F, I>, Alone<L, F, I>, TIncrements>.Advance(
                in runs, default, in plan, fromStep, toStep, compiled.KeptState);
        }
        else
        {
            CellPopulation<L, F, I, CoreRuns<L, F, I>, TIncrements>.Advance(in runs, in plan, fromStep, toStep);
        }
    }

    public void ReadOutcomes(Span<double> rows)
    {
        int width = compiled.Plan.Columns.Count;
        for (int slot = 0; slot * width < rows.Length; slot++)
        {
            compiled.ToOutcomes(
                MemoryMarshal.Cast<float, int>(Lane(slot, compiled.Tallies)), rows.Slice(slot * width, width));
        }
    }

    public void ReadOpinions(int firstAgent, Span<double> opinions) =>
        throw new NotSupportedException("Cells hold no agents.");

    public double[] ReadDensity() => compiled.ToDensity(Lane(0, Entries).AsSpan(compiled.Tallies));

    public void Save(int slot, Stream stream) => stream.WriteRaw<float>(Lane(slot, Entries));

    public void Load(int slot, Stream stream)
    {
        for (int at = slot; at < memory.Span.Length; at += L.Count)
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

    private float[] Lane(int slot, int entries)
    {
        float[] lane = new float[entries];
        for (int i = 0; i < lane.Length; i++)
        {
            lane[i] = memory.Pointer[(i * L.Count) + slot];
        }

        return lane;
    }
}
