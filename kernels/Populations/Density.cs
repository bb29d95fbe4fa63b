namespace GpuOpinion.Kernels;

/// <summary>The Fokker–Planck density beside the agents, with its nodes spread over those who share the run.</summary>
internal struct Density<L, F, I, TRun>
    where L : ILanes<F, I>
    where F : struct
    where I : struct
    where TRun : struct, ISharedRun<F, I>
{
    public float Mean;

    /// <summary>
    /// Whether a GPU thread keeps the constants of its first two nodes, which is all of them for J ≤ 64.
    /// </summary>
    private bool keepsNodes;

    private DensityPasses<L, F, I, TRun>.Node first;
    private DensityPasses<L, F, I, TRun>.Node second;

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
            sum = L.Add(sum, L.Truncate(L.Mul(run.Load(nodes.DensityAt + j), run.Constants(nodes.At(weights) + j))));
        }

        return run.Sum(sum);
    }

    /// <summary>The density as the run's state has it.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Density<L, F, I, TRun> Resume(in TRun run, in NodeConstants nodes, bool keepsNodes)
    {
        var density = new Density<L, F, I, TRun>
        {
            Mean = ToShare(Integrate(in run, in nodes, NodeRow.Moment)),
            keepsNodes = keepsNodes,
        };
        if (L.Count == 1 && keepsNodes)
        {
            int last = nodes.Count - 1;
            density.first = DensityPasses<L, F, I, TRun>.Node.At(in run, in nodes, Math.Min(run.First, last));
            int secondNode = Math.Min(run.First + run.Stride, last);
            density.second = DensityPasses<L, F, I, TRun>.Node.At(in run, in nodes, secondNode);
        }

        return density;
    }

    /// <summary>Leaves the agents their shifts for this step, and moves the density on.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Step(in TRun run, in KernelPlan plan, in Drift<float> felt)
    {
        float subSteps = SubSteps(in run, in plan.Nodes, Pull(in plan, in felt));
        float part = subSteps == 1f ? 1f : Exact.Div(1f, subSteps);
        for (int sub = 0; sub < (int)subSteps; sub++)
        {
            Drift<float> pull = Pull(in plan, in felt);
            float offset = pull.Offset;
            float slope = pull.Slope;
            bool guide = (sub == 0) & (plan.Nodes.Guides != 0);
            if (plan.Nodes.Central != 0)
            {
                Visit(in run, in plan.Nodes, new DensityPasses<L, F, I, TRun>.CentralFluxes(offset, slope, part));
                if (guide)
                {
                    Visit(in run, in plan.Nodes, default(DensityPasses<L, F, I, TRun>.CentralShifts));
                }
            }
            else
            {
                Visit(in run, in plan.Nodes, new DensityPasses<L, F, I, TRun>.UpwindFluxes(offset, slope, part, guide));
            }

            run.Sync();
            I moment = Visit(in run, in plan.Nodes, default(DensityPasses<L, F, I, TRun>.ApplyFluxes)).Moment;
            Mean = ToShare(run.Sum(moment));
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static float ToShare(int sum) => Exact.Mul(sum, 1f / FixedPoint.ShareUnit);

    /// <summary>
    /// ⌈Δt·(2μ/Δw² + max|K|/Δw)⌉. The maximum is searched for only if a bound on it could change the count.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private static float SubSteps(in TRun run, in NodeConstants nodes, in Drift<float> pull)
    {
        const float roundingRoom = 1.0001f;
        float speed = Exact.Fma(Math.Abs(pull.Slope), nodes.LargestLever, Math.Abs(pull.Offset));
        if (Exact.Fma(Exact.Mul(speed, nodes.PerSpacing), roundingRoom, nodes.DiffusionNumber) <= nodes.FewestSubSteps)
        {
            return nodes.FewestSubSteps;
        }

        F fastest = L.Splat(0f);
        for (int j = run.First; j < nodes.Count; j += run.Stride)
        {
            F drift = L.Fma(L.Splat(pull.Slope), run.Constants(nodes.At(NodeRow.Position) + j), L.Splat(pull.Offset));
            fastest = L.Max(fastest, L.Abs(L.Mul(run.Constants(nodes.At(NodeRow.Speed) + j), drift)));
        }

        return Elementary<Scalar, float, int>.CountUp(Exact.Add(run.Largest(fastest), nodes.DiffusionNumber));
    }

    [MethodImpl(AggressiveInlining)]
    private readonly Drift<float> Pull(in KernelPlan plan, in Drift<float> felt) =>
        MeanField<Scalar, float, int>.OfDensity(in plan.Field, in felt, Mean);

    /// <summary>Takes a pass over this member's nodes, and returns it as it ends.</summary>
    [MethodImpl(AggressiveOptimization)]
    private readonly TPass Visit<TPass>(in TRun sharedRun, in NodeConstants sharedNodes, in TPass start)
        where TPass : struct, DensityPasses<L, F, I, TRun>.IPass
    {
        // Copies, which the JIT keeps in registers.
        TRun run = sharedRun;
        NodeConstants nodes = sharedNodes;
        TPass pass = start;
        int j = run.First;
        if (L.Count == 1 && keepsNodes)
        {
            if (j < nodes.Count)
            {
                pass.Visit(in run, in nodes, j, in first);
            }

            if (j + run.Stride < nodes.Count)
            {
                pass.Visit(in run, in nodes, j + run.Stride, in second);
            }

            j += 2 * run.Stride;
        }

        for (; j < nodes.Count; j += run.Stride)
        {
            pass.Visit(in run, in nodes, j, DensityPasses<L, F, I, TRun>.Node.At(in run, in nodes, j));
        }

        return pass;
    }
}
