namespace GpuOpinion.Tests;

public class DensityTests
{
    private static readonly Scenario Alone = new() { Agents = 2, Density = true, Polls = [] };

    private static readonly string[] HardSettings =
        [
            "",
            "mu=0",
            "alpha=0 grid-nodes=64",
            "delta=0.4 grid-nodes=5",
            "delta=6 polls=0.1 poll-strength=3 poll-shape=impulse poll-bias=push",
        ];

    public static IEnumerable<object[]> Hard =>
        from backend in new[] { Backend.Reference, Backend.Cpu }
        from scheme in Enum.GetValues<Scheme>()
        from settings in HardSettings
        select new object[] { backend, $"scheme={scheme} {settings}" };

    [Theory]
    [MemberData(nameof(Hard))]
    public void MassIsKeptAndNothingGoesNegative(Backend backend, string settings)
    {
        Scenario lumpy = Alone with { Agents = 9, InitialBins = [new(-0.3, -0.2, 1), new(0.6, 1, 2)] };
        RunTrace trace = Follow(lumpy.Set(settings), backend);

        // Each sub-step rounds each node once; the errors are independent, so a few hundred add up to some twenty
        // roundings.
        double mass = trace.Density.Select((f, j) => f * trace.Grid.Width(j)).Sum();
        Assert.Equal(1, mass, backend == Backend.Cpu ? 2e-6 : 1e-14);
        Assert.All(trace.Density, f => Assert.True(f >= 0, $"{f}"));
    }

    [Theory]
    [InlineData(Backend.Reference, "scheme=central")]
    [InlineData(Backend.Reference, "scheme=upwind")]
    [InlineData(Backend.Cpu, "scheme=central grid-nodes=50")]
    [InlineData(Backend.Cpu, "scheme=upwind")]
    public void RoundingNeverBreaksTheSymmetry(Backend backend, string settings)
    {
        RunTrace trace = Follow((Alone with { Time = 5, TimeNodes = 5001 }).Set(settings), backend);
        Assert.Equal(trace.Density, trace.Density.Reverse());
    }

    /// <summary>The L¹ distance between solutions on grids halved in turn falls by 2^order.</summary>
    [Theory]
    [InlineData(Scheme.Central, 2)]
    [InlineData(Scheme.Upwind, 1)]
    public void SchemesConvergeAtTheirOrder(Scheme scheme, int order)
    {
        RunTrace[] levels = [.. Enumerable.Range(0, 3).Select(level => Follow(
            Alone with
            {
                Scheme = scheme,
                Delta = 2,
                Alpha = 3,
                GridNodes = 1 + (50 << level),
                Time = 0.05,
                TimeNodes = 1 + (100 << (2 * level)),
            }, Backend.Reference))];
        double Distance(int level) =>
            levels[level].Density.Select(
                (f, j) => Math.Abs(f - levels[level + 1].Density[2 * j]) * levels[level].Grid.Width(j)).Sum();
        Assert.Equal(order, Math.Log2(Distance(0) / Distance(1)), 0.25);
    }

    /// <summary>
    /// With δ = 1 it is ∝ (1 − |w|)^(α/μ − 2)·e^(α|w|/μ). The start keeps clear of ±1, from where mass leaves only
    /// slowly.
    /// </summary>
    [Theory]
    [InlineData(Backend.Reference)]
    [InlineData(Backend.Cpu)]
    public void TheDensityReachesTheExactSteadyStateAtSecondOrder(Backend backend)
    {
        double Error(int nodes)
        {
            RunTrace trace = Follow(
                Alone with { GridNodes = nodes, Time = 3, TimeNodes = 3001, InitialBins = [new(-0.5, 0.5, 1)] },
                backend);
            double[] exact =
                [.. trace.Positions.Select(w => Math.Pow(1 - Math.Abs(w), 14) * Math.Exp(16 * Math.Abs(w)))];
            double mass = exact.Select((f, j) => f * trace.Grid.Width(j)).Sum();
            return exact.Select((f, j) => Math.Abs((f / mass) - trace.Density[j]) * trace.Grid.Width(j)).Sum();
        }

        (double coarse, double fine) = (Error(51), Error(101));
        Assert.Equal(2, Math.Log2(coarse / fine), 0.25);
        Assert.InRange(fine, 0, 10 * 0.02 * 0.02);
    }
}
