using System.Text.Json.Nodes;
using GpuOpinion.Pictures;
using GpuOpinion.Studies;
using MathNet.Numerics.Statistics;

namespace GpuOpinion.Tests;

/// <summary>Groups as axes, gains, crossings and pictures, for sweeps and designs alike.</summary>
public class SweepAnswerTests : Scratch
{
    private static readonly VoterGroup Public = new("public", 90) { Seats = 3, InitialLead = -0.1 };

    private static readonly VoterGroup Zealots =
        new("Zealots = die-hards", 10) { Seats = 1, Openness = 0, InitialBins = [new(0.8, 1, 1)] };

    private static readonly Scenario Town = Tiny.Set("initial=random runs=200") with { Groups = [Public, Zealots] };

    private static readonly SweepAxis[] Grid =
        [SweepAxis.Parse("group-zealots = die_hards-share=2:22:5"), SweepAxis.Parse("group-public-mu=0.1,0.5,1")];

    [Theory]
    [InlineData("share", 30)]
    [InlineData("seats", 7)]
    [InlineData("openness", 0.5)]
    [InlineData("alpha", 2)]
    [InlineData("mu", 2)]
    [InlineData("poll-strength", 3)]
    [InlineData("initial-lead", 0.4)]
    public void AGroupsKeyIsAnAxisAndAColumn(string key, double value)
    {
        string Toml(string name, double share) => Invariant($"[[groups]]\nname = '{name}'\n")
            + Invariant($"{(name == "b" && key == "share" ? "" : $"share = {share}\n")}");
        Scenario basis =
            Tiny.WithFile(Write("a.toml", "[[groups]]\nname = 'a'\nshare = 5\n[[groups]]\nname = 'b'\nshare = 9"));
        Scenario meant = Tiny.WithFile(Write("b.toml", Toml("a", 5) + Toml("b", 9) + Invariant($"{key} = {value}")));
        using Engine engine = Cpu();
        Assert.Equal(meant, new Sweep(basis, [new($"group-B-{key}", [value])]).Run(engine)[0].Scenario);
        Design.FromFile(basis, Write("d.csv", Invariant($"Group 2 {key}\n{value}")))
            .Run(engine, Out("d", shard: new(0, 1)));
        ResultFolder.Run(engine, meant, Out("r", shard: new(0, 1)));
        Assert.Equal(
            File.ReadLines(At("r/runs.csv")),
            File.ReadLines(At("d/runs.csv")).Select(line => line.Split(',', 2)[1]));
    }

    [Fact]
    public void AShareOfZeroLeavesTheGroupOut()
    {
        Scenario aimed = Town.Set("contacts=8,2/1,9") with
        {
            Campaigns = [new(0, 0.01, 1, Zealots.Name), new(0, 0.01, 2)],
        };
        using Engine engine = Cpu();
        Scenario run = new Sweep(aimed, [new("group-2-share", [0]), new("group-2-mu", [1])]).Run(engine)[0].Scenario;
        Assert.Equal(Town.Set("contacts=8") with { Groups = [Public], Campaigns = [new(0, 0.01, 2)] }, run);
    }

    [Fact]
    public void ANetworksOwnGroupHasKeysButNoShare()
    {
        Write("ties.csv", "source,target\n1,2\n2,3\n3,4\n");
        Write("nodes.csv", "id,party\n1,red\n2,red\n3,blue\n4,blue\n");
        Scenario scenario = new Scenario { Runs = 4 }.WithFile(Write(
            "s.toml", "network-file='ties.csv'\nnetwork-direction='both'\nnodes-file='nodes.csv'\nnode-group='party'"));
        using Engine engine = Cpu();
        SweepPoint point = new Sweep(scenario, [new("group-blue-anchoring", [3])]).Run(engine)[0];
        Assert.Equal([null, 3], point.Scenario.Groups.Select(group => group.Anchoring));
        AssertRefused(() => new Sweep(scenario, [new("group-blue-share", [3])]).Run(engine), "node-group");
    }

