using MathNet.Numerics;

namespace GpuOpinion.Tests;

public class ConfidenceTests
{
    /// <summary>
    /// Hegselmann and Krause's evenly spaced agents first fail to agree on an interval of 5.23 bounds.
    /// </summary>
    [Theory]
    [InlineData(Backend.Reference, 5.2, true)]
    [InlineData(Backend.Reference, 5.3, false)]
    [InlineData(Backend.Cpu, 5.2, true)]
    [InlineData(Backend.Cpu, 5.3, false)]
    public void ConsensusEndsAtTheKnownThreshold(Backend backend, double bounds, bool consensus)
    {
        Scenario scenario = new Scenario { Confidence = 2 / bounds }.Set(
            "agents=2001 damping=none confidence-weight=neighbours mu=0 alpha=1 time=1500 time-nodes=1501 polls=none "
                + "runs=1");
        Assert.Empty(scenario.Validate());
        Assert.Equal(consensus, Simulate(scenario, backend).Agreement[0] == 1);
    }

    /// <summary>
    /// A ripple on the uniform state grows at the rate αε(sin x/x − cos x) − μk², with x = kε. It is read in the
    /// middle, before the walls are felt there.
    /// </summary>
    [Theory]
    [InlineData("model=fluctuating agents=1e10 cells=800", 6)]
    [InlineData("model=fluctuating agents=1e10 cells=800", 14)]
    [InlineData("agents=400000 grid-nodes=801 mu=0", 6)]
    public void RipplesGrowAtTheLinearRate(string model, int waves)
    {
        const double ripple = 0.02;
        double k = 2 * Math.PI * waves;
        OpinionBin Bin(int j) =>
            new((j / 400.0) - 1, ((j + 1) / 400.0) - 1, 1 + (ripple * Math.Cos(k * (((j + 0.5) / 400) - 1))));
        Scenario s = new Scenario { InitialBins = [.. Enumerable.Range(0, 800).Select(Bin)] }.Set(
            $"damping=none confidence=0.07 alpha=1 mu=2e-5 time=6 time-nodes=301 polls=none runs=1 {model}");
        RunTrace trace = Follow(s, paths: 1);
        IReadOnlyList<double> density = s.Model == Model.Particle ? trace.AgentDensity : trace.Density;
        double amplitude = trace.Positions.Zip(density).Where(at => at.First is >= -0.5 and < 0.5)
            .Average(at => 2 * ((2 * at.Second) - 1) * Math.Cos(k * at.First));
        double x = k * 0.07;
        double rate = (0.07 * ((Math.Sin(x) / x) - Math.Cos(x))) - (s.Mu * k * k);

        // The grid and the bins err by about (k·d)²/6, under 1% of the terms, and the ripple's square adds less.
        Assert.Equal(rate, Math.Log(amplitude / ripple) / s.Time, 0.02 * (0.07 + (s.Mu * k * k)));
    }

    /// <summary>Given its mean m, Toscani's model settles on a known density; its mass above 0 is the vote.</summary>
    [Theory]
    [InlineData("agents=20000 increments=discrete runs=100 time-nodes=2001")]
    [InlineData("model=fluctuating agents=20000 cells=100 runs=100")]
    public void ToscanisModelReachesItsSteadyState(string model)
    {
        string settings = $"damping=noise delta=2 alpha=2 mu=0.5 time=3 polls=none initial-lead=0.4 {model}";
        Scenario s = new Scenario().Set(settings);
        const double m = 0.2;
        double lambda = 2 * s.Mu / s.Alpha;
        double Density(double w) => Math.Pow(1 - (w * w), -2) * Math.Pow((1 + w) / (1 - w), m / (2 * lambda))
            * Math.Exp(-(1 - (m * w)) / (lambda * (1 - (w * w))));
        double yes = Integrate.GaussLegendre(Density, 0, 1, 128);
        double no = Integrate.GaussLegendre(Density, -1, 0, 128);
        AssertMean((yes - no) / (yes + no), Simulate(s).Votes);
    }

    [Theory]
    [InlineData("agents=500")]
    [InlineData("model=fluctuating agents=1e5")]
    public void ABoundOfTwoIsNoBound(string model)
    {
        Scenario free = Tiny.Set($"{model} groups=3 homophily=0.2 alpha=30");
        Ensemble bounded = Simulate(free with { Confidence = 2 });
        Assert.All(Simulate(free).Votes, (vote, run) => Assert.Equal(vote, bounded.Votes[run], 1e-5));
        Assert.All(bounded.Agreement, agreement => Assert.Equal(1, agreement, 1e-5));
    }

    [Theory]
    [InlineData("agents=300")]
    [InlineData("model=fluctuating agents=1e9 cells=60")]
    public void ASymmetricStartFavoursNeitherSide(string model)
    {
        const string settings = "confidence=0.41 damping=none alpha=30 mu=0.2 time=0.5 increments=discrete runs=2000";
        Ensemble ensemble = Simulate(new Scenario().Set($"{model} {settings}"));
        AssertMean(0, ensemble.Votes);
        AssertMean(0, ensemble.Votes.Select(vote => (double)Math.Sign(vote)));
    }

    [Theory]
    [InlineData("confidence=0.1", "a confidence this narrow")]
    [InlineData("confidence=0.5 mu=0.001", "clusters this narrow")]
    [InlineData("confidence=0.5 mu=0.01 cells=200 time=5 time-nodes=1000", "too empty")]
    [InlineData("groups=3 agents=1000 cells=80", "in group 'g0'")]
    public void TheFluctuatingModelWarnsOutOfItsRange(string settings, string mention) => Assert.Contains(
        new Scenario().Set("model=fluctuating agents=1e5 " + settings).Validate(),
        warning => warning.Contains(mention, StringComparison.Ordinal));

    [Fact]
    public void ABoundTooNarrowForBinsNamesTheReference()
    {
        Scenario narrow = Tiny with { Confidence = 1e-4 };
        AssertRefused(() => Simulate(narrow), "confidence", "reference");
        var agreements = Simulate(narrow, Backend.Reference).Agreement;
        Assert.All(agreements, agreement => Assert.InRange(agreement, 1.0 / 103, 0.011));
    }
}
