using System.Globalization;
using System.Text.Json.Nodes;

namespace GpuOpinion.Tests;

public class ResultFolderTests : Scratch
{
    private static readonly Scenario Hybrid = Tiny with { Model = Model.Hybrid, Theta = 0.2, Runs = 50 };

    private readonly List<string> warnings = [];

    [Fact]
    public void AFolderHoldsWhatTheEngineComputedAndRepeatsItself()
    {
        Run(Hybrid, Out("a"));
        Assert.Equal(
            ["histogram.csv", "histogram.png", "histogram.svg", "runs.csv", "scenario.toml", "summary.json"],
            Names("a"));
        Assert.StartsWith("run,vote,density_vote,poll_1,poll_2\n0,", Read("a/runs.csv"), StringComparison.Ordinal);
        Assert.Equal(Outcomes(Simulate(Hybrid)), Outcomes(ResultFolder.Read(At("a"))));
        Assert.Contains("yes wins", Read("a/histogram.svg"), StringComparison.Ordinal);
        Run(new Scenario().WithFile(At("a/scenario.toml")), Out("b"));
        Assert.Equal(Read("a/runs.csv"), Read("b/runs.csv"));
    }

    [Fact]
    public void FilesAreTheSameInAnyLocale()
    {
        Run(Hybrid, Out("plain"));
        var odd = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (
            odd.NumberFormat.NumberDecimalSeparator,
            odd.NumberFormat.NumberGroupSeparator,
            odd.NumberFormat.NegativeSign) = (",", ".", "−");
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = odd;
        try
        {
            Run(Hybrid, Out("odd"));
            Assert.Equal(Hybrid, ResultFolder.Read(At("odd")).Scenario);
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }

        Assert.All(
            ["runs.csv", "histogram.csv", "scenario.toml", "histogram.png"],
            name => Assert.Equal(Read("plain/" + name), Read("odd/" + name)));
    }

    [Fact]
    public void AFolderThatHoldsAnythingIsRefusedAndOverwritingSparesOtherFiles()
    {
        Write("a/notes.txt", "mine");
        AssertRefused(() => Run(Hybrid, Out("a")), "not empty");
        Run(Hybrid, Out("a", OutputMode.Overwrite));
        string rows = Read("a/runs.csv");
        AssertRefused(() => Run(Hybrid with { Theta = 2 }, Out("a", OutputMode.Overwrite)), "theta");
        Assert.Equal(rows, Read("a/runs.csv"));
        Run(Tiny, Out("a", OutputMode.Overwrite));
        Assert.Equal((Tiny, "mine"), (ResultFolder.Read(At("a")).Scenario, Read("a/notes.txt")));
    }

    [Fact]
    public void ResumingRepairsAFileCutAtAnyByte()
    {
        Scenario scenario = Tiny with { Runs = 3 };
        Run(scenario, Out("a"));
        string whole = Read("a/runs.csv");
        using Engine engine = Cpu(1);
        for (int length = 0; length < whole.Length; length += 3)
        {
            Write("a/runs.csv", whole[..length] + (length % 2 == 0 ? "\0\0\0" : ""));
            AssertRefused(() => ResultFolder.Read(At("a")), "runs.csv, line", "not whole");
            using (
                var writer = new GpuOpinion.Results.EnsembleWriter(
                    engine, Planner.Checked(scenario), Out("a", OutputMode.Resume))
                { IsInStudy = true })
            {
                writer.Simulate(default);
            }

            Assert.Equal(whole, Read("a/runs.csv"));
        }
    }

    [Fact]
    public void MoreRunsExtendAFinishedEnsembleOnAnotherFastBackend()
    {
        Run(Hybrid, Out("whole"));
        Run(Hybrid with { Runs = 45 }, Out("grown"));
        using Engine emulator = Open(Backend.Emulator);
        Assert.Equal("cpu + emulator", ResultFolder.Run(emulator, Hybrid, Out("grown", OutputMode.Resume)).Backend);
        AssertSameResult("whole", "grown");
    }

    [Fact]
    public void ResumingAnotherJobIsRefusedByNameAndChangesNothing()
    {
        Run(Hybrid, Out("a"));
        string summary = Read("a/summary.json");
        Output again = Out("a", OutputMode.Resume);
        using Engine reference = Open(Backend.Reference);
        Scenario other = Hybrid with { Mu = 0.4, Seed = 2 };
        AssertRefused(() => Run(other, again), "mu (0.5 against 0.4)", "seed (1 against 2)");
        AssertRefused(() => Run(Hybrid with { Runs = 10 }, again), "runs (50 against 10)");
        AssertRefused(() => Run(Hybrid with { InitialBins = Lopsided }, again), "starting bins");
        AssertRefused(() => Run(Hybrid, again with { Shard = new Shard(0, 2) }), "shard");
        AssertRefused(() => ResultFolder.Run(reference, Hybrid, again), "backend (cpu against reference");
        Assert.Equal(summary, Read("a/summary.json"));
        Write(
            "a/summary.json",
            summary.Replace("\"noise_version\": 1", "\"noise_version\": 0", StringComparison.Ordinal));
        AssertRefused(() => Run(Hybrid, again), "noise stream");
        Write("b/runs.csv", "someone else's");
        AssertRefused(() => Run(Hybrid, Out("b", OutputMode.Resume)), "no job to resume");
    }

