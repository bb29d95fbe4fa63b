namespace GpuOpinion.Kernels;

/// <summary>The propensity to change opinion, a(w) = 1 − |w|^δ. It is exactly 0 at ±1.</summary>
internal interface IPropensity
{
    static abstract bool IsPolynomial { get; }

    static abstract F Of<L, F, I>(F w, float delta)
        where L : ILanes<F, I>
        where F : struct
        where I : struct;
}

/// <summary>δ = 1.</summary>
internal readonly struct LinearPropensity : IPropensity
{
    public static bool IsPolynomial => true;

    [MethodImpl(AggressiveInlining)]
    public static F Of<L, F, I>(F w, float delta)
        where L : ILanes<F, I>
        where F : struct
        where I : struct => L.Sub(L.Splat(1f), L.Abs(w));
}

/// <summary>δ = 2.</summary>
internal readonly struct QuadraticPropensity : IPropensity
{
    public static bool IsPolynomial => true;

    [MethodImpl(AggressiveInlining)]
    public static F Of<L, F, I>(F w, float delta)
        where L : ILanes<F, I>
        where F : struct
        where I : struct => L.Sub(L.Splat(1f), L.Mul(w, w));
}

/// <summary>Any other δ.</summary>
internal readonly struct PowerPropensity : IPropensity
{
    public static bool IsPolynomial => false;

    [MethodImpl(AggressiveInlining)]
    public static F Of<L, F, I>(F w, float delta)
        where L : ILanes<F, I>
        where F : struct
        where I : struct => L.Sub(L.Splat(1f), Elementary<L, F, I>.Power(L.Abs(w), delta));
}
