using System.Text.Json.Nodes;
using static GpuOpinion.Tests.InventedRaces;

namespace GpuOpinion.Tests;

public class ForecastCommandTests : Scratch
{
    private const string Small = "--vote-date 2030-06-06 --runs 64 --backend cpu";

    public ForecastCommandTests() =>
        Write(
            "p.csv",
            File.ReadAllText(DataFile("samples/polls.csv")).Replace("Pollster D", "=D", StringComparison.Ordinal));

    [Fact]
    public void AForecastIsAnEnsembleWhoseFolderStandsAloneAndIsShardedAndExtended()
    {
        Outcome whole = Tool.Run(Root, $"forecast p.csv {Small} --as-of 2030-05-01 --out a --json")
            .Expect(0, "23 polls by 4 pollsters on 23 days", "3 after as-of");
        File.Delete(At("p.csv"));
        Tool.Run(Root, "run a/scenario.toml --shard 0/2 --out s0 --pictures later").Expect(0);
        Tool.Run(Root, "run a/scenario.toml --shard 1/2 --out s1 --pictures later").Expect(0);
        JsonNode merged = Tool.Run(Root, "merge s0 s1 --out b --json --pictures later").Json;
        Tool.Run(Root, "run a/scenario.toml --runs 20 --out c --pictures later").Expect(0);
        Tool.Run(Root, "run a/scenario.toml --resume --out c --pictures later").Expect(0);

        string[] keys =
            ["polls", "as_of", "vote_date", "effective_runs", "log_likelihood", "log_likelihood_standard_error"];
        Assert.Equal(keys, whole.Json["forecast"].AsObject().Select(pair => pair.Key));
        Assert.True(JsonNode.DeepEquals(whole.Json["forecast"], merged["forecast"]));
        Assert.StartsWith("run,vote,weight\n", Read("a/runs.csv"), StringComparison.Ordinal);
        Assert.All((string[])["b", "c"], folder => Assert.Equal(Read("a/runs.csv"), Read(folder + "/runs.csv")));
        Assert.Contains(" =D", Read("a/pollsters.csv"), StringComparison.Ordinal);
        Assert.Contains("May 2030", Read("a/course.svg"), StringComparison.Ordinal);
    }

    [Theory]
    [Trait("Length", "Long")]
    [InlineData("")]
    [InlineData("--compact")]
    public void ASweptForecastIsCalledAnExperimentAndAPastCampaignHistory(string kind)
    {
        string sweep = $"sweep --preset election --polls-file p.csv {Small} "
            + $"--vary campaign-strength=0,0.002 --pictures later {kind}";

        Outcome late =
            Tool.Run(Root, $"{sweep} --campaign 2030-05-20:2030-06-06:1 --out a").Expect(0, "is an experiment");
        Tool.Run(Root, $"{sweep} --campaign 2030-04-20:2030-06-06:1 --out b").Expect(0, "only history");

        Assert.DoesNotContain("history", late.Error, StringComparison.Ordinal);
        Assert.Contains("effective_runs,log_likelihood", Read("a/sweep.csv"), StringComparison.Ordinal);
    }

    [Fact]
    public void AFitsScenarioServesAHindcastAndAForecast()
    {
        PastRace[] races = [.. Of(Truth, 12).Select(race => race with { Name = "=" + race.Name })];
        Write("many.csv", PollsCsv(races));
        Write("r.csv", ResultsCsv(races));

        JsonNode fit = Tool.Run(
            Root,
            "fit many.csv r.csv --results-where set=even --fit news,poll_error --cells 20 --out f --json")
            .Expect(0, "120 polls of 6 races", "120 of other races").Json;
        JsonNode scores = Tool.Run(
            Root,
            "hindcast many.csv r.csv --scenario f/scenario.toml --days 1,30,45 --out h --json").Json["scores"];
        Tool.Run(Root, $"forecast p.csv f/scenario.toml {Small} --out a --pictures later").Expect(0);

        Assert.Equal(["value", "low", "high"], fit["settings"]["poll-error"].AsObject().Select(pair => pair.Key));
        Assert.Contains(
            $"news = {fit["settings"]["news"]["value"]}\n",
            Read("a/scenario.toml"),
            StringComparison.Ordinal);
        string[] keys =
            ["days", "races", "brier", "log_score", "crps", "mean_absolute_error", "covered_80", "covered_95"];
        Assert.Equal(keys, scores[0].AsObject().Select(pair => pair.Key));
        Assert.Equal([12, 12, 0], scores.AsArray().Select(score => (int)score["races"]));
        Assert.Contains("\n =race 3,2030-04-10,30,", Read("h/hindcast.csv"), StringComparison.Ordinal);
        Assert.Contains("calibration.png", Names("h"));
    }

    [Theory]
    [InlineData("forecast p.csv", "vote-date: a forecast needs it")]
    [InlineData("forecast p.csv --vote-date 2030-06-06 --time 3", "follows from the dates")]
    [InlineData("run --as-of 2030-06-06", "a date needs a polls-file")]
    [InlineData("hindcast p.csv p.csv", "race")]
    public void BadInputIsRefusedAndWritesNothing(string line, string cause)
    {
        Tool.Run(Root, line + " --out a").Expect(2, cause);
        Assert.Equal(["p.csv"], Names("."));
    }
}
