namespace GpuOpinion.Tests;

public class PlanTests
{
    [Theory]
    [InlineData("polls=0.1", 100)]
    [InlineData("polls=0.1 time-nodes=201", 100)]
    [InlineData("polls=0.3 time=1 time-nodes=11", 3)]
    [InlineData("polls=0.1999", 199)]
    [InlineData("polls=1e-13", 0)]
    public void APollIsTakenAtTheFirstStepThatIsNotBeforeIt(string settings, int step) =>
        Assert.Equal([step], Planner.Checked(new Scenario().Set(settings)).Polls.Steps);

    [Theory]
    [InlineData("box", 0.5)]
    [InlineData("exponential", 0.3934693402873666)]
    [InlineData("impulse", 1)]
    public void APollsPushDoesNotDependOnTheGrid(string shape, double afterHalfItsDuration)
    {
        foreach (int steps in new[] { 80, 800 })
        {
            var plan = Planner.Checked(new Scenario { Time = 2, TimeNodes = steps + 1 }.With("poll-shape", shape));
            Assert.Equal(1, Enumerable.Range(0, steps).Sum(plan.Polls.Weight), 1e-12);
            Assert.Equal(afterHalfItsDuration, Enumerable.Range(0, steps / 80).Sum(plan.Polls.Weight), 1e-12);
        }
    }

    [Fact]
    public void APollOnTheVoteIsReportedAndChangesNothing()
    {
        Ensemble late = Simulate(Tiny with { Polls = [0.0199], Undecided = 0, PollStrength = 50 });
        Assert.Equal(Simulate(Tiny with { Polls = [] }).Votes, late.Votes);
        Assert.Equal(late.Votes, late.Polls[0]);
    }

    [Theory]
    [InlineData(Backend.Reference)]
    [InlineData(Backend.Cpu)]
    public void AnEvenStartPutsAgentsOnTheQuantilesAndLeavesGapsEmpty(Backend backend)
    {
        RunTrace trace = Follow(
            Tiny with { Agents = 5, InitialBins = [new(0.5, 0.75, 3), new(-0.9, -0.8, 0), new(-0.5, -0.25, 3)] },
            backend);
        Assert.Equal([-0.5, -0.375, -0.25, 0.625, 0.75], trace.Paths.Select(path => path[0]));
    }

    [Fact]
    public void ARandomStartFollowsTheBins()
    {
        RunTrace trace = Follow(
            Tiny with
            {
                Agents = 200_000,
                Alpha = 0,
                Mu = 0,
                Polls = [],
                Initial = Placement.Random,
                InitialBins = [new(-0.7, -0.3, 1), new(0.1, 0.9, 3)],
            },
            paths: 1);
        for (int j = 0; j < trace.Positions.Count; j++)
        {
            double share = trace.Grid.Share(trace.Plan.Society.Groups[0].Start, j);
            AssertNear(
                share,
                trace.AgentDensity[j] * trace.Grid.Width(j),
                1e-12 + Math.Sqrt(share * (1 - share) / 200_000),
                $"cell {j}");
        }
    }

    [Theory]
    [InlineData("model=hybrid", "theta")]
    [InlineData("agents=2e9", "agents")]
    [InlineData("model=fluctuating agents=999", "agents")]
    [InlineData("polls=0.2", "polls")]
    [InlineData("density=true grid-nodes=1025 mu=100", "mu")]
    [InlineData("density=true alpha=1e6", "alpha")]
    [InlineData("density=true poll-strength=1000 poll-shape=impulse", "poll-strength")]
    public void SettingsThatDoNotFitTogetherAreRefusedByName(string settings, string name) =>
        AssertRefused(() => new Scenario().Set(settings).Validate(), name + ":");

    [Fact]
    public void DoubtfulSettingsAreWarnedOfAndThePapersAreNot()
    {
        string warning = Assert.Single(new Scenario { TimeNodes = 10 }.Validate());
        Assert.Contains("time-nodes to 17", warning, StringComparison.Ordinal);
        Assert.Contains(
            "upwind",
            Assert.Single((Scenario.Preset("test1") with { InitialBins = Lopsided }).Validate()),
            StringComparison.Ordinal);
        Assert.All(Scenario.PresetNames.Except(["election"]), name => Assert.Empty(Scenario.Preset(name).Validate()));
    }

    [Fact]
    public void ARunThatCannotFitIsRefusedWithTheSizes() =>
        AssertRefused(
            () => GpuOpinion.Backends.Machine.RunsThatFit(1_000_000_000, 4_000_000_000_000_000, 1),
            "agents:",
            "needs 4000000.15 GB",
            "has");
}
