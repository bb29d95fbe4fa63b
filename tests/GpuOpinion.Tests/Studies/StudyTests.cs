using GpuOpinion.Studies;

namespace GpuOpinion.Tests;

public sealed class StudyTests : Scratch
{
    private static readonly Scenario Hybrid =
        new() { Model = Model.Hybrid, Agents = 64, TimeNodes = 41, GridNodes = 21, Runs = 8000 };

    private static readonly Sweep TwoAxes =
        new(Tiny, [SweepAxis.Parse("last-poll=0.01:0.016:3"), SweepAxis.Parse("MU=0.5,1")]);

    [Fact]
    public void TheSearchFindsEveryMinimumToAHundredthInFewSteps() => Assert.All(Enumerable.Range(0, 101), best =>
    {
        SortedDictionary<int, double> curve =
            ThetaSearch.Run(theta => theta < best ? 3 * (best - theta) : theta - best);
        Assert.Equal(best, curve.MinBy(point => point.Value).Key);
        Assert.InRange(curve.Count, 11, 21);
    });

    [Theory]
    [InlineData(0)]
    [InlineData(0.37)]
    [InlineData(1)]
    public void CalibrationRecoversAKnownThetaExactlyOnItsOwnNoise(double theta)
    {
        using Engine engine = Cpu();
        var votes = engine.Run(Hybrid with { Theta = theta }).Votes;
        CalibrationResult result = Assert.Single(new Calibration(Hybrid, votes).Run(engine));
        Assert.Equal((theta, 0), (result.Theta, result.Curve[theta]));

        // At θ = 0 an even start has no noise at all, so another seed changes nothing.
        Assert.Equal((theta > 0, true), (result.Fresh.W1 > 0, result.WithinTolerance));
    }

    [Fact]
    [Trait("Length", "Long")]
    public void CalibrationFindsThetaOnOtherNoiseAndSaysWhenNoneWillDo()
    {
        using Engine engine = Cpu();
        var votes = engine.Run(Hybrid with { Theta = 0.4, Seed = 2 }).Votes;
        var calibration = new Calibration(Hybrid, votes) { Agents = [64, 4] };
        IReadOnlyList<CalibrationResult> results = calibration.Run(engine, Out("a"));

        // The interval's half-width is the change of θ that moves W₁ by the noise floor, which is over one standard
        // error.
        AssertNear(0.4, results[0].Theta, (results[0].ThetaInterval.High - results[0].ThetaInterval.Low) / 2);
        Assert.InRange(results[0].ThetaInterval.High - results[0].ThetaInterval.Low, 0.001, 0.2);
        Assert.Equal([true, false], results.Select(result => result.WithinTolerance));
        Assert.Contains("best-theta.svg", Names("a"));
        Calibration other = calibration with { Reference = [0.1] };
        AssertRefused(() => other.Run(engine, Out("a", OutputMode.Resume)), "reference");
    }

    [Fact]
    public void ASweepRunsEveryPointAsItsOwnEnsembleWould()
    {
        using Engine engine = Cpu();
        IReadOnlyList<SweepPoint> points = TwoAxes.Run(engine, Out("a"));
        double[] grid = [0.01, 0.5, 0.01, 1, 0.013, 0.5, 0.013, 1, 0.016, 0.5, 0.016, 1];
        Assert.Equal(grid, points.SelectMany(point => point.Values));
        VoteSummary alone = engine.Run(Tiny with { Polls = [0.005, 0.013], Mu = 1 }).Summary;
        Assert.Equal((alone.Mean, alone.Spread), (points[3].Vote.Mean, points[3].Vote.Spread));
        string row = Read("a/sweep.csv").Split('\n')[4];
        Assert.StartsWith(Invariant($"0.013,1,{alone.YesChance},"), row, StringComparison.Ordinal);
        Assert.Equal([10, 13, 17, 20], SweepAxis.Parse("agents=10:20:4").Values);
    }

    [Theory]
    [InlineData("mu=1,-1", "at mu = -1: mu:")]
    [InlineData("poll-2=0.01,0.001", "at poll-2 = 0.001: polls:")]
    [InlineData("time=0.1,0.001", "not before the vote")]
    [InlineData("theta=0.1", "does not use it")]
    [InlineData("alhpa=1", "Did you mean 'alpha'?")]
    [InlineData("poll-3=0.1", "2 poll(s)")]
    [InlineData("poll-2=0.01 last-poll=0.011", "twice")]
    [InlineData("mu=0:1:101 alpha=0:1:101", "10000 points")]
    [InlineData("mu=0:1", "FROM:TO:COUNT")]
    public void EveryPointIsValidatedBeforeTheFirstRuns(string axes, string cause)
    {
        using Engine engine = Cpu();
        AssertRefused(() => new Sweep(Tiny, [.. axes.Split(' ').Select(SweepAxis.Parse)]).Run(engine, Out("a")), cause);
        Assert.False(Directory.Exists(At("a")));
    }