    [Theory]
    [InlineData("group-pubic-share=1,2", "Did you mean 'public'")]
    [InlineData("group-public-size=1,2", "share, seats")]
    [InlineData("group-share=1,2", "group-NAME-KEY")]
    [InlineData("group-3-share=1,2", "no such group")]
    [InlineData("group-public-seats=1.5", "whole number")]
    [InlineData("group-public-share=-1", "from 0")]
    [InlineData("group-public-mu=1;group-1-mu=2", "twice")]
    public void ABadGroupAxisIsRefused(string axes, string cause)
    {
        using Engine engine = Cpu();
        AssertRefused(() => new Sweep(Town, [.. axes.Split(';').Select(SweepAxis.Parse)]).Run(engine), cause);
    }

    [Fact]
    public void GainsAreThoseOfThePairedRuns()
    {
        using Engine engine = Cpu();
        IReadOnlyList<SweepPoint> points = new Sweep(Town, Grid).Run(engine);
        foreach ((Gains gains, int origin) in new[] { (points[14].Gains, 0), (points[14].CurveGains, 2) })
        {
            (Ensemble before, Ensemble after) = (engine.Run(points[origin].Scenario), engine.Run(points[14].Scenario));
            double[] seats = [.. after.Seats.Zip(before.Seats, (a, b) => a - b)];
            Assert.Equal(after.Summary.YesChance - before.Summary.YesChance, gains.Chance, 12);
            Assert.Equal(
                after.Seats.Count(s => s > 0) - before.Seats.Count(s => s > 0),
                200 * gains.SeatsChance.Value,
                9);
            Assert.Equal(seats.Mean(), gains.Seats.Value, 12);
            Assert.True(
                gains.SeatsInterval.Value.Width >= 2 * Interval.Z * seats.PopulationStandardDeviation() / Math.Sqrt(
                    200));
        }

        Assert.All(points.Take(3), point => Assert.Equal(default(Interval), point.CurveGains.SeatsInterval));
        Assert.Null(new Sweep(Town, Grid[..1]).Run(engine)[1].CurveGains);
    }

    [Fact]
    public void TheIntervalOfSeatsHoldsTheirTrueGain()
    {
        const int trials = 100;
        using Engine engine = Cpu();
        Gains Gain(Scenario scenario) =>
            new Sweep(scenario, [new("group-public-initial-lead", [-0.02, 0.02])]).Run(engine)[1].Gains;
        Gains truth = Gain(Town with { Runs = 40_000, Seed = trials });
        Interval[] intervals =
            [.. Enumerable.Range(0, trials).Select(seed => Gain(Town with { Seed = (ulong)seed }).SeatsInterval.Value)];
        int held = intervals.Count(interval => interval.Low <= truth.Seats && truth.Seats <= interval.High);
        Assert.InRange(held, (0.95 * trials) - (Sigmas * Math.Sqrt(0.05 * 0.95 * trials)), trials);
        Assert.InRange(intervals.Average(interval => interval.Width), 0, 2 * truth.Seats.Value);
    }

    [Fact]
    public void ASweepItsShardsAndADesignFindTheSameCrossings()
    {
        using Engine engine = Cpu();
        Output Part(string name, int shard = -1) =>
            Out(name, shard: shard < 0 ? null : new(shard, 4));
        var sweep = new Sweep(Town, Grid);
        IReadOnlyList<ChanceCrossing> crossings = sweep.Crossings(sweep.Run(engine, Part("sweep")));
        Assert.Equal(
            3,
            crossings.Count(one => one is { Kind: CrossingKind.Rises, Chance: "yes_chance", At: > 7 and < 12 }));

        var design = Design.FromAxes(Town, Grid);
        Assert.Equal(
            crossings.Select(one => one.At),
            design.Run(engine, Part("design")).Crossings.Select(one => one.At));
        foreach (int shard in Enumerable.Range(0, 4))
        {
            Assert.Empty(design.Run(engine, Part(Invariant($"d{shard}"), shard)).Crossings);
            sweep.Run(engine, Part(Invariant($"s{shard}"), shard));
        }

        Design.Merge(engine, [At("d0"), At("d1"), At("d2"), At("d3")], Part("merged"));
        Sweep.Merge(engine, [At("s0"), At("s1"), At("s2"), At("s3")], Part("joined"));
        Assert.Equal(Read("design/sweep.csv"), Read("merged/sweep.csv"));
        Assert.All(
            ["design", "merged", "joined"],
            name => Assert.Equal(Read("sweep/crossings.csv"), Read(name + "/crossings.csv")));
        Assert.Equal(crossings[0].At, (double?)JsonNode.Parse(Read("merged/sweep.json"))["crossings"][0]["at"]);

        Write("merged/sweep.csv", string.Join('\n', File.ReadAllLines(At("merged/sweep.csv"))[..8]));
        design.Run(engine, Part("merged") with { Mode = OutputMode.Resume });
        Assert.Equal(Read("design/sweep.csv"), Read("merged/sweep.csv"));
    }