    [Theory]
    [InlineData("density=true", Backend.Cpu, false)]
    [InlineData("density=true", Backend.Cpu, true)]
    [InlineData("model=hybrid theta=0.5", Backend.Reference, false)]
    [InlineData("model=hybrid theta=0.5", Backend.Emulator, false)]
    [InlineData("model=fluctuating agents=1e7", Backend.Cpu, false)]
    public void ALongRunResumesFromItsCheckpoint(string settings, Backend backend, bool damage)
    {
        Scenario scenario = (Tiny with { Runs = 3, TimeNodes = 101, Polls = [1e-13, 0.019] }).Set(settings);
        var options = new EngineOptions
        {
            Backend = backend,
            Threads = 1,
            CheckpointInterval = TimeSpan.Zero,
            Warn = warnings.Add,
        };
        using var stop = new CancellationTokenSource();
        var slices = new List<(int Run, int Step)>();
        using var engine =
            new Engine(new Tripwire(GpuOpinion.Backends.BackendChoice.Open(options, Assert.Fail), (run, step) =>
        {
            slices.Add((run, step));
            if (step > 0)
            {
                stop.Cancel();
            }
        }), options);
        void Start() => ResultFolder.Run(engine, scenario, Out("a"), cancellation: stop.Token);
        Assert.Throws<OperationCanceledException>(Start);
        AssertRefused(() => ResultFolder.Read(At("a")), "unfinished");
        AssertRefused(() => ResultFolder.ReadVotes(At("a/runs.csv")), "unfinished");
        byte[] saved = File.ReadAllBytes(At("a/checkpoint-0.bin"));
        saved[^9] ^= (byte)(damage ? 0x40 : 0);
        File.WriteAllBytes(At("a/checkpoint-0.bin"), saved);

        slices.Clear();
        ResultFolder.Run(engine, scenario, Out("a", OutputMode.Resume));
        Assert.Equal(
            (damage, damage),
            (slices[0] == (0, 0), warnings.Any(warning => warning.Contains("damaged", StringComparison.Ordinal))));
        Assert.Equal(Outcomes(Simulate(scenario, backend)), Outcomes(ResultFolder.Read(At("a"))));
        Assert.DoesNotContain("checkpoint-0.bin", Names("a"));
    }

    [Fact]
    public void AFailedPictureCostsOnlyAWarning()
    {
        Directory.CreateDirectory(At("a/histogram.png"));
        Run(Hybrid, Out("a", OutputMode.Overwrite));
        Assert.Contains("picture", Assert.Single(warnings), StringComparison.Ordinal);
        Assert.Equal(Hybrid.Runs, ResultFolder.Read(At("a")).Votes.Count);
    }

    [Theory]
    [InlineData("model=hybrid theta=0.2")]
    [InlineData("model=fluctuating agents=1e9")]
    public void ShardsMergeIntoTheBytesOfOneJob(string settings)
    {
        Scenario scenario = (Tiny with { Runs = 50, InitialBins = Lopsided }).Set(settings);
        Run(scenario, Out("whole"));
        Array.ForEach([0, 1, 2], i => Run(scenario, Out($"{i}", shard: new Shard(i, 3))));
        Merge("2", "0", "1");
        AssertSameResult("whole", "merged");
    }

    [Fact]
    public void MergingRefusesWhatIsNotExactlyOneEnsemble()
    {
        Array.ForEach([0, 1, 2], i => Run(Tiny, Out($"{i}", shard: new Shard(i, 3))));
        Run(Tiny with { Seed = 5 }, Out("other", shard: new Shard(2, 3)));
        Run(Tiny, Out("half", shard: new Shard(1, 2)));
        Run(Tiny, Out("whole"));
        AssertRefused(() => Merge("0", "2"), "missing: 1/3");
        AssertRefused(() => Merge("0", "1", "1", "2"), "1/3 is there twice");
        AssertRefused(() => Merge("0", "1", "other"), "seed (1 against 5)");
        AssertRefused(() => Merge("0", "half"), "number of shards");
        AssertRefused(() => Merge("whole"), "not a shard");
        AssertRefused(() => ResultFolder.Read(At("0")), "only shard 0/3");
        AssertRefused(() => Run(Tiny, Out("x", shard: new Shard(3, 3))), "shard:");
        using Engine engine = Cpu();
        AssertRefused(
            () => ResultFolder.Merge(engine, [At("0"), At("1"), At("2")], Out("1", OutputMode.Overwrite)),
            "itself a shard");
        Write("1/runs.csv", Read("1/runs.csv")[..^4]);
        AssertRefused(() => Merge("0", "1", "2"), "missing or damaged");
        Assert.False(Directory.Exists(At("merged")));
    }

    private void AssertSameResult(string expected, string actual)
    {
        Assert.All(
            ["runs.csv", "histogram.csv", "scenario.toml"],
            name => Assert.Equal(Read($"{expected}/{name}"), Read($"{actual}/{name}")));
        string Vote(string folder) => JsonNode.Parse(Read($"{folder}/summary.json"))["vote"].ToJsonString();
        Assert.Equal(Vote(expected), Vote(actual));
    }

    private void Run(Scenario scenario, Output output)
    {
        using Engine engine = Cpu(warn: warnings.Add);
        ResultFolder.Run(engine, scenario, output);
    }

    private void Merge(params string[] shards)
    {
        using Engine engine = Cpu();
        ResultFolder.Merge(engine, [.. shards.Select(At)], Out("merged"));
    }
}
