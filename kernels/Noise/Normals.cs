namespace GpuOpinion.Kernels;

/// <summary>
/// Turns a Philox block into standard normals by Box and Muller's method, 40 bits a pair.
/// <code>
/// pair   sign (bit 31) and radius (bits 30–8)   angle (16 bits)
/// 0      X0                                     X3 bits 31–16
/// 1      X1                                     X3 bits 15–0
/// 2      X2                                     X0 bits 7–0, then X1 bits 7–0
/// </code>
/// The hybrid model uses pairs 0 and 1, and spends the other 48 bits on its four choices.
/// </summary>
internal static class Normals<L, F, I>
    where L : ILanes<F, I>
    where F : struct
    where I : struct
{
    /// <summary>
    /// ±√(−log₂ u) with u = (k + ½)·2⁻²³ in (0, 1), so a normal reaches 5.77. The sign turns the angle's half circle
    /// into a whole one.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static F Radius(I word)
    {
        F u = L.ToFloat(L.Or(L.And(word, L.Splat(0x7FFFFF00)), L.Splat(0x80)));
        F radius = L.Sqrt(Elementary<L, F, I>.NegativeLog2(u, 31));
        return L.FromBits(L.Or(L.And(word, L.Splat(int.MinValue)), L.AsBits(radius)));
    }

    /// <summary>
    /// The radius times √(2 ln 2)·(cos φ, sin φ), where φ = πt/2 and t = (k + ½)·2⁻¹⁵ − 1 in (−1, 1).
    /// The polynomials are good to 7·10⁻⁷.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static (F First, F Second) Pair(F radius, I angle)
    {
        F t = L.Fma(L.ToFloat(angle), L.Splat(1f / 32768), L.Splat((1f / 65536) - 1));
        F square = L.Mul(t, t);
        F cos = L.Fma(L.Splat(0.001010442f), square, L.Splat(-0.02450264f));
        F sin = L.Fma(L.Splat(-0.0051018284f), square, L.Splat(0.09352679f));
        cos = L.Fma(cos, square, L.Splat(0.29865092f));
        sin = L.Fma(sin, square, L.Splat(-0.7604807f));
        cos = L.Fma(cos, square, L.Splat(-1.4525687f));
        sin = L.Fma(sin, square, L.Splat(1.8494651f));
        cos = L.Fma(cos, square, L.Splat(1.17741f));
        return (L.Mul(radius, cos), L.Mul(L.Mul(radius, t), sin));
    }

    /// <summary>One normal for each lane's run, for what is drawn only now and then.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static F OfRuns(Seed seed, Counter counter, int firstRun)
    {
        RoundKeys<I> keys = Philox<L, F, I>.Keys(seed);
        CounterPrefix<I> prefix = Philox<L, F, I>.Prefix(seed, counter);
        Words<I> bits = Philox<L, F, I>.Blocks(in keys, in prefix, firstRun);
        return Pair(Radius(bits.X0), Angle0(in bits)).First;
    }

    [MethodImpl(AggressiveInlining)]
    public static I Angle0(in Words<I> block) => L.ShiftRight(block.X3, 16);

    [MethodImpl(AggressiveInlining)]
    public static I Angle1(in Words<I> block) => L.And(block.X3, L.Splat(0xFFFF));

    [MethodImpl(AggressiveInlining)]
    public static I Angle2(in Words<I> block) => Splice(L.ShiftLeft(block.X0, 8), 0xFF00, block.X1);

    /// <summary>X2 bits 31–20.</summary>
    [MethodImpl(AggressiveInlining)]
    public static I Choice0(in Words<I> block) => L.ShiftRight(block.X2, 20);

    /// <summary>X2 bits 19–16, then X0 bits 7–0.</summary>
    [MethodImpl(AggressiveInlining)]
    public static I Choice1(in Words<I> block) => Splice(L.ShiftRight(block.X2, 8), 0xF00, block.X0);

    /// <summary>X2 bits 15–12, then X1 bits 7–0.</summary>
    [MethodImpl(AggressiveInlining)]
    public static I Choice2(in Words<I> block) => Splice(L.ShiftRight(block.X2, 4), 0xF00, block.X1);

    /// <summary>X2 bits 11–0.</summary>
    [MethodImpl(AggressiveInlining)]
    public static I Choice3(in Words<I> block) => L.And(block.X2, L.Splat(0xFFF));

    [MethodImpl(AggressiveInlining)]
    private static I Splice(I upper, int upperMask, I lowByte) =>
        L.Or(L.And(upper, L.Splat(upperMask)), L.And(lowByte, L.Splat(0xFF)));
}
