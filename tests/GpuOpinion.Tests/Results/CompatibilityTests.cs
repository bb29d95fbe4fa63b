using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace GpuOpinion.Tests;

/// <summary>
/// Data/format-1 holds folders that version 1.0 wrote, and each Data/release-N what that version added to it. They
/// are never regenerated: every later version must open them, and give their numbers again.
/// </summary>
public class CompatibilityTests : Scratch
{
    internal static readonly string[] Pinned = ["particle", "hybrid-upwind", "hybrid-central", "fluctuating"];

    private static readonly string[] Wider =
    [
        "campaign-hybrid", "campaign-particle", "groups-particle", "groups-fluctuating", "confidence-particle",
        "confidence-fluctuating",
    ];

    private static readonly string[] Real =
    [
        "forecast-fluctuating", "forecast-particle", "swing-hybrid", "carried", "network-random", "network-small-world",
        "network-scale-free", "network-lattice", "network-file",
    ];

    public static TheoryData<string> Folders =>
    [
        .. Pinned.Select(name => "format-1/" + name),
        .. Wider.Select(name => "release-1.1/" + name),
        .. Real.Select(name => "release-1.2/" + name),
    ];

    [Theory]
    [MemberData(nameof(Folders))]
    public void AReleasedFolderOpensAndItsScenarioGivesItsBytesAndKeys(string name)
    {
        string released = DataFile(name);
        Ensemble ensemble = ResultFolder.Read(released);
        using Engine engine = Cpu();
        ResultFolder.Run(engine, ensemble.Scenario, Out("a"));
        Assert.All(
            Directory.GetFiles(released, "*.csv"),
            file => Assert.Equal(Unchanging(File.ReadAllText(file)), Unchanging(Read("a/" + Path.GetFileName(file)))));
        JsonObject before = JsonNode.Parse(File.ReadAllText(Path.Combine(released, "summary.json"))).AsObject();
        JsonObject now = JsonNode.Parse(Read("a/summary.json")).AsObject();
        Assert.All(before, pair => Assert.True(now.ContainsKey(pair.Key), pair.Key));
        Assert.All(
            ["vote", "groups", "seats", "agreement", "forecast", "polarization", "disagreement", "carried_start"],
            key => AssertKept(before[key], now[key], isChecks: false));
        Assert.Equal((double)before["vote"]["yes_chance_interval"][1], ensemble.Summary.YesChanceInterval.High);
    }

    [Theory]
    [Trait("Length", "Long")]
    [InlineData("format-1")]
    [InlineData("release-1.1")]
    [InlineData("release-1.2")]
    public void AReleasedUnfinishedFolderResumesFromItsCheckpoint(string release)
    {
        Copy("unfinished", release);
        Scenario scenario = new Scenario().WithFile(At("unfinished/scenario.toml"));
        using Engine engine = Cpu(warn: Assert.Fail);
        ResultFolder.Run(engine, scenario, Out("unfinished", OutputMode.Resume));
        Assert.Equal(Outcomes(engine.Run(scenario)), Outcomes(ResultFolder.Read(At("unfinished"))));
    }

    [Fact]
    public void AReleasedSweepIsExtended()
    {
        Copy("sweep");
        using Engine engine = Cpu();
        var sweep = new Sweep(new Scenario { Agents = 11, Runs = 5 }, [SweepAxis.Parse("mu=0.5,1")]);
        var resumed = sweep.Run(engine, Out("sweep", OutputMode.Resume));
        Assert.Equal(sweep.Run(engine).Select(point => point.Vote.Mean), resumed.Select(point => point.Vote.Mean));
    }

    [Fact]
    public void AReleasedDesignIsMergedAndResumed()
    {
        using Engine engine = Cpu();
        Design.Merge(engine, [DataFile("release-1.1/design-0"), DataFile("release-1.1/design-1")], Out("merged"));
        string runs = Read("merged/runs.csv");
        Write("merged/runs.csv", runs[..(runs.Length / 5)]);
        Design.FromFile(new Scenario { Agents = 1001, Runs = 4 }, DataFile("release-1.1/design.csv"))
            .Run(engine, Out("merged", OutputMode.Resume));
        Assert.Equal(runs, Read("merged/runs.csv"));
    }

    [Fact]
    public void AReleasedNetworkIsExtendedFromItsCopyAndItsSums()
    {
        Copy("network-file", "release-1.2");
        Scenario scenario = new Scenario().WithFile(At("network-file/scenario.toml")) with { Runs = 11 };
        using Engine engine = Cpu();
        ResultFolder.Run(engine, scenario, Out("network-file", OutputMode.Resume));
        ResultFolder.Run(engine, scenario, Out("whole"));
        Assert.All(
            ["/runs.csv", "/nodes.csv"],
            table => Assert.Equal(Read("whole" + table), Read("network-file" + table)));
    }

