using ILGPU;
using ILGPU.Algorithms.ScanReduceOperations;

namespace GpuOpinion.Kernels;

/// <summary>A run that a thread group shares.</summary>
internal readonly struct ThreadGroupRun<TReduction> : ISharedRun<float, int>
    where TReduction : struct, IReduction
{
    private readonly ArrayView<float> table;
    private readonly ArrayView<float> state;
    private readonly ArrayView<int> tallies;
    private readonly ArrayView<int> words;
    private readonly int talliesAt;

    /// <summary>Also allocates the words for the reductions, so a kernel makes only one.</summary>
    public ThreadGroupRun(in Buffers buffers, ArrayView<float> state, in KernelPlan plan, in Launch launch, int inBatch)
    {
        table = buffers.Table;
        tallies = buffers.Tallies;
        words = SharedMemory.Allocate<int>(TReduction.Words);
        this.state = state;
        talliesAt = inBatch * plan.Tallies;
        Number = launch.FirstRun + inBatch;
        StartAt = plan.StartAt + inBatch * plan.StartStride;
    }

    public int Number { get; }

    public int StartAt { get; }

    public int First => Group.IdxX;

    public int Stride => Group.DimX;

    public int Members => Group.DimX;

    /// <summary>The run's tallies.</summary>
    public ArrayView<int> Tallies => tallies.SubView(talliesAt);

    public void Write(int index, float value) => state[index] = value;

    public float Constant(int index) => table[index];

    public float Field(int index, int field) => table[index + field];

    public int Whole(int index) => Scalar.AsBits(table[index]);

    public float Start(in KernelPlan plan, int index) => table[StartAt + index];

    public float Constants(int index) => table[index];

    public float PickConstants(int row, int length, int indices) => table[row + indices];

    public ArrayView<float> TableFrom(int index) => table.SubView(index);

    public float Load(int index) => state[index];

    public float Read(int index) => state[index];

    public ArrayView<float> StateFrom(int index) => state.SubView(index);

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

    public int Sum(int part) => TReduction.Reduce<AddInt32>(words, part);

    /// <summary>As two halves, since a shuffle moves 32 bits. The sum must lie within 2⁵³.</summary>
    public long WideSum(long part)
    {
        const int lowBits = 22;
        int high = (int)(part >> lowBits);
        int low = (int)(part & ((1 << lowBits) - 1));
        TReduction.Sum(words, ref high, ref low);
        return (long)high * (1 << lowBits) + low;
    }

    /// <summary>Floats that are not negative order as their bits do.</summary>
    public float Largest(float part) => Scalar.FromBits(TReduction.Reduce<MaxInt32>(words, Scalar.AsBits(part)));

    /// <summary>Brings the first floats of a run's state in from global memory, or sets up its first.</summary>
    public void Enter(ArrayView<float> kept, int keptAt, int length, in KernelPlan plan, in Launch launch)
    {
        for (int i = First; i < length; i += Stride)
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
            Density<Scalar, float, int, ThreadGroupRun<TReduction>>.Start(in this, in plan.Nodes);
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
