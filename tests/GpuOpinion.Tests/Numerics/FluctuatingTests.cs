namespace GpuOpinion.Tests;

public class FluctuatingTests : Scratch
{
    private static readonly Scenario Nation = new() { Model = Model.Fluctuating, Agents = 1_000_000_000, Runs = 256 };

    private readonly List<string> warnings = [];

    /// <summary>
    /// Moments in place of W₁, since they have standard errors. The grid's own error, 1%, is below what 4000 runs
    /// resolve.
    /// </summary>
    [Theory]
    [InlineData("test1-full", "")]
    [InlineData("test2-full", "")]
    [InlineData("test2-full", "poll-bias=push poll-shape=exponential undecided=0.125 polls=0.05,0.06")]
    public void ItHasTheParticleModelsVoteAndPolls(string preset, string settings)
    {
        Scenario scenario = Scenario.Preset(preset).Set(settings) with { Runs = 4000 };
        Ensemble particle = Simulate(scenario);
        Ensemble ours = Simulate(scenario with { Model = Model.Fluctuating });
        AssertSameMean(particle.Votes.Select(Math.Abs), ours.Votes.Select(Math.Abs), "|vote|");
        AssertSameMean(particle.Votes.Select(v => v * v), ours.Votes.Select(v => v * v), "vote²");
        AssertSameMean(particle.Polls[^1].Select(Math.Abs), ours.Polls[^1].Select(Math.Abs), "|poll|");
    }

    /// <summary>
    /// An independent error of a tenth of the spread would widen the histogram by 0.5%, less than 10⁴ runs can see.
    /// </summary>
    [Theory]
    [InlineData("test1-full", false)]
    [InlineData("test2-full", true)]
    [InlineData("test3-full", false)]
    public void RoundingStaysWellBelowTheNoiseAtTenBillionAgents(string preset, bool lopsided)
    {
        Scenario scenario =
            Scenario.Preset(preset) with
            {
                Model = Model.Fluctuating,
                Agents = 10_000_000_000,
                Runs = 32,
                InitialBins = lopsided ? Lopsided : [],
            };
        Ensemble exact = Simulate(scenario, Backend.Reference);
        Assert.InRange(
            Math.Sqrt(Simulate(scenario).Votes.Zip(exact.Votes, (a, b) => (a - b) * (a - b)).Average()),
            1e-12,
            0.1 * exact.Summary.Spread);
    }

    /// <summary>
    /// A firm minority against a lukewarm majority, balanced so that 40 cells and 320 call the vote for different
    /// sides.
    /// </summary>
    [Theory]
    [Trait("Length", "Long")]
    [InlineData("none")]
    [InlineData("0.1")]
    public void WhereTheGridDecidesTheWinnerTheChanceIsNotGivenAsKnown(string polls)
    {
        using Engine engine = Cpu(warn: warnings.Add);
        Scenario Split(double share, int cells) =>
            Nation.With("polls", polls) with
            {
                Cells = cells,
                InitialBins = [new(-1, -0.5, share), new(0, 0.4, 1 - share)],
            };
        double Bisect(int cells)
        {
            (double low, double high) = (0.1, 0.6);
            while (high - low > 1e-5)
            {
                double middle = (low + high) / 2;
                (low, high) = Follow(Split(middle, cells)).Vote > 0 ? (middle, high) : (low, middle);
            }

            return low;
        }

        double between = (Bisect(40) + Bisect(320)) / 2;
        double truth = Follow(Split(between, 320)).Vote > 0 ? 1 : 0;
        RunSummary summary = ResultFolder.Run(engine, Split(between, 40), Out("a"));
        Assert.Equal(1 - truth, summary.Vote.YesChance);
        Assert.Equal(new Interval(0, 1), summary.Vote.YesChanceInterval);
        Assert.Contains("is in doubt", Assert.Single(summary.Warnings), StringComparison.Ordinal);
        Assert.Equal(summary.Warnings, warnings);
        Assert.Contains(
            "Chance that yes wins: in doubt", Tool.Run(Root, "run a/scenario.toml --backend cpu")
                .Expect(0).Out, StringComparison.Ordinal);
    }

    [Fact]
    public void TheEstimatedBiasIsTheDistanceToAFineGridAndLeavesAClearWinnerClear()
    {
        Scenario scenario = Nation with { InitialBins = [new(-1, 0, 7), new(0, 1, 3)] };
        VoteSummary coarse = Simulate(scenario).Summary;

        // The interval allows for none to twice the estimate, so that is what the truth must lie within.
        Assert.InRange((coarse.Mean - Follow(scenario with { Cells = 640 }).Vote) / coarse.GridCheck.Bias, 0.5, 2);
        Assert.Equal((true, false, 0), (coarse.GridCheck.Matters, coarse.YesChanceInDoubt, coarse.YesChance));
    }

    [Fact]
    public void AGridThatInflatesTheSpreadIsNoticedAndThePapersTestsPassQuietly()
    {
        using Engine engine = Cpu(warn: warnings.Add);
        Array.ForEach(
            ["test1-full", "test2-full", "test3-full"],
            name => engine.Run(Scenario.Preset(name) with { Model = Model.Fluctuating }));
        Assert.Empty(warnings);
        engine.Run(Nation with { Agents = 2000, Runs = 4000, InitialBins = [new(-0.92, -0.9, 1), new(0.9, 0.92, 1)] });
        Assert.Matches("often tie.*particle model.*multiplies the vote's spread", string.Concat(warnings));
    }

    [Theory]
    [InlineData("agents=1000 cells=500", "Lower cells")]
    [InlineData("mu=0.005", "Raise cells to 160")]
    [InlineData("mu=1e-4 agents=1e5", "The particle model has no such limit")]
    [InlineData("time=5 time-nodes=5000", "Raise cells to 58")]
    [InlineData("agents=1e10 time-nodes=20000", "Lower time-nodes")]
    public void KnownLimitsAreWarnedOfWithTheirRemedy(string settings, string remedy) =>
        Assert.Contains(remedy, Assert.Single(Nation.Set(settings).Validate()), StringComparison.Ordinal);

    [Fact]
    public void WithoutSelfThinkingItIsRefused() =>
        AssertRefused(() => (Nation with { Mu = 0 }).Validate(), "mu:", "particle model");
}
