namespace GpuOpinion.Kernels;

/// <summary>
/// How an agent moves by a discrete increment. A step's offset and noise are folded into its eight levels beforehand,
/// so an agent looks up its whole push.
/// </summary>
internal sealed class LevelRule<L, F, I> : Formulas<L, F, I>
    where L : ILanes<F, I>
    where F : struct
    where I : struct
{
    [MethodImpl(AggressiveInlining)]
    public static F Push(Real offset, Real noise, Real level) => offset + noise * level;

    /// <summary>Not yet clipped: see <see cref="StaysInside"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public static F Unguided(Real w, Real a, Real slope, Real push) => w + a * (push + slope * w);

    /// <summary>An agent whose half word lies below the limit takes its push; any other, the density's shift.</summary>
    [MethodImpl(AggressiveInlining)]
    public static F Guided(Real w, Real a, in Drift<F> drift, F push, I half, I limit, F shift)
    {
        Real offset = L.IfLess(half, limit, push, drift.Offset);
        Real shifted = w + L.IfLess(half, limit, L.Splat(0f), shift);
        return Clip(shifted + a * (offset + drift.Slope * w), 1f);
    }

    /// <summary>
    /// Whether no unguided agent can pass ±1, so that clipping would change nothing. A polynomial propensity is at
    /// most 2.5·(1 − |w|), rounding included, and a bounded increment bounds what it multiplies.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static bool StaysInside<TPropensity>(in Drift<float> drift, float noise)
        where TPropensity : struct, IPropensity
    {
        float pull = Exact.Add(Math.Abs(drift.Offset), Math.Abs(drift.Slope));
        return TPropensity.IsPolynomial & (Exact.Fma(noise, DiscreteIncrements.Bound, pull) < 0.375f);
    }
}
