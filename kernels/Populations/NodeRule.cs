namespace GpuOpinion.Kernels;

/// <summary>
/// What happens at a node in a sub-step of the density. Velocities are in cells per step. Every formula is
/// mirror-symmetric to the last bit: the symmetric state is unstable, and rounding must not be what breaks it.
/// </summary>
internal sealed class NodeRule<L, F, I> : Formulas<L, F, I>
    where L : ILanes<F, I>
    where F : struct
    where I : struct
{
    /// <summary>Below this the density is empty, and nothing is divided by it.</summary>
    private const float Empty = 1e-12f;

    /// <summary>The velocity that a pull gives a place where a pull of 1 gives this speed.</summary>
    [MethodImpl(AggressiveInlining)]
    public static F Velocity(Real speed, Real position, in Drift<float> pull) =>
        (speed * (Splat(pull.Offset) + Splat(pull.Slope) * position)).Rounded;

    /// <summary>The upwind scheme's D[f], as a velocity.</summary>
    [MethodImpl(AggressiveInlining)]
    public static F Diffusion(in Node<F> node, in Around<F> f)
    {
        Real logSlope = Over((((Real)f.After - f.Before) * Splat(0.5f)).Rounded, f.Here);
        return node.DiffusionSlope + node.Diffusion * logSlope;
    }

    /// <summary>What the node loses under that scheme in a part of the step; to the left if it is negative.</summary>
    [MethodImpl(AggressiveInlining)]
    public static F UpwindFlux(in Node<F> node, Real f, Real diffusion, in Drift<float> pull, float part)
    {
        Real velocity = Velocity(node.Speed, node.Position, in pull) - diffusion;
        return (Clip((velocity * Splat(part)).Rounded, 1f) * f).Rounded;
    }

    /// <summary>How far that scheme moves an agent at the node.</summary>
    [MethodImpl(AggressiveInlining)]
    public static F UpwindShift(Real diffusion, float spacing) => (Clip(diffusion, 1f) * Splat(-spacing)).Rounded;

    /// <summary>What crosses the face after the node under the central scheme, in a part of the step.</summary>
    [MethodImpl(AggressiveInlining)]
    public static F CentralFlux(in Node<F> node, Real f, Real next, in Drift<float> pull, float part)
    {
        Real half = Velocity(node.Speed, node.Position, in pull);
        CentralFace<L, F, I>.Rates(half, node.Diffusion, node.Ahead, out Real r, out Real l);
        return (((r * f).Rounded - (l * next).Rounded) * Splat(part)).Rounded;
    }

    /// <summary>How far that scheme moves an agent at the node, and how much that changes over the spacing.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void CentralShift(in Node<F> node, in Around<F> f, float spacing, out F shift, out F slope)
    {
        Real left = FaceShift(f.Before, node.Behind, f.Here, node.Diffusion, spacing);
        Real right = FaceShift(f.Here, node.Diffusion, f.After, node.Ahead, spacing);

        // An end node lies on its outer face, where the shift is 0, and its cell is half as wide.
        shift = ((left + right) * (Splat(1f) + node.Thinness * Splat(-0.5f))).Rounded;
        slope = ((right - left) * node.Thinness).Rounded;
    }

    /// <summary>The density after the fluxes of either scheme.</summary>
    [MethodImpl(AggressiveInlining)]
    public static F Moved(in Node<F> node, Real f, in Around<F> flux, bool isCentral)
    {
        Real left = flux.Before;
        Real right = flux.Here;
        if (!isCentral)
        {
            Real zero = Splat(0f);
            left = Max(left, zero) + Min(right, zero);
            right = Max(right, zero) + Min(flux.After, zero);
        }

        return f + (left - right) * node.Thinness;
    }

    /// <summary>The node's part of an integral, in <see cref="FixedPoint.ShareUnit"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public static I Weighed(Real f, Real weight) => L.Truncate((f * weight).Rounded);

    [MethodImpl(AggressiveInlining)]
    private static Real Over(Real value, Real density)
    {
        Real divisor = Max(density, Splat(Empty));
        if (L.Count > 1)
        {
            return L.IfLess(Splat(Empty), density, value / divisor, Splat(0f));
        }

        // A GPU takes a long way round to divide 0, and its whole warp waits.
        Real size = L.IfLess(Splat(Empty), density, Abs(value), Splat(0f));
        return L.IfLess(Splat(0f), size, L.IfLess(Splat(0f), size, value, Splat(1f)) / divisor, Splat(0f));
    }

    /// <summary>−DΔt on the face between two nodes.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Real FaceShift(Real left, Real leftDiffusion, Real right, Real rightDiffusion, float spacing)
    {
        Real flux = (leftDiffusion * left).Rounded - (rightDiffusion * right).Rounded;
        return (Over(flux, ((left + right) * Splat(0.5f)).Rounded) * Splat(spacing)).Rounded;
    }
}
