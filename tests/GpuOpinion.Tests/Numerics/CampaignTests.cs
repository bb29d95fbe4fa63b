using MathNet.Numerics.Statistics;

namespace GpuOpinion.Tests;

public class CampaignTests
{
    /// <summary>Nobody moves but by pushes, and polls only watch.</summary>
    private static readonly Scenario Still = Tiny.Set("mu=0 alpha=0 poll-strength=0 agents=1000 runs=4000");

    [Fact]
    public void APollPublishesTheGapWithItsOffsetSharedErrorAndSamplingError()
    {
        Scenario exact = Still.Set("initial-lead=0.4 undecided=0.2");
        double gap = Simulate(exact with { Runs = 1 }).Polls[0][0];
        const double decided = 0.8;
        Ensemble ensemble = Simulate(exact.Set("poll-sample=100,900 poll-offset=0.1,-0.05 poll-error=0.04"));
        double[] first = [.. ensemble.Polls[0].Select(poll => poll - gap - 0.1)];
        double[] second = [.. ensemble.Polls[1].Select(poll => poll - gap + 0.05)];
        Assert.Equal(0.4 * decided, gap, 0.002);
        AssertMean(0, first);
        AssertMean(0, second);
        AssertMean(0.04 * 0.04 + ((decided - (gap * gap)) / 100), first.Select(error => error * error));
        AssertMean(0.04 * 0.04 + ((decided - (gap * gap)) / 900), second.Select(error => error * error));
        AssertMean(0.04 * 0.04, first.Zip(second, (a, b) => a * b));
        Assert.All(Simulate(exact.Set("poll-offset=2 runs=3")).Polls[0], poll => Assert.Equal(1, poll));
    }

    [Fact]
    public void ASurveyLeavesTheLeadAsUncertainAsItsSampleDoes()
    {
        Scenario surveyed = Still.Set("model=fluctuating mu=1e-4 agents=1e10 initial-lead=0.2 initial-sample=2500");
        Ensemble ensemble = Simulate(surveyed);
        AssertMean(0.2, ensemble.Votes);
        AssertMean((1 - (0.2 * 0.2)) / 2500, ensemble.Votes.Select(vote => Math.Pow(vote - 0.2, 2)));
    }

    /// <summary>Yes lies in one bin and no in 200, each of one respondent.</summary>
    [Fact]
    public void BinsOfFewRespondentsDistortTheLeadAsTheWarningSays()
    {
        const int sample = 400;
        OpinionBin[] no = [.. Enumerable.Range(0, 200).Select(i => new OpinionBin(-(i + 1) / 200.0, -i / 200.0, 1))];
        OpinionBin[] bins = [.. no, new(0, 1, 200)];
        Scenario thin = Still.Set("agents=20000") with { InitialBins = bins, InitialSample = sample };
        Plan plan = Planner.Checked(thin);
        (double shift, double narrowing) = SampleChecks.Distortion(plan.Society.Groups);
        double[] scores = [.. Simulate(thin).Votes.Select(vote => vote * Math.Sqrt(sample))];
        Assert.InRange(shift, -1, -0.5);
        AssertMean(shift, scores);
        AssertMean(Math.Pow(1 - narrowing, 2), scores.Select(score => Math.Pow(score - shift, 2)));
        Assert.Contains("shifts the lead by -0.80 of", Assert.Single(plan.Warnings), StringComparison.Ordinal);
        Assert.Empty(Planner.Checked(thin with { InitialSample = 10 * sample }).Warnings);
    }

    [Fact]
    public void AGroupOfFewRespondentsDrawsAWarningUnlessItHasOneBin()
    {
        Scenario scenario = Still with
        {
            Groups = [new("many", 88), new("few", 10), new("zealots", 2) { InitialBins = [new(0.9, 1, 1)] }],
        };
        string warning = Assert.Single(Planner.Checked(scenario with { InitialSample = 250 }).Warnings);
        Assert.Matches("25 respondents in group 'few'.*fewer or larger groups", warning);
        Assert.Empty(Planner.Checked(scenario with { InitialSample = 300 }).Warnings);
    }

    [Theory]
    [InlineData(Backend.Reference, 1e-14)]
    [InlineData(Backend.Cpu, 1e-6)]
    public void ACampaignActsForThePartOfAStepInItsWindow(Backend backend, double rounding)
    {
        RunTrace trace = Follow(Still.Set("agents=10 campaign=0.003:0.0085:5"), backend);
        double[] parts = [0, 0.5, 1, 1, 0.25, 0, 0, 0, 0, 0];
        Assert.All(trace.Paths, path => Assert.All(parts, (part, step) =>
            Assert.Equal(path[step] + ((1 - Math.Abs(path[step])) * 5 * part * 0.002), path[step + 1], rounding)));
    }

