namespace GpuOpinion.Kernels;

/// <summary>
/// Lanes with operators, for the rules that derive from this class. A product is not yet a number: added to one it
/// is fused, and otherwise it must be <see cref="Product.Rounded"/>. So every rounding stands in the source.
/// </summary>
internal abstract class Formulas<L, F, I>
    where L : ILanes<F, I>
    where F : struct
    where I : struct
{
    [MethodImpl(AggressiveInlining)]
    protected static Real Splat(float value) => new(L.Splat(value));

    [MethodImpl(AggressiveInlining)]
    protected static Real Abs(Real a) => new(L.Abs(a.Lanes));

    [MethodImpl(AggressiveInlining)]
    protected static Real Sqrt(Real a) => new(L.Sqrt(a.Lanes));

    [MethodImpl(AggressiveInlining)]
    protected static Real Min(Real a, Real b) => new(L.Min(a.Lanes, b.Lanes));

    [MethodImpl(AggressiveInlining)]
    protected static Real Max(Real a, Real b) => new(L.Max(a.Lanes, b.Lanes));

    /// <summary>The nearest value in [−limit, limit].</summary>
    [MethodImpl(AggressiveInlining)]
    protected static Real Clip(Real a, float limit) => new(L.Clip(a.Lanes, limit));

    /// <summary>A float in each lane.</summary>
    internal readonly struct Real
    {
        public readonly F Lanes;

        [MethodImpl(AggressiveInlining)]
        public Real(F lanes) => Lanes = lanes;

        [MethodImpl(AggressiveInlining)]
        public static implicit operator Real(F lanes) => new(lanes);

        [MethodImpl(AggressiveInlining)]
        public static implicit operator F(Real value) => value.Lanes;

        [MethodImpl(AggressiveInlining)]
        public static Real operator +(Real a, Real b) => new(L.Add(a.Lanes, b.Lanes));

        [MethodImpl(AggressiveInlining)]
        public static Real operator -(Real a, Real b) => new(L.Sub(a.Lanes, b.Lanes));

        [MethodImpl(AggressiveInlining)]
        public static Real operator /(Real a, Real b) => new(L.Div(a.Lanes, b.Lanes));

        [MethodImpl(AggressiveInlining)]
        public static Product operator *(Real a, Real b) => new(a.Lanes, b.Lanes);
    }

    /// <summary>A product that has not been rounded.</summary>
    internal readonly struct Product
    {
        private readonly F left;
        private readonly F right;

        [MethodImpl(AggressiveInlining)]
        public Product(F left, F right)
        {
            this.left = left;
            this.right = right;
        }

        public Real Rounded
        {
            [MethodImpl(AggressiveInlining)]
            get => new(L.Mul(left, right));
        }

        /// <summary>Rounded once.</summary>
        [MethodImpl(AggressiveInlining)]
        public static Real operator +(Real sum, Product product) => new(L.Fma(product.left, product.right, sum.Lanes));
    }
}
