using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GpuOpinion.Compiling;
using GpuOpinion.Kernels;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace GpuOpinion.Backends.Cpu;

/// <summary>Runs of shares on cells side by side, one in each lane of a core.</summary>
internal sealed unsafe class CpuCells<L, F, I, TIncrements, TFaces>(CompiledPlan compiled)
    : CpuLanes<L, F, I>(compiled, CoreRuns<L, F, I>.ScratchEntries(compiled.Constants.Cells.Count))
    where L : ICpuLanes<F, I>
    where F : unmanaged
    where I : unmanaged
    where TIncrements : struct, IIncrements
    where TFaces : struct, IFaces
{
    private readonly CompiledPlan compiled = compiled;

    [MethodImpl(AggressiveOptimization)]
    public override void Advance(int fromStep, int toStep)
    {
        CoupledNoise noise = Coupling;
        CoreRuns<L, F, I> runs = Runs(&noise);
        CellPopulation<L, F, I, CoreRuns<L, F, I>, Alone<L, F, I>, TIncrements, TFaces>.Advance(
            in runs, default, in Constants, fromStep, toStep, SubStepRange.All);
    }

    public override void ReadOutcomes(Span<double> rows, int inBatch)
    {
        int width = compiled.Plan.Columns.Count;
        for (int row = 0; row * width < rows.Length; row++)
        {
            float[] tallies = Lane(inBatch + row, compiled.Tallies);
            int run = FirstRun + inBatch + row;
            compiled.ToOutcomes(run, MemoryMarshal.Cast<float, int>(tallies), rows.Slice(row * width, width));
        }
    }

    public override void ReadOpinions(int firstAgent, Span<double> opinions) =>
        ArgumentOutOfRangeException.ThrowIfNotEqual(opinions.Length, 0);
}
