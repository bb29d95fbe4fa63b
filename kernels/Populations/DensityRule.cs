namespace GpuOpinion.Kernels;

/// <summary>
/// The Fokker–Planck density beside the agents, with its nodes spread over a run's members. Velocities are in cells per
/// step. Every formula is mirror-symmetric to the last bit: the symmetric state is unstable, and rounding must not be
/// what breaks it.
/// </summary>
internal sealed class DensityRule<L, F, I, TRun> : Formulas<L, F, I>
    where L : ILanes<F, I>
    where F : struct
    where I : struct
    where TRun : struct, ISharedRun<F, I>
{
    /// <summary>Below this the density is empty, and nothing is divided by it.</summary>
    private const float Empty = 1e-12f;

    [MethodImpl(AggressiveInlining)]
    public static void Start(in TRun run, in NodeConstants nodes)
    {
        for (int j = run.First; j < nodes.Count; j += run.Stride)
        {
            run.Store(nodes.DensityAt + j, run.Constants(nodes.At(NodeRow.Start) + j));
        }
    }

    /// <summary>The density against a row of weights, in <see cref="FixedPoint.ShareUnit"/>.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static int Integrate(in TRun run, in NodeConstants nodes, NodeRow weights)
    {
        I sum = L.Splat(0);
        for (int j = run.First; j < nodes.Count; j += run.Stride)
        {
            sum = L.Add(sum, L.Truncate(L.Mul(run.Load(nodes.DensityAt + j), run.Constants(nodes.At(weights) + j))));
        }

        return run.Sum(sum);
    }

    [MethodImpl(AggressiveInlining)]
    public static float Mean(in TRun run, in NodeConstants nodes) =>
        ToShare(Integrate(in run, in nodes, NodeRow.Moment));

    /// <summary>Leaves the agents their shifts for this step, moves the density on, and returns its new mean.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static float Step(in TRun run, in KernelPlan plan, in Drift<float> felt, float mean)
    {
        float subSteps = SubSteps(in run, in plan.Nodes, Pull(in plan, in felt, mean));
        F part = L.Splat(Exact.Div(1f, subSteps));
        for (int sub = 0; sub < (int)subSteps; sub++)
        {
            Drift<float> pull = Pull(in plan, in felt, mean);
            var drift = new Drift<F>(L.Splat(pull.Offset), L.Splat(pull.Slope));
            bool guide = (sub == 0) & (plan.Nodes.Guides != 0);
            if (plan.Nodes.Central != 0)
            {
                CentralFluxes(in run, in plan.Nodes, in drift, part, guide);
            }
            else
            {
                UpwindFluxes(in run, in plan.Nodes, in drift, part, guide);
            }

            run.Sync();
            mean = ToShare(ApplyFluxes(in run, in plan.Nodes));
        }

        return mean;
    }

    /// <summary>−clip(D[f](w)·Δt, ±Δw), from the rows that <see cref="Step"/> left.</summary>
    [MethodImpl(AggressiveInlining)]
    public static F Shift(in TRun run, in NodeConstants nodes, Real w)
    {
        Real place = Splat(Exact.Add(nodes.PerSpacing, 0.5f)) + w * Splat(nodes.PerSpacing);
        I node = L.Truncate(place);
        Real shift = run.Pick(nodes.ShiftAt, nodes.Count, node);
        if (nodes.Central != 0)
        {
            Real fromNode = place - L.ToFloat(node) - Splat(0.5f);
            shift = Clip(shift + run.Pick(nodes.ShiftSlopeAt, nodes.Count, node) * fromNode, nodes.Spacing);
        }

        return shift;
    }

    [MethodImpl(AggressiveInlining)]
    private static Drift<float> Pull(in KernelPlan plan, in Drift<float> felt, float mean) =>
        MeanField<Scalar, float, int>.OfDensity(in plan.Field, in felt, new(mean));

    [MethodImpl(AggressiveInlining)]
    private static float ToShare(int sum) => Exact.Mul(sum, 1f / FixedPoint.ShareUnit);

    [MethodImpl(AggressiveInlining)]
    private static Real Row(in TRun run, in NodeConstants nodes, NodeRow row, int j) =>
        run.Constants(nodes.At(row) + j);

    /// <summary>
    /// ⌈Δt·(2μ/Δw² + max|K|/Δw)⌉. The maximum is searched for only if a bound on it could change the count.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private static float SubSteps(in TRun run, in NodeConstants nodes, in Drift<float> pull)
    {
        const float roundingRoom = 1.0001f;
        float fewest = Elementary<Scalar, float, int>.CountUp(nodes.DiffusionNumber);
        float speed = Exact.Fma(Math.Abs(pull.Slope), nodes.LargestLever, Math.Abs(pull.Offset));
        if (Exact.Fma(Exact.Mul(speed, nodes.PerSpacing), roundingRoom, nodes.DiffusionNumber) <= fewest)
        {
            return fewest;
        }

        var drift = new Drift<F>(L.Splat(pull.Offset), L.Splat(pull.Slope));
        Real fastest = Splat(0f);
        for (int j = run.First; j < nodes.Count; j += run.Stride)
        {
            fastest = Max(fastest, Abs(NodeDrift(in run, in nodes, in drift, j)));
        }

        return Elementary<Scalar, float, int>.CountUp(Exact.Add(run.Largest(fastest), nodes.DiffusionNumber));
    }

    [MethodImpl(AggressiveInlining)]
    private static Real NodeDrift(in TRun run, in NodeConstants nodes, in Drift<F> drift, int j)
    {
        Real w = Row(in run, in nodes, NodeRow.Position, j);
        return (Row(in run, in nodes, NodeRow.Speed, j) * (drift.Offset + drift.Slope * w)).Rounded;
    }

    [MethodImpl(AggressiveOptimization)]
    private static void UpwindFluxes(in TRun run, in NodeConstants nodes, in Drift<F> drift, Real part, bool guide)
    {
        for (int j = run.First; j < nodes.Count; j += run.Stride)
        {
            Real f = run.Load(nodes.DensityAt + j);
            Real next = run.Load(nodes.DensityAt + j + 1);
            Real logSlope = Over(((next - run.Load(nodes.DensityAt + j - 1)) * Splat(0.5f)).Rounded, f);
            Real diffusion = Row(in run, in nodes, NodeRow.DiffusionSlope, j)
                + Row(in run, in nodes, NodeRow.Diffusion, j) * logSlope;
            Real courant = Clip(((NodeDrift(in run, in nodes, in drift, j) - diffusion) * part).Rounded, 1f);
            run.Store(nodes.FluxAt + j, (courant * f).Rounded);
            if (guide)
            {
                run.Store(nodes.ShiftAt + j, (Clip(diffusion, 1f) * Splat(-nodes.Spacing)).Rounded);
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static void CentralFluxes(in TRun run, in NodeConstants nodes, in Drift<F> drift, Real part, bool guide)
    {
        for (int j = run.First; j < nodes.Count; j += run.Stride)
        {
            Real f = run.Load(nodes.DensityAt + j);
            Real next = run.Load(nodes.DensityAt + j + 1);
            Real diffusion = Row(in run, in nodes, NodeRow.Diffusion, j);
            Real nextDiffusion = Row(in run, in nodes, NodeRow.Diffusion, j + 1);
            Real face = Row(in run, in nodes, NodeRow.FacePosition, j);
            Real half = (Row(in run, in nodes, NodeRow.FaceSpeed, j) * (drift.Offset + drift.Slope * face)).Rounded;
            CentralFace<L, F, I>.Rates(half, diffusion, nextDiffusion, out Real r, out Real l);
            run.Store(nodes.FluxAt + j, (((r * f).Rounded - (l * next).Rounded) * part).Rounded);
            if (guide)
            {
                // An end node lies on its outer face, where the shift is 0, and its cell is half as wide.
                Real lastDiffusion = Row(in run, in nodes, NodeRow.Diffusion, j - 1);
                Real left = FaceShift(run.Load(nodes.DensityAt + j - 1), lastDiffusion, f, diffusion, nodes.Spacing);
                Real right = FaceShift(f, diffusion, next, nextDiffusion, nodes.Spacing);
                Real thinness = Row(in run, in nodes, NodeRow.Thinness, j);
                run.Store(nodes.ShiftAt + j, ((left + right) * (Splat(1f) + thinness * Splat(-0.5f))).Rounded);
                run.Store(nodes.ShiftSlopeAt + j, ((right - left) * thinness).Rounded);
            }
        }
    }

    /// <summary>−DΔt on the face between two nodes.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Real FaceShift(Real left, Real leftDiffusion, Real right, Real rightDiffusion, float spacing)
    {
        Real flux = (leftDiffusion * left).Rounded - (rightDiffusion * right).Rounded;
        return (Over(flux, ((left + right) * Splat(0.5f)).Rounded) * Splat(spacing)).Rounded;
    }

    [MethodImpl(AggressiveInlining)]
    private static Real Over(Real value, Real density) =>
        L.IfLess(Splat(Empty), density, value / Max(density, Splat(Empty)), Splat(0f));

    /// <summary>Returns the new mean in fixed point.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static int ApplyFluxes(in TRun run, in NodeConstants nodes)
    {
        I moment = L.Splat(0);
        for (int j = run.First; j < nodes.Count; j += run.Stride)
        {
            Real left = run.Load(nodes.FluxAt + j - 1);
            Real right = run.Load(nodes.FluxAt + j);
            if (nodes.Central == 0)
            {
                Real zero = Splat(0f);
                left = Max(left, zero) + Min(right, zero);
                right = Max(right, zero) + Min(run.Load(nodes.FluxAt + j + 1), zero);
            }

            Real f = run.Load(nodes.DensityAt + j) + (left - right) * Row(in run, in nodes, NodeRow.Thinness, j);
            run.Store(nodes.DensityAt + j, f);
            moment = L.Add(moment, L.Truncate((f * Row(in run, in nodes, NodeRow.Moment, j)).Rounded));
        }

        return run.Sum(moment);
    }
}
