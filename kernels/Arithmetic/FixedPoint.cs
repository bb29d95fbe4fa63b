namespace GpuOpinion.Kernels;

/// <summary>
/// Sums are taken in integers, so that the order of their terms cannot matter. Both roundings are symmetric in sign.
/// </summary>
internal static class FixedPoint
{
    /// <summary>An opinion of 1 in a sum of opinions. A 32-bit sum holds 511 of them.</summary>
    public const int OpinionUnit = 1 << OpinionBits;

    public const int OpinionBits = 22;

    /// <summary>The whole population in a sum of shares, such as a density's mean or vote.</summary>
    public const int ShareUnit = 1 << ShareBits;

    public const int ShareBits = 30;

    /// <summary>
    /// The bits of 3f. Floats in [2, 4] are 2⁻²² apart, so the bits of w + 3, less these, are w in fixed point.
    /// </summary>
    public const int OpinionOffset = 0x40400000;

    /// <summary>An opinion in fixed point, plus <see cref="OpinionOffset"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public static I OffsetOpinion<L, F, I>(F w)
        where L : ILanes<F, I>
        where F : struct
        where I : struct => L.AsBits(L.Add(w, L.Splat(3f)));
}