    [Fact]
    public void ASweepResumesAndMergesIntoTheSameTable()
    {
        using Engine engine = Cpu();
        TwoAxes.Run(engine, Out("whole"));
        using var stop = new Interruption(progress => progress.Stage == "point 3 of 6");
        Assert.Throws<OperationCanceledException>(() => TwoAxes.Run(engine, Out("resumed"), stop, stop.Token));
        Assert.DoesNotContain("sweep.json", Names("resumed"));
        DateTime written = File.GetLastWriteTimeUtc(At("resumed/ensembles/point-0000/runs.csv"));
        Sweep oneAxis = TwoAxes with { Axes = [TwoAxes.Axes[0]] };
        AssertRefused(() => oneAxis.Run(engine, Out("resumed", OutputMode.Resume)), "vary");
        TwoAxes.Run(engine, Out("resumed", OutputMode.Resume));
        Assert.Equal(written, File.GetLastWriteTimeUtc(At("resumed/ensembles/point-0000/runs.csv")));

        Array.ForEach([0, 1], i => TwoAxes.Run(engine, Out($"{i}", shard: new Shard(i, 2))));
        AssertRefused(() => Sweep.Merge(engine, [At("1")], Out("merged")), "missing: 0/2");
        Sweep.Merge(engine, [At("1"), At("0")], Out("merged"));
        foreach (string file in new[] { "sweep.csv", "sweep.json", "study.json", "ensembles/point-0005/runs.csv" })
        {
            string whole = Read("whole/" + file);
            Assert.Equal((whole, whole), (Read("resumed/" + file), Read("merged/" + file)));
        }
    }

    [Fact]
    public void OverwritingAStudyRemovesItsOldPointsAndNothingElse()
    {
        using Engine engine = Cpu();
        TwoAxes.Run(engine, Out("a"));
        Write("a/ensembles/point-0004/notes.txt", "mine");
        (TwoAxes with { Axes = [TwoAxes.Axes[1]] }).Run(engine, Out("a", OutputMode.Overwrite));
        Assert.Equal(["point-0000", "point-0001", "point-0004"], Names("a/ensembles"));
        Assert.Equal(["notes.txt"], Names("a/ensembles/point-0004"));
    }

    [Theory]
    [InlineData(Backend.Cpu, "agents=5003")]
    [InlineData(Backend.Reference, "model=hybrid theta=0.3")]
    [InlineData(Backend.Emulator, "model=hybrid theta=0.3")]
    [InlineData(Backend.Emulator, "model=fluctuating agents=1e5")]
    public void ATraceIsTheEnsemblesOwnRun(Backend backend, string settings)
    {
        Scenario scenario = Tiny.Set(settings);
        using Engine engine = Open(backend);
        Ensemble ensemble = engine.Run(scenario);
        var trace = RunTrace.Of(engine, scenario, 17, 40, Out("a"));
        Assert.Equal([ensemble.Votes[17], .. ensemble.Polls.Select(poll => poll[17])], trace.Polls.Prepend(trace.Vote));
        Assert.Equal(scenario.TimeNodes, trace.Times.Count);
        Assert.Equal(scenario.Model == Model.Fluctuating ? -0.9 : -1, trace.Paths[0][0], 1e-6);
        Assert.Equal(1, trace.Density.Select((f, j) => f * trace.Grid.Width(j)).Sum(), 1e-6);
        Assert.Equal(["density.csv", "paths.csv", "polls.csv", "trace.json", "trace.png", "trace.svg"], Names("a"));
        AssertRefused(() => RunTrace.Of(engine, scenario, scenario.Runs), "run:", "0 to 19");
    }

    [Theory]
    [InlineData(0.4, 0.6, Verdict.Agrees)]
    [InlineData(0.9, 1.1, Verdict.Undecided)]
    [InlineData(1.1, 1.2, Verdict.Disagrees)]
    public void AVerdictFollowsTheInterval(double low, double high, Verdict verdict)
    {
        var claim = new Claim("", "", "", ((low + high) / 2, new Interval(low, high)), Claim.Below(1));
        Assert.Equal(verdict, claim.Verdict);
    }
}
