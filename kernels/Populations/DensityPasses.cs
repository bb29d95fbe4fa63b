namespace GpuOpinion.Kernels;

/// <summary>
/// The passes of a density's sub-step, node by node. Velocities are in cells per step. Every formula is
/// mirror-symmetric to the last bit: the symmetric state is unstable, and rounding must not be what breaks it.
/// </summary>
internal sealed class DensityPasses<L, F, I, TRun> : Formulas<L, F, I>
    where L : ILanes<F, I>
    where F : struct
    where I : struct
    where TRun : struct, ISharedRun<F, I>
{
    /// <summary>Below this the density is empty, and nothing is divided by it.</summary>
    private const float Empty = 1e-12f;

    internal interface IPass
    {
        void Visit(in TRun run, in NodeConstants nodes, int j, in Node node);
    }

    [MethodImpl(AggressiveInlining)]
    private static Real Over(Real value, Real density) =>
        L.IfLess(Splat(Empty), density, value / Max(density, Splat(Empty)), Splat(0f));

    /// <summary>−DΔt on the face between two nodes.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Real FaceShift(Real left, Real leftDiffusion, Real right, Real rightDiffusion, float spacing)
    {
        Real flux = (leftDiffusion * left).Rounded - (rightDiffusion * right).Rounded;
        return (Over(flux, ((left + right) * Splat(0.5f)).Rounded) * Splat(spacing)).Rounded;
    }

    /// <summary>A node's constants, which a GPU thread can keep in registers.</summary>
    internal struct Node
    {
        /// <summary>Of the node (upwind) or of the face after it (central).</summary>
        public F Position;

        /// <summary>Likewise.</summary>
        public F Speed;

        public F Diffusion;

        public F DiffusionSlope;

        /// <summary>The next node's diffusion.</summary>
        public F Ahead;

        /// <summary>The last node's diffusion.</summary>
        public F Behind;

        public F Thinness;
        public F Moment;

        [MethodImpl(AggressiveInlining)]
        public static Node At(in TRun run, in NodeConstants nodes, int j) => new()
        {
            Position = run.Constants(nodes.PositionAt + j),
            Speed = run.Constants(nodes.SpeedAt + j),
            Diffusion = run.Constants(nodes.DiffusionAt + j),
            DiffusionSlope = run.Constants(nodes.DiffusionSlopeAt + j),
            Ahead = run.Constants(nodes.DiffusionAt + j + 1),
            Behind = run.Constants(nodes.DiffusionAt + j - 1),
            Thinness = run.Constants(nodes.ThinnessAt + j),
            Moment = run.Constants(nodes.MomentAt + j),
        };
    }

    /// <summary>Leaves what each node loses in a part of the step, and if it guides, the agents' shifts.</summary>
    internal readonly struct UpwindFluxes(float offset, float slope, float part, bool guide) : IPass
    {
        [MethodImpl(AggressiveInlining)]
        public void Visit(in TRun run, in NodeConstants nodes, int j, in Node node)
        {
            Real f = run.Load(nodes.DensityAt + j);
            Real next = run.Load(nodes.DensityAt + j + 1);
            Real logSlope = Over(((next - run.Load(nodes.DensityAt + j - 1)) * Splat(0.5f)).Rounded, f);
            Real diffusion = node.DiffusionSlope + node.Diffusion * logSlope;
            Real drift = (node.Speed * (Splat(offset) + Splat(slope) * node.Position)).Rounded;
            Real courant = Clip(((drift - diffusion) * Splat(part)).Rounded, 1f);
            run.Store(nodes.FluxAt + j, (courant * f).Rounded);
            if (guide)
            {
                run.Store(nodes.ShiftAt + j, (Clip(diffusion, 1f) * Splat(-nodes.Spacing)).Rounded);
            }
        }
    }

    /// <summary>Leaves what crosses each face in a part of the step.</summary>
    internal readonly struct CentralFluxes(float offset, float slope, float part) : IPass
    {
        [MethodImpl(AggressiveInlining)]
        public void Visit(in TRun run, in NodeConstants nodes, int j, in Node node)
        {
            Real f = run.Load(nodes.DensityAt + j);
            Real next = run.Load(nodes.DensityAt + j + 1);
            Real half = (node.Speed * (Splat(offset) + Splat(slope) * node.Position)).Rounded;
            CentralFace<L, F, I>.Rates(half, node.Diffusion, node.Ahead, out Real r, out Real l);
            run.Store(nodes.FluxAt + j, (((r * f).Rounded - (l * next).Rounded) * Splat(part)).Rounded);
        }
    }

    /// <summary>Leaves the agents' shifts. In one pass with the fluxes, it is more than the JIT will inline.</summary>
    internal readonly struct CentralShifts : IPass
    {
        [MethodImpl(AggressiveInlining)]
        public void Visit(in TRun run, in NodeConstants nodes, int j, in Node node)
        {
            Real f = run.Load(nodes.DensityAt + j);
            Real left = FaceShift(run.Load(nodes.DensityAt + j - 1), node.Behind, f, node.Diffusion, nodes.Spacing);
            Real right = FaceShift(f, node.Diffusion, run.Load(nodes.DensityAt + j + 1), node.Ahead, nodes.Spacing);

            // An end node lies on its outer face, where the shift is 0, and its cell is half as wide.
            run.Store(nodes.ShiftAt + j, ((left + right) * (Splat(1f) + node.Thinness * Splat(-0.5f))).Rounded);
            run.Store(nodes.ShiftSlopeAt + j, ((right - left) * node.Thinness).Rounded);
        }
    }

    /// <summary>Moves the density by those fluxes.</summary>
    internal struct ApplyFluxes : IPass
    {
        /// <summary>The new mean of the nodes visited, in <see cref="FixedPoint.ShareUnit"/>.</summary>
        public I Moment;

        [MethodImpl(AggressiveInlining)]
        public void Visit(in TRun run, in NodeConstants nodes, int j, in Node node)
        {
            Real left = run.Load(nodes.FluxAt + j - 1);
            Real right = run.Load(nodes.FluxAt + j);
            if (nodes.Central == 0)
            {
                Real zero = Splat(0f);
                left = Max(left, zero) + Min(right, zero);
                right = Max(right, zero) + Min(run.Load(nodes.FluxAt + j + 1), zero);
            }

            Real f = run.Load(nodes.DensityAt + j) + (left - right) * node.Thinness;
            run.Store(nodes.DensityAt + j, f);
            Moment = L.Add(Moment, L.Truncate((f * node.Moment).Rounded));
        }
    }
}