    [Theory]
    [InlineData("campaign=0:0.01:-42\n0.005:0.02:-20", "campaigns times the time step is 0.124", 14)]
    [InlineData("news=7.2 news-duration=0.01 model=hybrid theta=0.5", "news times the time step is 0.144", 16)]
    public void APushTooLargeForTheStepDrawsAWarningWithItsCure(string push, string cause, int nodes)
    {
        Scenario scenario = Tiny.Set(push);
        string warning = Assert.Single(Planner.Checked(scenario).Warnings);
        Assert.Matches($"{cause}.*time-nodes to {nodes} or more", warning);
        Assert.Empty(Planner.Checked(scenario with { TimeNodes = nodes }).Warnings);
    }

    [Fact]
    public void AStoryIsHeldForItsDurationAndReachesEveryone()
    {
        Scenario scenario = Still.Set("agents=4 news=0.3 news-duration=0.004");
        using Engine engine = Open(Backend.Reference);
        var stories = new List<double>();
        foreach (int run in Enumerable.Range(0, 200))
        {
            IReadOnlyList<IReadOnlyList<double>> paths = RunTrace.Of(engine, scenario, run).Paths;
            double Push(int agent, int step) =>
                (paths[agent][step + 1] - paths[agent][step]) / (1 - Math.Abs(paths[agent][step])) / 0.002;
            Assert.All([0, 2, 4, 6, 8], step => Assert.Equal(Push(1, step), Push(2, step + 1), 1e-9));
            stories.AddRange(Enumerable.Range(0, 5).Select(story => Push(1, 2 * story)));
        }

        AssertMean(0.3 * 0.3 / 0.004, stories.Select(push => push * push));
        AssertMean(0, stories.Zip(stories.Skip(1), (a, b) => a * b));
    }

    [Theory]
    [InlineData("")]
    [InlineData("model=hybrid theta=0.3")]
    [InlineData("model=fluctuating agents=5000")]
    public void RecordingOnlyWatches(string model)
    {
        Scenario scenario = Tiny.Set(Campaigned).Set(model);
        Ensemble recorded = Simulate(scenario with { Record = 11 });
        double[] others = Outcomes(Simulate(scenario with { Record = null }));
        Assert.Equal(others, Outcomes(recorded)[..others.Length]);
        Assert.Equal(recorded.Votes, recorded.Course[^1]);
        var sparse = Simulate(scenario with { Record = 3 });
        Assert.All([0, 5, 10], k => Assert.Equal(recorded.Course[k], sparse.Course[k / 5]));
        Assert.Equal(0.01, recorded.Summary.Course[5].Time, 1e-15);
        Assert.Equal(recorded.Course[5].Order().ElementAt(9), recorded.Summary.Course[5].Gap.Quantiles[0.5]);
    }

    [Fact]
    public void EachEffectHasNoiseOfItsOwn()
    {
        Scenario watching = Tiny.Set("poll-strength=0 news=0.5 initial-sample=100 initial=random");
        Ensemble plain = Simulate(watching);
        Ensemble shared = Simulate(watching.Set("poll-error=0.02"));
        Ensemble sampled = Simulate(watching.Set("poll-sample=1000"));
        Ensemble both = Simulate(watching.Set("poll-sample=1000 poll-error=0.02"));
        Assert.Equal(plain.Votes, both.Votes);
        Assert.NotEqual(plain.Polls[0], shared.Polls[0]);
        Assert.All(both.Polls[0], (poll, run) =>
            Assert.Equal(shared.Polls[0][run] + sampled.Polls[0][run] - plain.Polls[0][run], poll, 1e-6));
    }

    /// <summary>Polls of 30 leave the agents no say in them, so both models feel the same pushes run by run.</summary>
    [Fact]
    public void AHybridAgentMovesAsOneOfTheParticleModelDoes()
    {
        Scenario particle = new Scenario().Set(
            "agents=4000 runs=1500 time-nodes=101 initial=random initial-lead=0.1 initial-sample=200 poll-sample=30 "
            + "poll-offset=0.1 poll-strength=0.3 news=0.2 campaign=0.02:0.1:-0.8 increments=discrete");
        Ensemble all = Simulate(particle);
        Ensemble few = Simulate(particle.Set("model=hybrid theta=0.25 grid-nodes=81"));

        // The mean vote is the mean sign of one agent.
        AssertMean(0, all.Votes.Zip(few.Votes, (a, b) => a - b));
        AssertMean(0, few.Votes.Zip(few.DensityVotes, (a, b) => a - b));
        Assert.True(Correlation.Pearson(all.Votes, few.DensityVotes) > 0.8);
    }

    [Fact]
    public void TheGridCheckIsQuietBesideAWideSpreadAndWarnsBesideANarrowOne()
    {
        Scenario referendum = Scenario.Preset("referendum") with { Runs = 2000 };
        var warnings = new List<string>();
        using Engine engine = Cpu(warn: warnings.Add);
        VoteSummary wide = engine.Run(referendum).Summary;
        Assert.Empty(warnings);
        Assert.InRange(wide.YesChance, 0.05, 0.95);
        Scenario narrow = referendum.Set("initial-sample=1e10 poll-sample=everyone poll-error=0 news=0 runs=256");
        Assert.True(engine.Run(narrow).Summary.GridCheck.Matters);
        Assert.Contains("shifts the mean vote", Assert.Single(warnings), StringComparison.Ordinal);
    }
}
