namespace GpuOpinion.Kernels;

/// <summary>
/// The operations that every fast formula is written in, once: a single value on a GPU thread, a vector on the CPU.
/// Each float operation is one correctly rounded IEEE operation and no formula produces a NaN, so all
/// implementations give the same bits.
/// </summary>
/// <typeparam name="F">Lanes of <see cref="float"/>.</typeparam>
/// <typeparam name="I">Lanes of <see cref="int"/>, which wrap on overflow.</typeparam>
internal interface ILanes<F, I>
    where F : struct
    where I : struct
{
    /// <summary>The number of lanes: a power of two, at most <see cref="Tiles.Line"/>.</summary>
    static abstract int Count { get; }

    /// <summary>0, 1, 2, … across the lanes.</summary>
    static abstract I Indices { get; }

    static abstract F Splat(float value);

    static abstract I Splat(int value);

    static abstract F Add(F a, F b);

    static abstract F Sub(F a, F b);

    static abstract F Mul(F a, F b);

    static abstract F Div(F a, F b);

    /// <summary>a·b + c, rounded once.</summary>
    static abstract F Fma(F a, F b, F c);

    static abstract F Sqrt(F a);

    static abstract F Abs(F a);

    static abstract F Negate(F a);

    static abstract F Min(F a, F b);

    static abstract F Max(F a, F b);

    /// <summary>The nearest value in [−limit, limit].</summary>
    static abstract F Clip(F a, float limit);

    static abstract I Add(I a, I b);

    static abstract I Sub(I a, I b);

    static abstract I And(I a, I b);

    static abstract I Or(I a, I b);

    static abstract I Xor(I a, I b);

    static abstract I Xor(I a, I b, I c);

    static abstract I ShiftLeft(I a, int bits);

    /// <summary>Shifts zeros in.</summary>
    static abstract I ShiftRight(I a, int bits);

    /// <summary>Shifts copies of the sign in.</summary>
    static abstract I ShiftRightSigned(I a, int bits);

    /// <summary>a &lt; b ? yes : no.</summary>
    static abstract F IfLess(F a, F b, F yes, F no);

    /// <summary>a &lt; b ? yes : no.</summary>
    static abstract I IfLess(I a, I b, I yes, I no);

    /// <summary>a &lt; b ? yes : no.</summary>
    static abstract F IfLess(I a, I b, F yes, F no);

    static abstract I AsBits(F a);

    static abstract F FromBits(I a);

    static abstract F ToFloat(I a);

    /// <summary>Rounds toward zero. The value must fit.</summary>
    static abstract I Truncate(F a);

    /// <summary>
    /// The low and high halves of the unsigned product, in the even lanes only: that is what vector units multiply.
    /// </summary>
    static abstract I MultiplyEvenLanes(I a, I b, out I high);

    /// <summary>
    /// The even lanes of <paramref name="a"/> in the even lanes, and those of <paramref name="b"/> in the odd ones.
    /// </summary>
    static abstract I Interleave(I a, I b);

    /// <summary>The largest lane.</summary>
    static abstract float Largest(F a);
}
