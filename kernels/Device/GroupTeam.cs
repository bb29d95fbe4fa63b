using ILGPU;
using ILGPU.Algorithms.ScanReduceOperations;

namespace GpuOpinion.Kernels;

/// <summary>A thread group as a team, with the run's state in shared memory.</summary>
internal readonly struct GroupTeam<TReduction>(
    ArrayView<float> table, ArrayView<float> state, ArrayView<int> tallies, int talliesAt, ArrayView<int> cells, ArrayView<long> wideCells) : ITeam<float, int>
    where TReduction : struct, IReduction
{
    public int First => Group.IdxX;

    public int Stride => Group.DimX;

    /// <summary>Allocates the cells for the reductions. A kernel calls this once.</summary>
    public static GroupTeam<TReduction> Create(ArrayView<float> table, ArrayView<float> state, ArrayView<int> tallies, int talliesAt) =>
        new(table, state, tallies, talliesAt, SharedMemory.Allocate<int>(TReduction.Cells), SharedMemory.Allocate<long>(TReduction.Cells));

    public float Constant(int index) => table[index];

    public float Constants(int index) => table[index];

    public float PickConstants(int row, int length, int indices) => table[row + indices];

    public float Load(int index) => state[index];

    public float Read(int index) => state[index];

    public float Pick(int row, int length, int indices) => state[row + indices];

    public void Store(int index, float value) => state[index] = value;

    public void Publish(int index, float value)
    {
        if (Group.IdxX == 0)
        {
            state[index] = value;
        }

        Exact.Barrier();
    }

    public void Record(int tally, int value)
    {
        if (Group.IdxX == 0)
        {
            tallies[talliesAt + tally] = value;
        }
    }

    public void Sync() => Exact.Barrier();

    public int Sum(int part) => TReduction.Reduce<int, AddInt32>(cells, part);

    public long WideSum(long part) => TReduction.Reduce<long, AddInt64>(wideCells, part);

    /// <summary>Floats that are not negative order as their bits do.</summary>
    public float Largest(float part) => Scalar.FromBits(TReduction.Reduce<int, MaxInt32>(cells, Scalar.AsBits(part)));

    /// <summary>Brings a run's state in from global memory, or sets up its first.</summary>
    public void Enter(ArrayView<float> kept, int keptAt, in KernelPlan plan, in Launch launch)
    {
        for (int i = First; i < launch.WorkingState; i += Stride)
        {
            float value = 0f;
            if ((launch.FromStep > 0) & (i < launch.KeptState))
            {
                value = kept[keptAt + i];
            }

            state[i] = value;
        }

        Sync();
        if (launch.FromStep == 0)
        {
            DensityRule<Scalar, float, int>.Start(in this, in plan.Grid);
        }

        Sync();
    }

    /// <summary>Writes the first floats of the state to global memory.</summary>
    public void Leave(ArrayView<float> kept, int keptAt, int length)
    {
        for (int i = First; i < length; i += Stride)
        {
            kept[keptAt + i] = state[i];
        }
    }
}
