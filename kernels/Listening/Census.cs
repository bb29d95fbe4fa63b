namespace GpuOpinion.Kernels;

/// <summary>
/// Agents counted into cells: one for each group, or with a confidence bound one for each bin of each group. Its sums
/// are integers in <see cref="FixedPoint.OpinionUnit"/>, so the order of counting cannot matter.
/// </summary>
internal interface ICensus
{
    long Sum(int cell);

    /// <summary>Kept only with a confidence bound.</summary>
    int Count(int cell);

    /// <summary>Adds to each of the first cells all those before it. All members call this together.</summary>
    void Accumulate(int cells);
}

/// <summary>The cells of an <see cref="ICensus"/>.</summary>
internal static class Census
{
    /// <summary>Three integers for each fill <see cref="StateShared"/>.</summary>
    public const int MostCells = 2048;

    /// <summary>
    /// Floats from 2²³ on are whole, so adding this rounds to the nearest integer, alike on both sides of 0.
    /// </summary>
    private const float Rounder = 3 << 22;
    private const int RounderBits = 0x4B400000;

    [MethodImpl(AggressiveInlining)]
    public static int Cells(in SocietyConstants society) => society.Groups * society.Confidence.Bins;

    /// <summary>An opinion's bin among its group's.</summary>
    [MethodImpl(AggressiveInlining)]
    public static I Bin<L, F, I>(F w, float perWidth, int bins)
        where L : ILanes<F, I>
        where F : struct
        where I : struct =>
        L.Sub(L.AsBits(L.Fma(w, L.Splat(perWidth), L.Splat(Rounder))), L.Splat(RounderBits - (bins >> 1)));
}
