using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using GpuOpinion.Kernels;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace GpuOpinion.Backends.Cpu;

/// <summary>Whether opinions are fetched ahead, chosen when code is compiled.</summary>
internal interface IFetching
{
    static virtual bool IsAhead => false;
}

/// <summary>They fit in the inner caches.</summary>
internal readonly struct Cached : IFetching;

internal readonly struct Ahead : IFetching
{
    public static bool IsAhead => Sse.IsSupported;
}

/// <summary>
/// Whether all agents are one group under <see cref="Rules.Usual"/>, which spares their loop its branches.
/// </summary>
internal interface IVariety
{
    static virtual bool IsUsual => false;
}

internal readonly struct AnyAgents : IVariety;

internal readonly struct UsualAgents : IVariety
{
    public static bool IsUsual => true;
}

/// <summary>A network's words, and for each agent its opinions in a vector of runs.</summary>
internal readonly unsafe struct CoreTies<F, TFetching>(int* words, F* opinions) : ITies<F>
    where F : unmanaged
    where TFetching : struct, IFetching
{
    private const int TiesAhead = 48;

    [MethodImpl(AggressiveInlining)]
    public int Word(int index) => words[(uint)index];

    [MethodImpl(AggressiveInlining)]
    public float Real(int index) => ((float*)words)[(uint)index];

    [MethodImpl(AggressiveInlining)]
    public F Opinion(int agent) => opinions[(uint)agent];

    [MethodImpl(AggressiveInlining)]
    public F Heard(int tie, int after) => *Place(tie, after);

    [MethodImpl(AggressiveInlining)]
    public void Foresee(int tie)
    {
        if (TFetching.IsAhead)
        {
            Sse.Prefetch0(Place(tie, TiesAhead));
            Sse.Prefetch0(Place(tie, TiesAhead + 1));
            Sse.Prefetch0(Place(tie, TiesAhead + 2));
            Sse.Prefetch0(Place(tie, TiesAhead + 3));
        }
    }

    [MethodImpl(AggressiveInlining)]
    private F* Place(int tie, int after)
    {
        nuint shifted = ((uint*)words + (uint)tie)[after];
        return (F*)((byte*)opinions + (shifted * (nuint)(sizeof(F) >> NetworkConstants.TieShift)));
    }
}
