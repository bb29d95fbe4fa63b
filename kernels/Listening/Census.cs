namespace GpuOpinion.Kernels;

/// <summary>
/// Agents counted into buckets: one for each group, or with a confidence bound one for each strip of each group. Its
/// sums are integers in <see cref="FixedPoint.OpinionUnit"/>, so the order of counting cannot matter.
/// </summary>
internal interface ICensus
{
    long Sum(int bucket);

    /// <summary>Kept only with a confidence bound.</summary>
    int Count(int bucket);

    /// <summary>Adds to each of the first buckets all those before it. All members call this together.</summary>
    void Accumulate(int buckets);
}

/// <summary>The buckets of an <see cref="ICensus"/>.</summary>
internal static class Census
{
    /// <summary>Three integers for each fill <see cref="StateShared"/>.</summary>
    public const int MostBuckets = 2048;

    /// <summary>
    /// Floats from 2²³ on are whole, so adding this rounds to the nearest integer, alike on both sides of 0.
    /// </summary>
    private const float Rounder = 3 << 22;
    private const int RounderBits = 0x4B400000;

    [MethodImpl(AggressiveInlining)]
    public static int Buckets(in SocietyConstants society) => society.Groups * society.Agents.Strips.Count;

    /// <summary>The bucket of an opinion in a group.</summary>
    public static int Bucket(in StripConstants strips, int group, float w) =>
        group * strips.Count + Strip<Scalar, float, int>(w, strips.PerWidth, strips.Count);

    /// <summary>An opinion's strip among its group's.</summary>
    [MethodImpl(AggressiveInlining)]
    public static I Strip<L, F, I>(F w, float perWidth, int strips)
        where L : ILanes<F, I>
        where F : struct
        where I : struct =>
        L.Sub(L.AsBits(L.Fma(w, L.Splat(perWidth), L.Splat(Rounder))), L.Splat(RounderBits - (strips >> 1)));
}
