using System.Runtime.CompilerServices;
using GpuOpinion.Kernels;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace GpuOpinion.Backends.Cpu;

/// <summary>Writes increments to a buffer, their rows this many floats apart.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct IncrementStore<L, F, I>(float* increments, int pitch, float* levels)
    : IIncrementTaker<F, I>
    where L : ICpuLanes<F, I>
    where F : unmanaged
    where I : unmanaged
{
    private readonly F fromFirst = L.Load(levels);
    private readonly F fromFifth = L.Load(levels + 4);

    [MethodImpl(AggressiveInlining)]
    public void Take(int row, F z, I choice) => L.Store(increments + row * pitch, z);

    [MethodImpl(AggressiveInlining)]
    public void TakeLevel(int row, I bits) =>
        L.Store(increments + row * pitch, L.PickOfEight(fromFirst, fromFifth, bits));
}
