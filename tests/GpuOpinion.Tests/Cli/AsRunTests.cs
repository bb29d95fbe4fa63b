using System.Text.Json.Nodes;

namespace GpuOpinion.Tests;

/// <summary>What is printed is what ran, and a folder holds one job.</summary>
public class AsRunTests : Scratch
{
    private const string Small = "--runs 20 --agents 420 --backend cpu";

    public AsRunTests()
    {
        foreach (string file in Directory.GetFiles(DataFile("awkward")))
        {
            File.Copy(file, At(Path.GetFileName(file)));
        }
    }

    [Fact]
    public void ALaterStartReplacesALeadAndOneBesideItIsNamed()
    {
        const string line = "run --preset referendum --runs 50 --initial-file preset-lead-beats-file.csv --json";
        JsonNode alone = Run(line).Expect(0, "replaces the earlier initial-lead of -0.02").Json;
        Assert.Equal(1, (double)alone["vote"]["yes_chance"]);
        JsonNode both = Run(line + " --initial-lead=-0.3").Expect(0, "it is run with lead -0.3").Json;
        Assert.Equal(0, (double)both["vote"]["yes_chance"]);
    }

    [Theory]
    [Trait("Length", "Long")]
    [InlineData("run setting-below-a-group.toml", 0, "group farms: 40 agents, initial-lead -0.1")]
    [InlineData("run exactly-a-bound-apart.toml", 0, "an agreement of 1")]
    [InlineData("run rounding-picks-the-winner.toml --backend reference --runs 1", 0, "rounding")]
    [InlineData($"run {Small} --polls none --poll-strength 2", 0, "poll-strength: there are no polls")]
    [InlineData($"sweep {Small} --design design-footer.csv", 0, "line 4: this sets nothing")]
    [InlineData("sweep --design headless-design.txt", 2, "no header")]
    [InlineData("sweep axis-wiped-by-axis.toml --vary poll-offset-1=0,0.2 --vary poll-offset=0,0.1", 2, "undo it")]
    [InlineData("run --out= --density", 2, "out: its value is missing")]
    [InlineData("run --density=perhaps", 2, "true or false")]
    public void NothingIsOverriddenOrGuessedInSilence(string line, int code, string said) =>
        Run(line).Expect(code, said);

    [Fact]
    public void AFlagTakesNoForAnAnswer()
    {
        Run($"run {Small} --density=no --out a").Expect(0);
        Assert.DoesNotContain("density", Read("a/runs.csv"), StringComparison.Ordinal);
    }

    [Fact]
    public void ADecimalCommaIsOneInEveryColumnOfADesign()
    {
        Run($"sweep {Small} --design decimal-comma-list.tsv --polls 0.05,0.1 --out a").Expect(0);
        Assert.Contains("\n0,0.3,0.02,", Read("a/sweep.csv"), StringComparison.Ordinal);
    }

    [Fact]
    public void ASeedTooLargeForTomlIsToBeQuoted()
    {
        AssertRefused(() => Tiny.WithFile(Write("s.toml", "seed = 18446744073709551615\n")), "quote this one");
        Assert.Equal(ulong.MaxValue, Tiny.WithFile(Write("s.toml", "seed = \"18446744073709551615\"\n")).Seed);
        AssertRefused(() => Tiny.WithFile(Write("s.toml", "mu = 2016-06-23 # the day\n")), "'2016-06-23' is not");
    }

