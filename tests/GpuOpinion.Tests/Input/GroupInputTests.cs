using System.Text;
using System.Text.Json.Nodes;

namespace GpuOpinion.Tests;

public class GroupInputTests : Scratch
{
    private static readonly string[] OddNames = ["Bolzano, Alto", "the \"left\"", "Île-de-France", "=1+1", "18:24"];

    [Fact]
    public void ReadsAFileAsASpreadsheetSavesIt()
    {
        Write(
            "d/g.csv",
            "District;Population;Seats;Initial "
                + "lead;mu;note\r\nNörd;1.200.000;3;-4,5%;;x\r\nSüd;800.000;2;0,1;0,25;\r\nTotal;2.000.000;5;;;\r\n",
            Encoding.Latin1);
        Scenario scenario = new Scenario().WithFile(Write("d/s.toml", "groups-file = \"g.csv\"\n"));
        Assert.Equal(
            [
                new("Nörd", 1.2e6) { Seats = 3, InitialLead = -0.045 },
                new("Süd", 8e5) { Seats = 2, InitialLead = 0.1, Mu = 0.25 },
            ],
            scenario.Groups);
        Assert.Collection(
            scenario.Validate().Where(warning => warning.Contains("g.csv", StringComparison.Ordinal)),
            warning => Assert.Contains("Windows-1252", warning, StringComparison.Ordinal),
            warning => Assert.Contains("note", warning, StringComparison.Ordinal),
            warning => Assert.Contains("'Total' sums up", warning, StringComparison.Ordinal));
    }

    [Fact]
    public void AColumnHoldsAGroupsOwnBins()
    {
        string file = Write("g.csv", "name,initial_bins,share,mu\na,,9,0.1\nb,\"[[-1, -0.5, 3], [0, 1, 1]]\",1,\n");
        Scenario scenario = Tiny.With("groups-file", file);
        Assert.Equal([[], [new(-1, -0.5, 3), new(0, 1, 1)]], scenario.Groups.Select(group => group.InitialBins));
        Assert.Empty(scenario.Validate());
    }

    [Theory]
    [InlineData("name,share,initial-bins\na,1,[[0\n", "line 2", "[from, to, share]")]
    [InlineData("name,share\na,1\nA,2\n", "line 3", "twice")]
    [InlineData("name,share\na,1\nb,\n", "line 3", "share is empty")]
    [InlineData("name,share\n,1\n", "line 2", "name")]
    [InlineData("name,share,seats\na,1,2.5\n", "line 2", "seats of 'a'")]
    [InlineData("name,share\na,-1\n", "line 2", "share of 'a'")]
    [InlineData("name,seats\na,1\n", "share", "headings")]
    [InlineData("name,share\n", "g.csv", "no groups")]
    public void RefusesABadFile(string text, string place, string cause) =>
        AssertRefused(() => Tiny.With("groups-file", Write("g.csv", text)), place, cause);

    [Theory]
    [InlineData("groups=1025 agents=1e6", "1024")]
    [InlineData("groups=65 agents=1e6 contacts=1", "up to 64")]
    [InlineData("groups=17 agents=1e6 confidence=0.5", "up to 16")]
    [InlineData("groups=3 agents=6", "'zealots' is too small")]
    [InlineData("groups=2 contacts=1,1/0,0", "row of 'zealots'")]
    [InlineData("groups=2 contacts=1,1/1", "2 rows of 2")]
    [InlineData("groups=2 contacts=1,1/1,-1", "contacts")]
    [InlineData("groups=2 contacts=1,1/1,1 homophily=0.5", "homophily")]
    [InlineData("groups=2 campaign=0:0.01:1:zelots", "Did you mean 'zealots'")]
    [InlineData("groups=2 density=true", "density")]
    [InlineData("homophily=0.5", "needs groups")]
    [InlineData("confidence=0", "confidence")]
    [InlineData("confidence=2.5", "confidence")]
    [InlineData("model=hybrid theta=0.2 groups=2", "the particle model and the fluctuating model")]
    [InlineData("model=hybrid theta=0.2 confidence=1", "the particle model and the fluctuating model")]
    [InlineData("model=hybrid theta=0.2 damping=none", "damping")]
    [InlineData("model=fluctuating agents=1e4 groups=3 mu=0", "in group 'g1'")]
    public void RefusesBadSettingsByName(string settings, string mention) =>
        AssertRefused(() => Tiny.Set(settings).Validate(), mention);

    [Theory]
    [InlineData("agents=200")]
    [InlineData("model=fluctuating agents=1e5")]
    public void OddNamesSurviveShardsAndResuming(string model)
    {
        Scenario scenario = Tiny.Set($"{model} local-news=0.2 confidence=0.6 record=3") with
        {
            Groups = [.. Unlike(5).Zip(OddNames, (group, name) => group with { Name = name })],
            Contacts = [.. OddNames.Select(_ => new double[] { 1, 2, 3, 0, 0.5 })],
            Campaigns = [new(0, 0.01, 1, "18:24")],
        };
        using Engine engine = Cpu();
        RunSummary whole = ResultFolder.Run(engine, scenario, Out("whole"));
        ResultFolder.Run(engine, scenario with { Runs = 7 }, Out("resumed"));
        ResultFolder.Run(engine, scenario, Out("resumed", OutputMode.Resume));
        Assert.All([0, 1], i => ResultFolder.Run(engine, scenario, Out($"{i}", shard: new Shard(i, 2))));
        ResultFolder.Merge(engine, [At("0"), At("1")], Out("merged"));
        Assert.All(
            ["resumed/runs.csv", "merged/runs.csv", "merged/group-votes.csv"],
            name => Assert.Equal(Read("whole/" + Path.GetFileName(name)), Read(name)));
        Ensemble read = ResultFolder.Read(At("merged"));
        Assert.Equal(scenario, read.Scenario);
        Assert.Equal(whole.Vote.Seats.SplitChanceInterval, read.Summary.Seats.SplitChanceInterval);
        Assert.StartsWith(
            "run,vote,poll_1,poll_2,\"vote_Bolzano, Alto\",\"vote_the "
                + "\"\"left\"\"\",vote_Île-de-France,vote_=1+1,vote_18:24,seats,agreement\n",
            Read("whole/runs.csv"),
            StringComparison.Ordinal);
        Assert.Equal(
            OddNames,
            JsonNode.Parse(Read("whole/summary.json"))["groups"].AsArray().Select(group => (string)group["name"]));
        Assert.Superset(new HashSet<string> { "seats.png", "group-votes.svg" }, Names("whole").ToHashSet());
        RunTrace trace = RunTrace.Of(engine, scenario, 3, output: Out("trace"));
        Assert.Equal(read.Votes[3], trace.Vote);
        Assert.Superset(new HashSet<string> { "trace.png", "density-history.csv" }, Names("trace").ToHashSet());
    }
}
