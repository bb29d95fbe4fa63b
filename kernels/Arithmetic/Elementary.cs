namespace GpuOpinion.Kernels;

/// <summary>
/// The logarithm and the power as minimax polynomials (scripts/fit-polynomials.py), since library versions differ
/// between devices.
/// </summary>
internal static class Elementary<L, F, I>
    where L : ILanes<F, I>
    where F : struct
    where I : struct
{
    private const int Mantissa = 0x007FFFFF;

    /// <summary>The bits of √½.</summary>
    private const int RootHalf = 0x3F3504F3;

    /// <summary>1.5·2²³: adding it rounds to an integer, which lands in the low bits of the sum.</summary>
    private const float Rounder = 12582912f;

    /// <summary>Taken from the exponent of 1, this leaves the bits of 0.</summary>
    private const float LogOfZero = -127f;

    /// <summary>
    /// −log₂(x·2^−scale) for x &gt; 0, to a relative 1.2·10⁻⁶, and exactly 0 at 1. With x = m·2^e and m in [√½, √2),
    /// one integer subtraction gives both e and m, and a polynomial in m − 1 does the rest.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static F NegativeLog2(F x, int scale)
    {
        I distance = L.Sub(L.AsBits(x), L.Splat(RootHalf + (scale << 23)));
        F f = L.Sub(L.FromBits(L.Add(L.And(distance, L.Splat(Mantissa)), L.Splat(RootHalf))), L.Splat(1f));
        F p = L.Fma(L.Splat(-0.17162472f), f, L.Splat(0.2693205f));
        p = L.Fma(p, f, L.Splat(-0.29569957f));
        p = L.Fma(p, f, L.Splat(0.35937163f));
        p = L.Fma(p, f, L.Splat(-0.48062676f));
        p = L.Fma(p, f, L.Splat(0.7213636f));
        p = L.Fma(p, f, L.Splat(-1.4426965f));
        return L.Fma(p, f, L.Negate(L.ToFloat(L.ShiftRightSigned(distance, 23))));
    }

    /// <summary>x^exponent for x in [0, 1] and a positive exponent, to an absolute 10⁻⁶; exact at 0 and at 1.</summary>
    [MethodImpl(AggressiveInlining)]
    public static F Power(F x, float exponent) => Exp2(Log2OfPower(x, exponent));

    /// <summary>The first half of <see cref="Power"/>: exponent·log₂ x, cut off at <see cref="LogOfZero"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public static F Log2OfPower(F x, float exponent) =>
        L.IfLess(
            L.Splat(0f),
            x,
            L.Max(L.Mul(NegativeLog2(x, 0), L.Splat(-exponent)), L.Splat(LogOfZero)),
            L.Splat(LogOfZero));

    /// <summary>
    /// 2^y for y from <see cref="LogOfZero"/> to 0: a polynomial in y's distance from an integer, which goes into the
    /// exponent.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static F Exp2(F y)
    {
        F rounded = L.Add(y, L.Splat(Rounder));
        F f = L.Sub(y, L.Sub(rounded, L.Splat(Rounder)));
        F p = L.Fma(L.Splat(0.0013264728f), f, L.Splat(0.009671513f));
        p = L.Fma(p, f, L.Splat(0.055507336f));
        p = L.Fma(p, f, L.Splat(0.24022242f));
        p = L.Fma(p, f, L.Splat(0.693147f));
        p = L.Fma(p, f, L.Splat(1f));
        return L.FromBits(L.Add(L.AsBits(p), L.ShiftLeft(L.AsBits(rounded), 23)));
    }

    /// <summary>The smallest whole number that is at least 1 and at least x.</summary>
    [MethodImpl(AggressiveInlining)]
    public static F CountUp(F x)
    {
        F whole = L.ToFloat(L.Truncate(x));
        return L.Max(L.IfLess(whole, x, L.Add(whole, L.Splat(1f)), whole), L.Splat(1f));
    }
}
