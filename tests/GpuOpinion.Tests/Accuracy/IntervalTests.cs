using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace GpuOpinion.Tests;

/// <summary>The interval of a chance holds that of the model in continuous time.</summary>
public class IntervalTests : Scratch
{
    private const string LongRace = "time=2 polls=none initial-lead=-0.1 campaign=1.5:2:1.12 increments=discrete";

    private static readonly JsonObject Known =
        JsonNode.Parse(File.ReadAllText(DataFile("interval-cases.json"))).AsObject();

    private readonly List<string> warnings = [];

    public static TheoryData<string> Cases => [.. Known.Select(pair => pair.Key)];

    /// <summary>The true chances come from a separate implementation on far finer steps.</summary>
    [Theory]
    [Trait("Length", "Long")]
    [MemberData(nameof(Cases))]
    public void ItHoldsAKnownChanceAndIsNarrowEnoughToUse(string name)
    {
        JsonNode known = Known[name];
        Assert.All(known["files"].AsObject(), file => Write(file.Key, (string)file.Value));
        JsonNode vote = Tool.Run(Root, $"run {known["options"]} --backend cpu --json").Json["vote"];
        var interval = new Interval((double)vote["yes_chance_interval"][0], (double)vote["yes_chance_interval"][1]);
        double error = double.Hypot((double)known["chance"][1], (double)vote["yes_chance_errors"]["sampling"] / 2);
        AssertHolds(interval, (double)known["chance"][0], error);
        Assert.InRange(interval.Width, 0, (double)known["widest"]);
        Assert.Equal(interval.Width > 0.05, (bool)vote["yes_chance_in_doubt"]);
    }

    [Theory]
    [Trait("Length", "Long")]
    [InlineData(LongRace + " agents=3e4 runs=400", "finer steps", "time-nodes")]
    [InlineData("model=fluctuating agents=3e6 polls=none initial-lead=-0.1 campaign=0.1:0.2:1 runs=400", "grid", "")]
    public void TheAdviceSettlesTheDoubtNearWhereItSaid(string settings, string cause, string setting)
    {
        using Engine engine = Cpu(warn: warnings.Add);
        Scenario scenario = setting.Length > 0 ? new Scenario().Set(settings) : Close(new Scenario().Set(settings));
        VoteSummary coarse = engine.Run(scenario).Summary;
        string advice = Assert.Single(warnings);
        Assert.True(coarse.YesChanceInDoubt);
        Assert.Matches($"in doubt: .*{cause}.* would move it .* Raise {setting}.* times the work", advice);

        Scenario finer = Regex.Matches(advice, @"(time-nodes|cells) to (\d+)")
            .Aggregate(scenario, (so, match) => so.With(match.Groups[1].Value, match.Groups[2].Value));
        VoteSummary settled = engine.Run(finer).Summary;
        Assert.False(settled.YesChanceInDoubt);
        AssertHolds(coarse.YesChanceInterval, settled.YesChance, settled.YesChanceErrors.Sampling / 2);
        Assert.True(Math.Abs(settled.YesChance - coarse.YesChanceErrors.Extrapolated)
            < Math.Abs(settled.YesChance - coarse.YesChance));
    }

    /// <summary>In each of these, halving the step would not move the event that snaps to it.</summary>
    [Theory]
    [InlineData("polls=0.1995 poll-shape=impulse poll-offset=0.3 poll-strength=0.05 time-nodes=101")]
    [InlineData("polls=0.1901 poll-offset=0.3 poll-strength=0.15 time-nodes=41")]
    [InlineData("polls=none news=0.03 news-duration=0.0004 time-nodes=41")]
    [InlineData("polls=none news=0.06 news-duration=0.002 time-nodes=41")]
    [InlineData("polls=0.1995 poll-shape=impulse poll-offset=0.3 poll-strength=0.1 model=hybrid theta=0.3 agents=999")]
    [InlineData("polls=none news=0.05 news-duration=0.0004 time-nodes=41 model=particle agents=8000")]
    public void EventsThatSnapToStepsAreSeen(string settings)
    {
        Scenario coarse = new Scenario()
            .Set("model=fluctuating agents=1e5 alpha=2 initial-lead=-0.03 increments=discrete runs=1500 " + settings);
        coarse = coarse.News > 0 ? coarse : Close(coarse.Set("campaign=0:0.1:1"));
        VoteSummary printed = Simulate(coarse).Summary;
        VoteSummary truth = Unchecked(coarse with { TimeNodes = 1001, Runs = 1000, Seed = 2 });
        Assert.True(printed.YesChanceInDoubt);
        AssertHolds(printed.YesChanceInterval, truth.YesChance, truth.YesChanceErrors.Sampling / 2);
        Assert.True(Math.Abs(truth.YesChance - printed.YesChance) > Sigmas * truth.YesChanceErrors.Sampling / 2);
    }