    [Fact]
    public void TiesAndEmptySeatsAreShownWithTheWins()
    {
        const string hung = $"{Small} --groups-file hung-house.csv --homophily 1";
        Assert.Matches("more seats than no.*; a tie: 100.0%", Run($"run {hung}").Expect(0).Out);
        Run($"sweep {hung} --vary mu=0.2,0.3 --out a").Expect(0);
        string[][] rows = [.. File.ReadLines(At("a/sweep.csv")).Select(line => line.Split(','))];
        Assert.Equal("1", rows[1][Array.IndexOf(rows[0], "seats_tie_chance")]);

        Outcome wards = Run($"run {Small} --groups-file most-seats-is-not-most.csv --out b").Expect(0);
        double empty = ResultFolder.Read(At("b")).GroupVotes.Sum(votes => votes.Count(vote => vote == 0)) / 20.0;
        Assert.Equal(empty, (double)JsonNode.Parse(Read("b/summary.json"))["seats"]["empty"], 1e-12);
        Assert.Matches(@"Of the 21 seats, [1-9][\d.]* stay empty", wards.Out);
    }

    [Fact]
    public void ANameThatTheFontLacksIsInTheSvg()
    {
        Run($"run {Small} --groups-file cjk-name.csv --out a").Expect(0, "font lacks letters of 東京");
        Assert.Contains("東京", Read("a/group-votes.svg"), StringComparison.Ordinal);
    }

    [Fact]
    public void ACertainWinHasTheColourOfOneOnABarWithNumbers()
    {
        string Picture(string lead)
        {
            string axes = "--vary mu=0.1,0.5 --vary alpha=4,8";
            Run($"sweep certain-win-drawn-dark.toml {axes} --initial-lead={lead} --out a --overwrite").Expect(0);
            return Read("a/sweep.svg");
        }

        static string Colours(string svg) =>
            string.Concat(System.Text.RegularExpressions.Regex.Matches(svg, "fill=\"[^\"]*\"|base64,[^\"]*"));
        string won = Picture("0.9");
        Assert.NotEqual(Colours(Picture("-0.9")), Colours(won));
        Assert.Matches(@">\s*0\.[2-8]0?\s*<", won.Replace("0.5", "", StringComparison.Ordinal));
    }

    [Fact]
    public void ContactsInATableAreMatchedByName()
    {
        Write("g.csv", "name,share\nyoung,1\nold,1\n");
        Write("c.csv", ",old,young\nold,9,1\nyoung,4,6\n");
        Run($"run {Small} --groups-file g.csv --contacts c.csv --out a").Expect(0);
        Assert.Equal([[6.0, 4], [1.0, 9]], ResultFolder.Read(At("a")).Scenario.Contacts);
        Write("c.csv", ",old,young\nold,9,1\nyung,4,6\n");
        Run($"run {Small} --groups-file g.csv --contacts c.csv").Expect(2, "line 3", "'yung' is no group");
    }

    [Fact]
    [Trait("Length", "Long")]
    public void AnyJobClearsTheFilesOfAnyOtherAndNobodyElses()
    {
        string[] jobs =
        [
            $"run {Small} --groups-file hung-house.csv --record 3",
            $"sweep {Small} --vary mu=0.2,0.3 --compact",
            $"sweep {Small} --vary mu=0.2,0.4",
            "trace --agents 20 --backend cpu",
            $"run {Small}",
        ];
        Write("a/notes.csv", "mine");
        Write("a/ensembles/notes.txt", "mine");
        foreach ((int at, string job) in jobs.Index())
        {
            Run($"{job} --out a --overwrite").Expect(0);
            Run($"{job} --out {at}").Expect(0);
            string[] mine = ["notes.csv", Path.Combine("ensembles", "notes.txt")];
            Assert.Equal(Files($"{at}").Concat(mine).Order(), Files("a").Order());
        }
    }

    [Fact]
    [Trait("Length", "Long")]
    public void AnOverwriteNeverRemovesItsOwnInput()
    {
        Run($"run {Small} --out a").Expect(0);
        Run("compare a a --out a --overwrite").Expect(2);
        Assert.Equal(20, ResultFolder.Read(At("a")).Votes.Count);
    }

    private Outcome Run(string line) => Tool.Run(Root, line);

    private IEnumerable<string> Files(string folder) =>
        Directory.GetFiles(At(folder), "*", SearchOption.AllDirectories)
            .Select(file => Path.GetRelativePath(At(folder), file));
}
