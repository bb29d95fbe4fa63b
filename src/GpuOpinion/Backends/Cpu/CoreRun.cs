using System.Runtime.CompilerServices;
using GpuOpinion.Kernels;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace GpuOpinion.Backends.Cpu;

/// <summary>A run that the lanes of one core share.</summary>
internal readonly unsafe struct CoreRun<L, F, I>(float* table, float* state, int* tallies, int number, int startAt)
    : ISharedRun<F, I>
    where L : ICpuLanes<F, I>
    where F : struct
    where I : struct
{
    public int Number => number;

    public int StartAt => startAt;

    public float* Table => table;

    public float* State => state;

    public int First => 0;

    public int Stride => L.Count;

    public int Members => 1;

    [MethodImpl(AggressiveInlining)]
    public float Constant(int index) => table[(uint)index];

    [MethodImpl(AggressiveInlining)]
    public float Field(int index, int field) => (table + (uint)index)[field];

    [MethodImpl(AggressiveInlining)]
    public int Whole(int index) => ((int*)table)[(uint)index];

    [MethodImpl(AggressiveInlining)]
    public F Constants(int index) => L.Load(table + (uint)index);

    [MethodImpl(AggressiveInlining)]
    public F PickConstants(int row, int length, I indices) => L.Pick(table + row, length, indices);

    [MethodImpl(AggressiveInlining)]
    public F Load(int index) => L.Load(state + (uint)index);

    [MethodImpl(AggressiveInlining)]
    public F Near(int index, int distance) => L.Load(state + (uint)index + distance);

    [MethodImpl(AggressiveInlining)]
    public void Store(int index, F value) => L.Store(state + (uint)index, value);

    [MethodImpl(AggressiveInlining)]
    public int Sum(I part) => L.Sum(part);

    public float Start(in KernelPlan plan, int index) => table[startAt + index];

    public float Read(int index) => state[(uint)index];

    public void Publish(int index, float value) => state[(uint)index] = value;

    public void Record(int tally, int value) => tallies[tally] = value;

    public void Write(int index, float value) => state[(uint)index] = value;

    public long WideSum(long part) => part;

    public float Largest(F part) => L.Largest(part);

    public void Sync()
    {
    }
}
