namespace GpuOpinion.Kernels;

/// <summary>A density in the run's state, whose nodes are spread over all who share the run.</summary>
internal struct Density<L, F, I, TRun> : IDensity<TRun>, INodes<TRun>
    where L : ILanes<F, I>
    where F : struct
    where I : struct
    where TRun : struct, ISharedRun<F, I>
{
    [MethodImpl(AggressiveInlining)]
    public static void Start(in TRun run, in NodeConstants nodes)
    {
        for (int j = run.First; j < nodes.Count; j += run.Stride)
        {
            run.Store(nodes.DensityAt + j, run.Constants(run.StartAt + nodes.StartAt + j));
        }
    }

    /// <summary>The density against a row of weights, in <see cref="FixedPoint.ShareUnit"/>.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static int Integrate(in TRun run, in NodeConstants nodes, NodeRow weights)
    {
        I sum = L.Splat(0);
        for (int j = run.First; j < nodes.Count; j += run.Stride)
        {
            F weight = run.Constants(nodes.At(weights) + j);
            sum = L.Add(sum, NodeRule<L, F, I>.Weighed(run.Load(nodes.DensityAt + j), weight));
        }

        return run.Sum(sum);
    }

    /// <summary>The speed that a pull gives a node.</summary>
    [MethodImpl(AggressiveInlining)]
    public static F Speed(in TRun run, in NodeConstants nodes, int j, in Drift<float> pull)
    {
        F position = run.Constants(nodes.At(NodeRow.Position) + j);
        return L.Abs(NodeRule<L, F, I>.Velocity(run.Constants(nodes.At(NodeRow.Speed) + j), position, in pull));
    }

    [MethodImpl(AggressiveOptimization)]
    public float Step(in TRun run, in KernelPlan plan, in Drift<float> felt, float mean) =>
        DensityStep.Take(in run, ref this, in plan, in felt, mean);

    [MethodImpl(AggressiveInlining)]
    public readonly float Fastest(in TRun run, in NodeConstants nodes, in Drift<float> pull)
    {
        F fastest = L.Splat(0f);
        for (int j = run.First; j < nodes.Count; j += run.Stride)
        {
            fastest = L.Max(fastest, Speed(in run, in nodes, j, in pull));
        }

        return run.Largest(fastest);
    }

    [MethodImpl(AggressiveInlining)]
    public readonly int SubStep(in TRun run, in NodeConstants nodes, in Drift<float> pull, float part, bool guide)
    {
        if (nodes.Central == 0)
        {
            UpwindFluxes(run, in nodes, pull.Offset, pull.Slope, part, guide);
        }
        else
        {
            CentralFluxes(run, in nodes, pull.Offset, pull.Slope, part);
            if (guide)
            {
                CentralShifts(run, in nodes);
            }
        }

        run.Sync();
        return ApplyFluxes(run, in nodes);
    }

    [MethodImpl(AggressiveInlining)]
    private static Around<F> Around(in TRun run, int index) =>
        new(run.Near(index, -1), run.Near(index, 0), run.Near(index, 1));

    /// <summary>Each pass works on copies of the run and the constants, which the JIT keeps in registers.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void UpwindFluxes(
        TRun run, in NodeConstants shared, float offset, float slope, float part, bool guide)
    {
        NodeConstants nodes = shared;
        var pull = new Drift<float>(offset, slope);
        for (int j = run.First; j < nodes.Count; j += run.Stride)
        {
            var node = Node<F>.At<I, TRun>(in run, in nodes, j);
            Around<F> f = Around(in run, nodes.DensityAt + j);
            F diffusion = NodeRule<L, F, I>.Diffusion(in node, in f);
            run.Store(nodes.FluxAt + j, NodeRule<L, F, I>.UpwindFlux(in node, f.Here, diffusion, in pull, part));
            if (guide)
            {
                run.Store(nodes.ShiftAt + j, NodeRule<L, F, I>.UpwindShift(diffusion, nodes.Spacing));
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static void CentralFluxes(TRun run, in NodeConstants shared, float offset, float slope, float part)
    {
        NodeConstants nodes = shared;
        var pull = new Drift<float>(offset, slope);
        for (int j = run.First; j < nodes.Count; j += run.Stride)
        {
            var node = Node<F>.At<I, TRun>(in run, in nodes, j);
            Around<F> f = Around(in run, nodes.DensityAt + j);
            run.Store(nodes.FluxAt + j, NodeRule<L, F, I>.CentralFlux(in node, f.Here, f.After, in pull, part));
        }
    }

    /// <summary>In one pass with the fluxes, it is more than the JIT will inline.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void CentralShifts(TRun run, in NodeConstants shared)
    {
        NodeConstants nodes = shared;
        for (int j = run.First; j < nodes.Count; j += run.Stride)
        {
            var node = Node<F>.At<I, TRun>(in run, in nodes, j);
            Around<F> f = Around(in run, nodes.DensityAt + j);
            NodeRule<L, F, I>.CentralShift(in node, in f, nodes.Spacing, out F shift, out F slope);
            run.Store(nodes.ShiftAt + j, shift);
            run.Store(nodes.ShiftSlopeAt + j, slope);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static int ApplyFluxes(TRun run, in NodeConstants shared)
    {
        NodeConstants nodes = shared;
        I moment = L.Splat(0);
        for (int j = run.First; j < nodes.Count; j += run.Stride)
        {
            var node = Node<F>.At<I, TRun>(in run, in nodes, j);
            Around<F> flux = Around(in run, nodes.FluxAt + j);
            F f = NodeRule<L, F, I>.Moved(in node, run.Load(nodes.DensityAt + j), in flux, nodes.Central != 0);
            run.Store(nodes.DensityAt + j, f);
            moment = L.Add(moment, NodeRule<L, F, I>.Weighed(f, node.Moment));
        }

        return run.Sum(moment);
    }
}
