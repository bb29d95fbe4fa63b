namespace GpuOpinion.Kernels;

/// <summary>The Fokker–Planck density beside a run's agents.</summary>
internal interface IDensity<TRun>
    where TRun : struct
{
    /// <summary>Leaves the agents their shifts for this step, moves on, and returns its new mean.</summary>
    float Step(in TRun run, in KernelPlan plan, in Drift<float> felt, float mean);
}

/// <summary>A density's nodes, wherever they are kept. All who share them make the same calls.</summary>
internal interface INodes<TRun>
    where TRun : struct
{
    /// <summary>The largest speed that a pull gives any of them.</summary>
    float Fastest(in TRun run, in NodeConstants nodes, in Drift<float> pull);

    /// <summary>
    /// Takes a part of the step, leaves the agents' shifts if it guides them, and returns the new mean in
    /// <see cref="FixedPoint.ShareUnit"/>.
    /// </summary>
    int SubStep(in TRun run, in NodeConstants nodes, in Drift<float> pull, float part, bool guide);
}

/// <summary>A step of the density, in as many sub-steps as keep it stable.</summary>
internal static class DensityStep
{
    /// <summary>As <see cref="IDensity{TRun}.Step"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public static float Take<TRun, TNodes>(
        in TRun run, ref TNodes nodes, in KernelPlan plan, in Drift<float> felt, float mean)
        where TRun : struct
        where TNodes : struct, INodes<TRun>
    {
        // Δt·(2μ/Δw² + max|K|/Δw). The maximum is searched for only if a bound on it could change the count.
        Drift<float> pull = MeanField<Scalar, float, int>.OfDensity(in plan.Field, in felt, mean);
        SubStepCount subSteps = NeedsFewest(in plan.Nodes, in pull)
            ? plan.Nodes.Fewest
            : SubStepCount.For(Exact.Add(nodes.Fastest(in run, in plan.Nodes, in pull), plan.Nodes.DiffusionNumber));
        for (int sub = 0; sub < subSteps.Count; sub++)
        {
            pull = MeanField<Scalar, float, int>.OfDensity(in plan.Field, in felt, mean);
            mean = ToShare(nodes.SubStep(in run, in plan.Nodes, in pull, subSteps.Part, sub < plan.Nodes.Guides));
        }

        return mean;
    }

    [MethodImpl(AggressiveInlining)]
    public static float ToShare(int sum) => Exact.Mul(sum, 1f / FixedPoint.ShareUnit);

    [MethodImpl(AggressiveInlining)]
    private static bool NeedsFewest(in NodeConstants nodes, in Drift<float> pull)
    {
        const float roundingRoom = 1.0001f;
        float speed = Exact.Fma(Math.Abs(pull.Slope), nodes.LargestLever, Math.Abs(pull.Offset));
        return Exact.Fma(Exact.Mul(speed, nodes.PerSpacing), roundingRoom, nodes.DiffusionNumber) <= nodes.Fewest.Count;
    }
}
