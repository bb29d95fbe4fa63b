namespace GpuOpinion.Kernels;

/// <summary>The strengths of compromise, with Δt folded in.</summary>
internal struct MeanFieldConstants
{
    /// <summary>αΔt.</summary>
    public float Compromise;

    /// <summary>θαΔt/(N − 1), per fixed-point unit of the sum of opinions.</summary>
    public float SumPull;

    /// <summary>(1 − θ)αΔt.</summary>
    public float DensityPull;

    /// <summary>θαΔt·N/(N − 1) + (1 − θ)αΔt.</summary>
    public float TotalPull;
}

/// <summary>
/// The second seam of a step is whom an agent listens to. A law turns sums over the population, and what everyone
/// feels, into a <see cref="Drift{F}"/>. Under this one everyone listens to everyone.
/// </summary>
internal sealed class MeanField<L, F, I> : Formulas<L, F, I>
    where L : ILanes<F, I>
    where F : struct
    where I : struct
{
    /// <summary>Polls and pushes together.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Drift<F> Outside(in Felt<F> felt) => new(L.Add(felt.Polls.Offset, felt.Push), felt.Polls.Slope);

    /// <summary>For agents whose opinions have this sum, beside a density with this mean.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Drift<F> OfAgents(in MeanFieldConstants plan, in Drift<F> felt, Real sum, Real densityMean) => new(
        felt.Offset + Splat(plan.DensityPull) * densityMean + Splat(plan.SumPull) * sum,
        felt.Slope - Splat(plan.TotalPull));

    /// <summary>For a density with this mean: α(m − w)Δt.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Drift<F> OfDensity(in MeanFieldConstants plan, in Drift<F> felt, Real mean) =>
        new(felt.Offset + Splat(plan.Compromise) * mean, felt.Slope - Splat(plan.Compromise));
}
