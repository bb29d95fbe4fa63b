using System.Text.Json.Nodes;

namespace GpuOpinion.Tests;

/// <summary>A chance that the step or the grid decides is never shown without its doubt, by any command.</summary>
public class DoubtTests : Scratch
{
    private const string Unknown = "in doubt";

    /// <summary>
    /// A firm minority and a lukewarm majority. At this lead 20 cells and 320 call the vote for different sides.
    /// </summary>
    private const string Close = "0.642";

    private const string Race = "s.toml --cells 20 --backend cpu --out a";

    public DoubtTests()
    {
        OpinionBin[] bins = [new(-1, -0.5, 1), new(0, 0.4, 1)];
        Scenario nation = new Scenario { InitialBins = bins }.Set("model=fluctuating agents=1e9 runs=64 polls=none");
        Write("s.toml", nation.ToToml());
        Write("g.csv", "name,share,seats\nnorth,1,2\nsouth,1,1\n");
    }

    [Fact]
    public void TheChancesOfGroupsAndSeatsAreInDoubtToo()
    {
        string printed = Tool.Run(Root, $"run {Race} --groups-file g.csv --initial-lead {Close}").Expect(0).Out;
        Assert.All(
            ["yes wins", "3 seats", "disagree", "north", "south"],
            what => Assert.Contains($"{what}: {Unknown}", printed, StringComparison.Ordinal));
        JsonNode json = JsonNode.Parse(Read("a/summary.json"));
        JsonNode[] outcomes = [json["vote"], json["seats"], json["groups"][0]];
        Assert.All(outcomes, outcome => Assert.True((bool)outcome["yes_chance_in_doubt"]));
        Assert.True((bool)json["seats"]["split_chance_in_doubt"]);
        Assert.Equal(["1", "1"], Column("group-votes.csv", "yes_in_doubt"));
        Assert.Contains("(in doubt)", Read("a/seats.svg"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("")]
    [InlineData("--compact")]
    public void ASweepMarksThePointInDoubtAndNoOther(string form)
    {
        string command = $"sweep {Race} --groups-file g.csv --vary initial-lead=-0.5,{Close} {form}";
        string[] lines = Tool.Run(Root, command).Expect(0).Out.Split('\n');
        int Doubts(string lead) =>
            lines.Where(line => line.StartsWith(lead + " ", StringComparison.Ordinal))
                .Sum(line => line.Split(Unknown).Length - 1);
        Assert.Equal((0, 3), (Doubts("-0.5"), Doubts(Close)));
        Assert.All(["yes", "seats", "split"], of => Assert.Equal(["0", "1"], Column("sweep.csv", of + "_in_doubt")));
    }

    [Theory]
    [Trait("Length", "Long")]
    [InlineData("-0.5," + Close, "", "(blank: in doubt)")]
    [InlineData(Close + "," + Close + "001", "", "(blank: in doubt)")]
    [InlineData("-0.5," + Close, "--vary poll-duration=0.01,0.02", Unknown)]
    public void APictureWithoutIntervalsSetsItApart(string leads, string more, string label)
    {
        string command = $"sweep {Race} --compact --vary initial-lead={leads} --vary poll-strength=0:1:5 {more}";
        Assert.DoesNotContain("picture", Tool.Run(Root, command).Expect(0).Error, StringComparison.Ordinal);
        Assert.Contains(label, Read("a/sweep.svg"), StringComparison.Ordinal);
    }

    [Fact]
    public void AShardSaysThatItIsNotCheckedYet()
    {
        Tool.Run(Root, $"run {Race} --initial-lead {Close} --shard 0/1").Expect(0, "when the shards are merged");
        Assert.Contains(Unknown, Tool.Run(Root, "merge a --out b").Expect(0).Out, StringComparison.Ordinal);
    }

    [Fact]
    public void IdenticalRunsGetNoBinomialIntervalAndASmallChanceItsCount()
    {
        string Printed(string options) =>
            Tool.Run(Root, $"run --backend cpu --overwrite --out a {options}").Expect(0).Out;
        Assert.Matches(@"wins: 100.0% \(all runs are identical\)", Printed("--mu 0 --initial-lead 0.2 --runs 9"));
        Assert.Matches(
            @"wins: 0\.\d\d% \(95% interval 0\.\d+% to [\d.]+%; \d+ of 3,000 runs\)",
            Printed("--agents 400 --initial-lead -0.075 --polls none --runs 3000 --increments discrete"));
        Assert.Matches(@"yes wins in \d+ of 3,000 runs \(0\.\d\d%\)", Read("a/histogram.svg"));
    }

    private string[] Column(string file, string heading)
    {
        string[][] rows = [.. File.ReadAllLines(At("a/" + file)).Select(line => line.Split(','))];
        return [.. rows[1..].Select(row => row[Array.IndexOf(rows[0], heading)])];
    }
}
