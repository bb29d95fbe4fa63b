using System.Runtime.CompilerServices;
using GpuOpinion.Planning;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace GpuOpinion.Backends.Cpu;

/// <summary>A plan's <see cref="Scenarios.Coupling"/>, as the passes read it. The default is none.</summary>
internal readonly struct CoupledNoise
{
    private readonly long ownSteps;
    private readonly long coarseSteps;
    private readonly long fineSteps;

    public CoupledNoise(Plan plan)
    {
        if (plan.Scenario.Draws.Coupling is { } coupling)
        {
            (ownSteps, coarseSteps, fineSteps) = (plan.Steps, coupling.Steps, coupling.FineSteps);
            FineCells = 2 * coupling.Cells;
            LeastShare = coupling.IsUnclipped ? -1 : 0;
        }
    }

    public bool IsOn => fineSteps > 0;

    public int FineCells { get; }

    public float LeastShare { get; }

    /// <summary>The first of the finest steps that a step spans.</summary>
    public int FirstFine(int step) => (int)(step * fineSteps / ownSteps);

    /// <summary>What gives the sum of their increments a variance of 1.</summary>
    public float Scale(int step) => 1 / MathF.Sqrt(FirstFine(step + 1) - FirstFine(step));

    /// <summary>What stands for the step in the counter of its choices. No increment has such a step.</summary>
    public int ChoiceStep(int step) => (int)(fineSteps + (((FirstFine(step) + 1) * coarseSteps) - 1) / fineSteps);
}

/// <summary>Adds levels to a buffer, their rows this many floats apart. The levels are as for PickOfEight.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct LevelSum<L, F, I>(float* sums, int pitch, F fromFirst, F fromFifth)
    : Kernels.IIncrementTaker<F, I>
    where L : ICpuLanes<F, I>
    where F : unmanaged
    where I : unmanaged
{
    [MethodImpl(AggressiveInlining)]
    public void Take(int row, F z, I choice) => L.Store(sums + row * pitch, L.Add(L.Load(sums + row * pitch), z));

    [MethodImpl(AggressiveInlining)]
    public void TakeLevel(int row, I bits) => Take(row, L.PickOfEight(fromFirst, fromFifth, bits), default);
}
