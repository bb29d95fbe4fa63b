using GpuOpinion.Accuracy;
using GpuOpinion.Backends;
using GpuOpinion.Backends.Cpu;
using GpuOpinion.Scenarios;
using MathNet.Numerics.Statistics;

namespace GpuOpinion.Tests;

/// <summary>Coupled runs have the law of plain ones, and follow one another.</summary>
public class LadderTests
{
    private static readonly Scenario Brief =
        new() { Agents = 1700, InitialLead = 0.05, TimeNodes = 31, Time = 0.1, Polls = [], Runs = 100 };

    public static TheoryData<string> Races =>
    [
        "",
        "time-nodes=101 polls=0.03 poll-strength=0.02",
        "delta=1.5 initial=random news=0.1 news-duration=0.002",
        "model=hybrid theta=0.4 agents=1100",
        "groups=3 homophily=0.5 local-news=0.1 agents=3300",
        "confidence=0.6 damping=none",
        "model=fluctuating agents=1e5",
        "model=fluctuating agents=1e5 cells=22 initial=random groups=3 mu=8",
    ];

    /// <summary>A variance sees what a mean cannot: increments that are scaled wrongly, or that repeat.</summary>
    [Theory]
    [MemberData(nameof(Races))]
    public void EachRungHasTheLawOfAPlainJobAndFollowsItsPartner(string settings)
    {
        var ladder = new Ladder(Planner.Checked(Brief.Set(settings)));
        Dictionary<Plan, double[]> votes = ladder.Rungs.ToDictionary(rung => rung, rung => Votes(rung.Scenario, 800));
        foreach (Plan rung in ladder.Rungs)
        {
            double[] plain = Votes(rung.Scenario with { Draws = new Draws(), Seed = 5 }, 800);
            double mean = plain.Concat(votes[rung]).Average();
            AssertSameMean(plain, votes[rung], "mean");
            AssertSameMean(plain.Select(v => Math.Pow(v - mean, 2)), votes[rung].Select(v => Math.Pow(v - mean, 2)));
        }

        // Independent runs would have a correlation of 0 ± 0.035.
        var likenesses = ladder.Refinements.Select(one => Correlation.Pearson(votes[one.Own], votes[one.Other]));
        Assert.All(likenesses, likeness => Assert.InRange(likeness, 0.8, 1));
    }

    [Theory]
    [MemberData(nameof(Races))]
    public void RungsHaveTheSameBitsAtEveryWidthAndOnSharedCores(string settings)
    {
        IBackend[] others =
            [new CpuBackend(1, portable: true), new SixteenLaneBackend(), new CpuBackend(2, coresPerRun: 2)];
        foreach (Plan rung in new Ladder(Planner.Checked(Brief.Set(settings))).Rungs)
        {
            Assert.All(others, other =>
            {
                using IRunner ours = Runner(new CpuBackend(1), rung);
                using IRunner theirs = Runner(other, rung);
                Assert.True(Deviation.Between(theirs, ours, rung, 1).Identical);
            });
        }
    }

    [Theory]
    [InlineData("", true)]
    [InlineData("polls=0.199", false)]
    [InlineData("time=2", false)]
    [InlineData("news=0.01 news-duration=0.002", false)]
    public void CoarserStepsServeOnlyWhereTheyAreStillShort(string settings, bool isCoarser)
    {
        Plan plan = Planner.Checked(new Scenario().Set("initial-lead=0.1 " + settings));
        Assert.Equal(isCoarser, Assert.Single(new Ladder(plan).Refinements).Other.Steps < plan.Steps);
    }

    [Fact]
    public void AFewHugeRunsAreCheckedWithLessWorkThanTheyTake()
    {
        Plan plan = Planner.Checked(new Scenario().Set("initial-lead=0.1 agents=1e9 runs=1 time=2"));
        Assert.InRange(new Ladder(plan).Cost, 0, plan.Cost / 2);
    }

    private static double[] Votes(Scenario scenario, int runs)
    {
        using var engine = new Engine(new EngineOptions { Backend = Backend.Cpu, Checks = Checks.None });
        return [.. engine.Run(scenario with { Runs = runs }).Votes];
    }
}