    [Theory]
    [InlineData("initial-lead\n0.9", "0.9")]
    [InlineData("initial-lead\n0.9\n0.9", "0.9|0.9")]
    [InlineData("initial,mu\neven,1\nrandom,1", "even|random")]
    [InlineData("mu,Label\n2,=high\n1,low", "low|=high")]
    [InlineData(",mu,alpha\nfirst,1,2\nsecond,2,1", "first|second")]
    [InlineData(",initial-lead,name\n0,-0.9,\n1,0,\n2,0.9,", "")]
    public void APictureIsInPercentAndHasTheDesignsLabels(string table, string names)
    {
        using Engine engine = Cpu();
        DesignSummary summary = Design.FromFile(Tiny, Write("d.csv", table)).Run(engine, Out("a"));
        Figure figure = new SweepFigure(summary.Report, Tiny).ToFigure();
        Panel chance = figure.Panels[0];
        Assert.Equal(names, string.Join('|', chance.XNames));
        Assert.Equal(summary.Report.Rows.Select(row => 100 * row["yes_chance"]).Order(), chance.Series[0].Y.Order());
        Assert.InRange(chance.YRange.Value.High, chance.Series[0].High.Max(), 102);
        Assert.Equal(
            summary.Crossings.Count(one => one.Crosses),
            chance.Series.Count(one => one.Style == SeriesStyle.Crossings));
        Assert.Contains(figure.Panels, panel => panel.Title == "Mean vote");
        Assert.All(chance.XNames, name => Assert.Contains(name, Read("a/sweep.svg"), StringComparison.Ordinal));
    }

    [Fact]
    public void TheToolSaysWhereTheVoteFlips()
    {
        Write("town.toml", Town.ToToml());
        string Said(string more) =>
            Tool.Run(Root, $"sweep town.toml --pictures later --overwrite --out a {more}").Expect(0).Out;
        string said = Said("--vary group-2-share=2:22:5");
        Assert.Matches(@"chance that yes wins rises through 50% at [\d.]+ \(95% interval", said);
        said = Said("--vary group-2-share=2,3");
        Assert.Contains("the chance of more seats does not cross 50%, and is below it", said, StringComparison.Ordinal);
        Assert.Contains(
            "with mu = 0.5, rises",
            Said("--compact --vary group-2-share=2,22 --vary mu=0.1,0.5"),
            StringComparison.Ordinal);
    }

    [Fact]
    public void SeveralCrossingsAreCounted()
    {
        SweepRow Row(double chance, int x) => new(
            [Invariant($"{x}")],
            name => name switch
            {
                "yes_chance" or "mean" => chance,
                "yes_low" => chance - 0.01,
                "yes_high" => chance + 0.01,
                _ => double.NaN,
            });
        var report = new SweepReport(["mu"], [Row(0.2, 0), Row(0.8, 1), Row(0.3, 2)], 3, isShard: false);
        Assert.Matches("crosses 50% 2 times: it rises .*; falls", CrossingText.Of([.. report.Crossings]));
    }
}
