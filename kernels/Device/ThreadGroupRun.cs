using ILGPU;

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
        Keys = launch.Keys;
        Number = launch.FirstRun + inBatch;
        StartAt = plan.StartAt + inBatch * plan.StartStride;
    }

    public static int StepsAhead => TReduction.Shuffles ? WarpReduction.Lanes : 1;

    public RoundKeys<int> Keys { get; }

    public int Number { get; }

    public int StartAt { get; }

    public int First => Group.IdxX;

    public int Stride => Group.DimX;

    public int Members => Group.DimX;

    /// <summary>The run's tallies.</summary>
    public ArrayView<int> Tallies => tallies.SubView(talliesAt);

    public static int OwnStep(int step) => step + ((Group.IdxX - step) & (WarpReduction.Lanes - 1));

    public static float OfStep(float own, int step) => Exact.FromLane(own, step);

    public void Write(int index, float value) => state[index] = value;

    public float Constant(int index) => Exact.ReadOnly(ref table[index]);

    public float Field(int index, int field) => Exact.ReadOnly(ref table.SubView(index)[field]);

    public int Whole(int index) => Scalar.AsBits(Constant(index));

    public float Start(in KernelPlan plan, int index) => Constant(StartAt + index);

    public float Constants(int index) => Constant(index);

    public float PickConstants(int row, int length, int indices) => Constant(row + indices);

    public ArrayView<float> TableFrom(int index) => table.SubView(index);

    public float Load(int index) => state[index];

    public float Near(int index, int distance) => state.SubView(index - 1)[1 + distance];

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

    public int Sum(int part) => TReduction.Sum(words, part);

    /// <summary>As two halves, since a shuffle moves 32 bits. The sum must lie within 2⁵³.</summary>
    public long WideSum(long part) => WideSum(part, 0);

    /// <summary>The same, plus so many opinions of 1.</summary>
    public long WideSum(long part, int ones)
    {
        int high = (int)(part >> FixedPoint.OpinionBits);
        int low = (int)(part & (FixedPoint.OpinionUnit - 1));
        TReduction.Sum(words, ref high, ref low);
        return ((long)(high + ones) << FixedPoint.OpinionBits) + low;
    }

    /// <summary>Floats that are not negative order as their bits do.</summary>
    public float Largest(float part) => Scalar.FromBits(TReduction.Largest(words, Scalar.AsBits(part)));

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
