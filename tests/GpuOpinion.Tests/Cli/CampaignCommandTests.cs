using System.Text.Json.Nodes;

namespace GpuOpinion.Tests;

public class CampaignCommandTests : Scratch
{
    private const string Small = "--agents 200 --time-nodes 21 --backend cpu";

    [Theory]
    [InlineData("initial-lead=1.5", "initial-lead")]
    [InlineData("initial-sample=29", "initial-sample")]
    [InlineData("poll-sample=10", "poll-sample")]
    [InlineData("poll-sample=100,100,100", "3 values for 2 poll")]
    [InlineData("poll-offset=nan", "poll-offset")]
    [InlineData("poll-offset=0,0,0", "poll-offset")]
    [InlineData("poll-error=-1", "poll-error")]
    [InlineData("poll-response=undredog", "underdog")]
    [InlineData("news=-1", "news")]
    [InlineData("news-duration=0", "news-duration")]
    [InlineData("campaign=0.01:0.005:1", "campaign")]
    [InlineData("campaign=0.01:0.02", "campaign")]
    [InlineData("campaign=0:0.5:1", "after the vote")]
    [InlineData("campaign=0:0.01:1:north", "north")]
    [InlineData("record=1", "record")]
    [InlineData("record=12", "time-nodes")]
    public void BadValuesAreRefusedByName(string setting, string mention) =>
        AssertRefused(() => Tiny.Set(setting).Validate(), mention);

    [Theory]
    [InlineData("[[campaigns]]\nfrom = 0\nto = 0.1\n", "'strength' is missing")]
    [InlineData("[[campaigns]]\nfrom = 0\nto = 0.1\nstrenght = 1\n", "strength")]
    [InlineData("[[campaigns]]\nfrom = 0\nto = 0.1\nstrength = 1\nnews = 1\n", "above the first table")]
    public void BadTablesExitWithTwo(string text, string mention)
    {
        Write("s.toml", text);
        Tool.Run(Root, "run s.toml").Expect(2, "s.toml", mention);
    }

    [Fact]
    public void RepeatedOptionsReplaceTheFilesCampaigns()
    {
        Write("s.toml", "[[campaigns]]\nfrom = 0\nto = 0.1\nstrength = 1\n");
        Tool.Run(Root, $"run --campaign 0:0.05:-1 --campaign 0.1:0.2:0.5 s.toml {Small} --runs 3 --out a").Expect(0);
        Assert.Equal([new(0, 0.05, -1), new(0.1, 0.2, 0.5)], ResultFolder.Read(At("a")).Scenario.Campaigns);
    }

    [Fact]
    public void ALargeElectorateIsToldWhatUncertaintyItLacks()
    {
        const string nation = "run --model fluctuating --agents 5e7 --runs 64 --backend cpu";
        Tool.Run(Root, nation).Expect(0, "only uncertainty", "initial-sample", "poll-sample", "poll-error", "news");
        string withNews = Tool.Run(Root, nation + " --news 0.1").Expect(0).Error;
        Assert.DoesNotContain("uncertainty", withNews, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("weight", "1,1,2,4", 32L)]
    [InlineData("count", "1,1,2,4", 88L)]
    [InlineData("percent", "1,1,2,4", null)]
    public void ASurveySaysItsEffectiveSample(string heading, string weights, long? sample)
    {
        string rows = string.Concat(weights.Split(',').Select((weight, i) => $"{i + 1},{weight}\n"));
        Write("s.csv", $"q,{heading}\n" + string.Concat(Enumerable.Repeat(rows, 11)));
        string start = $"--initial-file s.csv --initial-column q --initial-scale 1:4 --initial-weight {heading}";
        Outcome outcome = Tool.Run(Root, $"run {start} {Small} --runs 2 --json");
        Assert.Equal(sample, (long?)outcome.Json["start"]["effective_sample"]);
        bool suggests = outcome.Error.Contains($"--initial-sample {sample}", StringComparison.Ordinal);
        Assert.Equal(sample is not null, suggests);
    }

    [Fact]
    public void ATraceShowsThePublishedGapBesideTheTrueOne()
    {
        JsonNode trace = Tool.Run(Root, $"trace {Small} --poll-offset 0.25 --out a --json").Json;
        Assert.Equal((double)trace["true_polls"][0] + 0.25, (double)trace["polls"][0], 1e-6);
        Assert.StartsWith("poll,step,from,to,gap,true_gap\n", Read("a/polls.csv"), StringComparison.Ordinal);
    }

    [Fact]
    public void ASweepPairsItsPoints()
    {
        Scenario scenario = Tiny.Set(Campaigned + " runs=2000");
        using var engine = new Engine(new EngineOptions { Backend = Backend.Cpu, Checks = Checks.None });
        SweepAxis[] axes =
            [SweepAxis.Parse("campaign-1-start=0.003,0.012"), SweepAxis.Parse("campaign-1-strength=2,-1")];
        IReadOnlyList<SweepPoint> points = new Sweep(scenario, axes).Run(engine, Out("a"));
        Assert.Equal(new Campaign(0.012, 0.02, -1), points[3].Scenario.Campaigns[0]);
        Assert.Equal(default, points[0].ChanceDifferenceInterval);

        double[] gains =
        [
            .. Simulate(points[1].Scenario).Votes.Zip(
                Simulate(scenario).Votes, (a, b) => (a > 0 ? 1.0 : 0) - (b > 0 ? 1 : 0)),
        ];
        double error = MathNet.Numerics.Statistics.Statistics.StandardDeviation(gains) / Math.Sqrt(gains.Length);
        (double low, double high) = points[1].ChanceDifferenceInterval;
        Assert.Equal(gains.Average(), points[1].ChanceDifference, 1e-12);

        // The interval adds two runs, which moves its ends by no more than their share.
        Assert.Equal(gains.Average() - (1.96 * error), low, 2.0 / gains.Length);
        Assert.Equal(gains.Average() + (1.96 * error), high, 2.0 / gains.Length);
        Assert.True(high < 0);
        Assert.Equal(
            points[1].ChanceDifferenceInterval,
            new Sweep(scenario, axes).Run(engine, Out("a", OutputMode.Resume))[1].ChanceDifferenceInterval);
        AssertRefused(() => new Sweep(scenario, [SweepAxis.Parse("campaign-3-to=1")]).Run(engine), "2 campaign(s)");
    }
}
