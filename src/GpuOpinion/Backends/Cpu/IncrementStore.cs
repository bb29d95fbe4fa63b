using System.Runtime.CompilerServices;
using GpuOpinion.Kernels;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace GpuOpinion.Backends.Cpu;

/// <summary>Writes increments to a buffer, their rows this many floats apart. Levels are as for PickOfEight.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct IncrementStore<L, F, I>(float* increments, int pitch, F fromFirst, F fromFifth)
    : IIncrementTaker<F, I>
    where L : ICpuLanes<F, I>
    where F : unmanaged
    where I : unmanaged
{
    [MethodImpl(AggressiveInlining)]
    public void Take(int row, F z, I choice) => L.Store(increments + row * pitch, z);

    [MethodImpl(AggressiveInlining)]
    public void TakeLevel(int row, I bits) =>
        L.Store(increments + row * pitch, L.PickOfEight(fromFirst, fromFifth, bits));
}
