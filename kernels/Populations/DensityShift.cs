namespace GpuOpinion.Kernels;

/// <summary>−clip(D[f](w)·Δt, ±Δw): how far the density moves an agent, from the rows that its step left.</summary>
internal sealed class DensityShift<L, F, I> : Formulas<L, F, I>
    where L : ILanes<F, I>
    where F : struct
    where I : struct
{
    /// <summary>A number whose whole part is the node nearest to an opinion.</summary>
    [MethodImpl(AggressiveInlining)]
    public static F Place(Real w, Real perSpacing, Real placeOfZero) => placeOfZero + w * perSpacing;

    /// <summary>The central scheme's shift at a place, from its node's shift and slope.</summary>
    [MethodImpl(AggressiveInlining)]
    public static F Between(Real place, Real shift, Real slope, float spacing) =>
        Clip(shift + slope * (place - L.ToFloat(L.Truncate(place)) - Splat(0.5f)), spacing);
}
