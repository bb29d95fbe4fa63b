using System.Text.Json.Nodes;

namespace GpuOpinion.Tests;

public class FileCommandTests : Scratch
{
    private const string Small = "--agents 50 --runs 5 --backend cpu";

    [Fact]
    public void TheManualsSurveyGoesInWithOneCommand()
    {
        File.Copy(DataFile("samples/survey.csv"), At("survey.csv"));
        Run($"run --initial-file survey.csv {Small}")
            .Expect(2, "id, region, answer, weight", "--initial-column answer");
        Outcome outcome = Run(
            $"run --initial-file survey.csv --initial-column answer --initial-weight weight --initial-scale 1:5 "
                + $"{Small} --out a --json");
        string[][] rows =
            [.. File.ReadLines(At("survey.csv")).Select(line => line.Split(',')).Where(row => row[2].Length == 1)];
        double Weight(string[] row) => double.Parse(row[3], System.Globalization.CultureInfo.InvariantCulture);
        JsonNode start = outcome.Expect(0, $"{rows.Length} answers", $"{400 - rows.Length} skipped").Json["start"];
        double lead = rows.Sum(row => Math.Sign(row[2][0] - '3') * Weight(row)) / rows.Sum(Weight);
        Assert.Equal(lead, (double)start["lead"], 1e-12);
        Assert.DoesNotContain("survey", Read("a/scenario.toml"), StringComparison.Ordinal);
        Assert.Equal(5, ResultFolder.Read(At("a")).Scenario.InitialBins.Count);
    }

    [Fact]
    public void OptionsCompleteAScenarioFileThatNamesASurvey()
    {
        Write("s.toml", "initial-file = 'q.csv'");
        Write("q.csv", "id,q\n1,1\n2,2\n3,2\n4,2");
        Assert.Equal(
            0.5,
            (double)Run($"run s.toml --initial-column q --initial-scale 1:2 {Small} --json").Json["start"]["lead"]);
    }

    [SkippableFact]
    [Trait("Length", "Long")]
    public void StandardInputMayBeLongerThanWhatIsKeptInMemory()
    {
        Require(OperatingSystem.IsLinux(), "a shell");
        string feed = "exec < <(echo q w; yes '2 1.250' | head -n 600000; echo 1 250000.0)";
        Outcome outcome = Tool.Run(
            Root,
            $"run --initial-file - --initial-column q --initial-weight w --initial-scale 1:2 {Small} --json",
            feed);
        Assert.Equal(0.5, (double)outcome.Json["start"]["lead"]);
    }

    [Theory]
    [
        InlineData(
            "shares.csv margins.csv --column yes --column vote --unit share --unit margin --weight n --weight none"),
    ]
    [InlineData("margins.csv shares.csv --column yes --unit share --weight n")]
    public void CompareTakesItsOptionsOnceOrForEachFile(string arguments)
    {
        Write("shares.csv", "yes,n\n40%,2\n55%,1");
        Write("margins.csv", "vote\n-0.2\n0.1\n-0.2");
        Assert.Equal(0, (double)Run($"compare {arguments} --json").Json["w1"]);
        Run("compare margins.csv margins.csv --weight n").Expect(2, "no column 'n'");
        Run("compare margins.csv margins.csv --unit share").Expect(2, "cannot be a share");
    }

    [Fact]
    public void CalibrateTakesThemToo()
    {
        Write("shares.csv", "yes,n\n40%,2\n55%,1");
        string line = $"calibrate --reference shares.csv --column yes --weight n --unit share {Small} --json";
        JsonNode json = Run(line).Json;
        Assert.Equal(-0.1, (double)json["reference"]["mean"], 1e-15);
    }

    [Fact]
    public void ASweepShowsTiesAndWarnsOfRepeatedPoints()
    {
        const string line = "sweep --vary agents=10:11:3 --runs 200 --backend cpu --out a";
        Outcome outcome = Run(line).Expect(0, "FROM:TO:COUNT");
        Assert.Contains("  tie  ", outcome.Out, StringComparison.Ordinal);
        string[] ties = [.. Read("a/sweep.csv").Split('\n').Select(line => line.Split(',')[^1])];
        double tied = Simulate(new Scenario { Agents = 10, Runs = 200 }).Votes.Count(vote => vote == 0) / 200.0;
        Assert.Equal(["tie_chance", Invariant($"{tied}"), Invariant($"{tied}"), "0", ""], ties);
    }

    [SkippableTheory]
    [InlineData(1_800_000)]
    [InlineData(2_500_000)]
    public void UnderALimitOnAddressSpaceAJobRunsOrNamesTheLimit(int kilobytes)
    {
        Require(OperatingSystem.IsLinux(), "ulimit");
        Outcome tiny = Tool.Run(Root, $"run {Small}", $"ulimit -v {kilobytes}");
        Assert.True(tiny.Code == 0 || tiny.Expect(2, $"ulimit -v {kilobytes}").Error.Count('\n') == 1, tiny.Error);
        Tool.Run(Root, "run --agents 5e8 --backend cpu", $"ulimit -v {kilobytes}").Expect(2, $"ulimit -v {kilobytes}");
    }

    private Outcome Run(string line) => Tool.Run(Root, line);
}