    [Fact]
    public void ReleasedStudiesOfAGroupAreMergedAndResumed()
    {
        using Engine engine = Cpu();
        Scenario scenario =
            new Scenario { Agents = 101, Runs = 4 }.With("groups-file", DataFile("release-1.2/groups.csv"));
        Design.Merge(engine, [DataFile("release-1.2/design-0"), DataFile("release-1.2/design-1")], Out("merged"));
        (string runs, string header) = (Read("merged/runs.csv"), File.ReadLines(At("merged/sweep.csv")).First());
        Write("merged/runs.csv", runs[..(runs.Length / 2)]);
        Design.FromFile(scenario, DataFile("release-1.2/design.csv")).Run(engine, Out("merged", OutputMode.Resume));
        Assert.Equal((runs, header), (Read("merged/runs.csv"), File.ReadLines(At("merged/sweep.csv")).First()));

        Copy("sweep", "release-1.2");
        JsonNode before = JsonNode.Parse(Read("sweep/sweep.json"))["points"];
        new Sweep(scenario, [SweepAxis.Parse("group-north-share=1,9")]).Run(engine, Out("sweep", OutputMode.Resume));
        AssertKept(before, JsonNode.Parse(Read("sweep/sweep.json"))["points"], isChecks: false);
    }

    [Theory]
    [InlineData("fit", "--fit news", "scenario.toml")]
    [InlineData("hindcast", "--days 1,14 --runs 100", "hindcast.csv")]
    public void AReleasedStudyOfPastRacesIsResumed(string command, string options, string file)
    {
        Copy(command, "release-1.2");
        Write("polls.csv", File.ReadAllText(DataFile("release-1.2/polls.csv")));
        Write("results.csv", File.ReadAllText(DataFile("release-1.2/results.csv")));
        string before = Read($"{command}/{file}");
        File.Delete(At($"{command}/{command}.json"));
        Tool.Run(Root, $"{command} polls.csv results.csv {options} --out {command} --resume --pictures later")
            .Expect(0);
        Assert.Equal(before, Read($"{command}/{file}"));
    }

    [Fact]
    public void AFolderOfALaterFormatIsRefusedAsSuch()
    {
        Copy("particle");
        Write(
            "particle/summary.json",
            Read("particle/summary.json").Replace("\"format\": 1", "\"format\": 99", StringComparison.Ordinal));
        AssertRefused(() => ResultFolder.Read(At("particle")), "format 99", "Update");
    }

    /// <summary>Intervals have been corrected since, and the checks sharpened. Those keep only their keys.</summary>
    private static void AssertKept(JsonNode before, JsonNode now, bool isChecks)
    {
        if (before is JsonObject keys)
        {
            static bool IsChecks(string key) => key.Split('_')[^1] is "interval" or "doubt" or "check" or "errors";
            Assert.All(keys, pair => Assert.True(now.AsObject().ContainsKey(pair.Key), pair.Key));
            Assert.All(keys, pair => AssertKept(pair.Value, now[pair.Key], isChecks || IsChecks(pair.Key)));
        }
        else if (before is JsonArray items)
        {
            Assert.Equal(items.Count, now.AsArray().Count);
            Assert.All(items.Zip(now.AsArray()), pair => AssertKept(pair.First, pair.Second, isChecks));
        }
        else
        {
            Assert.True(isChecks || JsonNode.DeepEquals(before, now), $"{before?.GetPath()}: {before} is now {now}");
        }
    }

    /// <summary>A table without the intervals of groups' chances, which are counted from its end.</summary>
    private static string Unchanging(string table) => !table.StartsWith("column,yes_chance,", StringComparison.Ordinal)
        ? table
        : Regex.Replace(WithoutTies(table), @"(?m)(,[-.\dE]+){2}((,[-.\dE]+){5}),[01]$", "$2");

    private static string WithoutTies(string table) =>
        table.Contains(",tie_chance\n", StringComparison.Ordinal) ? Regex.Replace(table, @"(?m),[^,\n]+$", "") : table;

    private void Copy(string name, string release = "format-1")
    {
        foreach (string file in Directory.GetFiles(DataFile($"{release}/{name}"), "*", SearchOption.AllDirectories))
        {
            string copy = At(Path.GetRelativePath(DataFile(release), file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy));
            File.Copy(file, copy);
        }
    }
}