    [Fact]
    public void NearlyEmptyCellsAreNamedWithTheParticleModelAsTheRemedy()
    {
        using Engine engine = Cpu(warn: warnings.Add);
        VoteSummary vote = engine.Run(new Scenario().Set(LongRace + " model=fluctuating")).Summary;
        Assert.True(vote.YesChanceErrors.Grid > 4 * vote.YesChanceErrors.Sampling);
        Assert.Matches("nearly empty.*Use the particle model, for about", Assert.Single(warnings));
    }

    /// <summary>The groups' races are the long one, which the step decides, in a house that they decide.</summary>
    [Fact]
    public void GroupsAndSeatsAreHeldToo()
    {
        Scenario coarse = new Scenario().Set(LongRace + " agents=15000 homophily=1 runs=500") with
        {
            Groups = [new("a", 1) { Seats = 1 }, new("b", 1) { Seats = 1 }, new("c", 1) { Seats = 1 }],
        };
        VoteSummary printed = Simulate(coarse).Summary;
        VoteSummary truth = Unchecked(coarse with { TimeNodes = 1600, Runs = 400, Seed = 2 });
        foreach ((OutcomeSummary ours, OutcomeSummary finer) in
            printed.Groups.Append(printed.Seats.Margin).Zip(truth.Groups.Append(truth.Seats.Margin)))
        {
            AssertHolds(ours.YesChanceInterval, finer.YesChance, finer.YesChanceErrors.Sampling / 2);
            Assert.True(ours.YesChanceInDoubt && ours.YesChanceErrors.Extrapolated > ours.YesChance, ours.Name);
        }

        AssertHolds(printed.Seats.SplitChanceInterval, truth.Seats.SplitChance, 0.5 / Math.Sqrt(truth.Runs));
    }

    [Theory]
    [InlineData("", false)]
    [InlineData("model=hybrid theta=0.2", false)]
    [InlineData("initial-lead=0.1", true)]
    [InlineData("initial-lead=0.1 model=hybrid theta=0.2", true)]
    [InlineData("initial-lead=0.1 confidence=0.3 damping=none mu=0 time=10 alpha=1 initial=random", false)]
    [InlineData("initial-lead=0.1 confidence=0.3 damping=none mu=0 time=10 alpha=0.05 initial=random", true)]
    public void OnlyALopsidedRaceInContinuousTimeHasItsStepChecked(string settings, bool isChecked)
    {
        VoteSummary vote = Simulate(Tiny.Set(settings)).Summary;
        Assert.Equal(isChecked, vote.StepCheck is not null);
        Assert.True(isChecked || vote.YesChanceInterval == Interval.OfChance(vote.YesChance, vote.Runs));
    }

    [Fact]
    public void WithoutChecksTheRunsAreTheSameAndANoteSaysSo()
    {
        const string job = "run --model fluctuating --agents 1e5 --initial-lead 0.002 --runs 200 --backend cpu --json";
        Assert.True((double)Tool.Run(Root, job + " --out a").Json["vote"]["yes_chance_errors"]["step"] > 0);
        JsonNode off = Tool.Run(Root, job + " --checks none --out b").Expect(0, "note: The checks").Json;
        Assert.Equal(Read("a/runs.csv"), Read("b/runs.csv"));
        Assert.Equal((null, null), (off["vote"]["step_check"], off["vote"]["grid_check"]));
        Assert.Contains("sampling alone", Read("b/summary.json"), StringComparison.Ordinal);
        Tool.Run(Root, "run --checks some").Expect(2, "checks:", "all or none");
    }

    [Fact]
    public void AFolderGivesBackTheIntervalsThatItWasWrittenWith()
    {
        using Engine engine = Cpu();
        VoteSummary written = ResultFolder.Run(engine, Tiny.Set("groups=3 runs=200"), Out("a")).Vote;
        VoteSummary read = ResultFolder.Read(At("a")).Summary;
        static object Of(VoteSummary vote) => (
            vote.YesChanceInterval, vote.YesChanceErrors, vote.Groups[1].YesChanceErrors, vote.StepCheck.Bias,
            vote.Seats.Margin.YesChanceInterval, vote.Seats.SplitChanceErrors);
        Assert.Equal(Of(written), Of(read));
    }

    /// <summary>The interval is at 95%, so the rest of the allowed standard errors lie outside it.</summary>
    internal static void AssertHolds(Interval interval, double truth, double error)
    {
        double beyond = (Sigmas - Interval.Z) * error;
        Assert.InRange(truth, interval.Low - beyond, interval.High + beyond);
    }

    internal static VoteSummary Unchecked(Scenario scenario)
    {
        using var engine = new Engine(new EngineOptions { Backend = Backend.Cpu, Checks = Checks.None });
        return engine.Run(scenario).Summary;
    }

    /// <summary>With the campaign at which the mean vote is 0.</summary>
    private static Scenario Close(Scenario s)
    {
        Scenario With(double strength) => s with { Campaigns = [s.Campaigns[0] with { Strength = strength }] };
        (double low, double high) = (-2, 4);
        while (high - low > 1e-3)
        {
            double middle = (low + high) / 2;
            (low, high) = Unchecked(With(middle) with { Runs = 48 }).Mean < 0 ? (middle, high) : (low, middle);
        }

        return With(low);
    }
}
