using System.Globalization;
using CsCheck;
using CsvHelper;
using GpuOpinion.Backends.Cpu;
using GpuOpinion.Backends.Gpu;

namespace GpuOpinion.Tests;

public class DesignTests : Scratch
{
    /// <summary>All three models, with unlike outcomes. The third has too many runs to go side by side.</summary>
    private const string Mixed = "model,agents,theta,polls,seed,runs,record,initial_lead\n"
        + "particle,103,0.3,0.005,1,20,,\n"
        + "hybrid,60,0.3,\"0.005,0.01\",18446744073709551615,21,,0.1\n"
        + "particle,4,,none,1,66000,,\n"
        + "fluctuating,1e6,,0.005,3,22,3,0.01\n"
        + "particle,,,,1,23,,-0.2\n";

    private static readonly string[] Tables = ["runs.csv", "sweep.csv"];

    [Fact]
    public void EachPointIsTheEnsembleOfItsRow()
    {
        string[] settings =
        [
            "polls=0.005",
            "model=hybrid agents=60 theta=0.3 polls=0.005,0.01 seed=18446744073709551615 runs=21 initial-lead=0.1",
            "agents=4 polls=none runs=66000",
            "model=fluctuating agents=1e6 polls=0.005 seed=3 runs=22 record=3 initial-lead=0.01",
            "runs=23 initial-lead=-0.2",
        ];
        DesignSummary summary = Run(Mixed, Out("a"));
        Dictionary<string, string>[] runs = Rows("a/runs.csv");
        Dictionary<string, string>[] points = Rows("a/sweep.csv");
        Assert.Equal((5, runs.Length), (summary.Points, summary.Runs));
        Assert.Equal(["103", "60", "4", "1000000", "103"], points.Select(point => point["agents"]));
        Assert.Equal("18446744073709551615", points[1]["seed"]);
        foreach ((int index, string setting) in settings.Index())
        {
            Ensemble alone = Simulate(Tiny.Set(setting));
            double[] Column(string name) =>
            [
                .. runs.Where(run => run["point"] == Invariant($"{index}") && run[name] != "")
                    .Select(run => Real(run[name])),
            ];
            Assert.Equal(alone.Votes, Column("vote"));
            Assert.Equal(alone.DensityVotes, Column("density_vote"));
            Assert.Equal(alone.Polls.ElementAtOrDefault(1) ?? [], Column("poll_2"));
            Assert.Equal(alone.Course.ElementAtOrDefault(2) ?? [], Column("gap_3"));
            Assert.Equal(alone.Summary.YesChanceInterval.High, Real(points[index]["yes_high"]));
        }

        Assert.InRange(Names("a").Length, 6, 19);
    }

    [Fact]
    public void ACompactSweepHasTheTableOfTheUsualOne()
    {
        using Engine engine = Cpu();
        SweepAxis[] axes = [SweepAxis.Parse("initial-lead=-0.1:0.1:3"), SweepAxis.Parse("poll-1=0.002:0.007:6")];
        Scenario scenario = Tiny.Set("groups=3 confidence=0.6");
        new Sweep(scenario, axes).Run(engine, Out("usual"));
        Design.FromAxes(scenario, axes).Run(engine, Out("compact"));
        Assert.Equal(
            Rows("usual/sweep.csv"),
            Rows("compact/sweep.csv")
                .Select(row => row.ExceptBy(["point", "warnings"], cell => cell.Key).ToDictionary()));
        Assert.Equal(File.ReadAllBytes(At("usual/sweep.png")), File.ReadAllBytes(At("compact/sweep.png")));
    }

    [Fact]
    public void ShardsAndThreadsGiveTheSameBytes()
    {
        Run(Mixed, Out("whole"), threads: 1);
        string[] shards = [.. Enumerable.Range(0, 6).Select(i => At(Invariant($"s{i}")))];
        foreach (int i in Enumerable.Range(0, 6))
        {
            Run(Mixed, new Output(shards[i]) { Shard = new Shard(i, 6) }, threads: 3);
        }

        using Engine engine = Cpu();
        AssertRefused(() => Design.Merge(engine, shards[1..], Out("m")), "missing: 0/6");
        AssertRefused(() => Design.Merge(engine, [.. shards, shards[2]], Out("m")), "twice");
        AssertRefused(() => Design.Merge(engine, [At("whole")], Out("m")), "not a shard");
        Design.Merge(engine, [.. shards.Reverse()], Out("m"));
        AssertSame("whole", "m");
        Assert.Equal(5, Run(Mixed, Out("m", OutputMode.Resume)).Points);

        File.AppendAllText(At("s4/runs.csv"), "3,22,0.5\n");
        AssertRefused(() => Design.Merge(engine, shards, Out("n")), "s4", "changed");
        Assert.False(Directory.Exists(At("n")));
    }

    [Fact]
    public void ResumingFromTablesCutAnywhereGivesTheSameBytes()
    {
        string design = Mixed.Replace("66000", "24", StringComparison.Ordinal);
        Run(design, Out("whole"), draws: false);
        foreach ((double runs, double points) in Gen.Select(Gen.Double.Unit, Gen.Double.Unit).Seeded(8))
        {
            Run(design, Out("cut", OutputMode.Resume), draws: false);
            foreach ((string table, double part) in Tables.Zip([runs, points]))
            {
                string text = Read("cut/" + table);
                Write("cut/" + table, text[..(int)(part * text.Length)]);
            }

            File.Move(At("cut/sweep.json"), At("cut/unfinished.json"));
            Run(design, Out("cut", OutputMode.Resume), draws: false);
            AssertSame("whole", "cut");
        }
    }

    [Fact]
    public void AnInterruptedDesignKeepsItsPointsAndRefusesAnother()
    {
        string design = "seed\n" + string.Join('\n', Enumerable.Range(0, 200));
        using var stop = new Interruption(progress => progress.Fraction > 0.2);
        using Engine engine = Cpu();
        var stopped = Design.FromFile(Tiny, Write("d.csv", design));
        Assert.ThrowsAny<OperationCanceledException>(() => stopped.Run(engine, Out("a"), stop, stop.Token));
        Assert.InRange(Rows("a/sweep.csv").Length, 40, 199);
        Assert.DoesNotContain("sweep.json", Names("a"));
        AssertRefused(() => Run(design.Replace("199", "7"), Out("a", OutputMode.Resume)), "checksum of the points");

        int runs = 0;
        using var counting = new Engine(new Tripwire(new CpuBackend(2), (_, _) => Interlocked.Increment(ref runs)));
        Design.FromFile(Tiny, Write("d.csv", design)).Run(counting, Out("a", OutputMode.Resume));
        Assert.InRange(runs, 1, 170 * Tiny.Runs);
        Run(design, Out("whole"));
        AssertSame("whole", "a");
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void GpusTakePointsSideBySideAndMayFail(bool fails)
    {
        const string design =
            "agents,mu\n30,0.1\n90,0.2\n20,0.3\n200,0.4\n33,0.5\n41,0.6\n10,0.7\n12,0.8\n17,0.9\n60,1\n";
        int batches = 0;
        void Count(int run, int step)
        {
            if (fails && Interlocked.Increment(ref batches) > 8)
            {
                throw new InvalidOperationException("device lost");
            }
        }

        FoundDevice device = Drivers.Find(Backend.Emulator)[0];
        using var engine = new Engine(new Tripwire(new GpuBackend([device, device]), Count), new EngineOptions());
        Design.FromFile(Tiny with { Runs = 3 }, Write("d.csv", design)).Run(engine, Out("gpu"));
        Assert.Equal(fails ? Backend.Cpu : Backend.Emulator, engine.Backend);
        using Engine cpu = Cpu();
        Design.FromFile(Tiny with { Runs = 3 }, At("d.csv")).Run(cpu, Out("cpu"));
        AssertSame("cpu", "gpu");
    }

    [Theory]
    [InlineData("mu,alpha\n0.1,1\n0.2,2\n-1,3\n", "line 4", "mu: '-1'")]
    [InlineData("mu,agents\n0.1,10\n0.2,10.5\n", "line 3", "agents")]
    [InlineData("model\nparticle\nhybrid\n", "line 3", "theta")]
    [InlineData("poll-1\nsoon\n", "line 2", "takes a number")]
    [InlineData("agents\n10.000\n", "line 2", "decimals or thousands")]
    [InlineData("poll-3\n0.01\n", "line 2", "no poll-3")]
    [InlineData("mu,polls\n0.1,0.5\n", "line 2", "not before the vote")]
    [InlineData("mu,initial-file\n0.1,absent.csv\n", "line 2", "no such file")]
    [InlineData("mu,alhpa\n0.1,1\n", "'alhpa'", "Did you mean 'alpha'")]
    [InlineData("mu,MU\n0.1,1\n", "two columns", "'mu'")]
    [InlineData("mu,theta\n0.1,1\n", "every row", "theta")]
    [InlineData("mu\n", "d.csv", "no points")]
    [InlineData("0.1,0.2\n0.3,0.4\n", "d.csv", "no header")]
    public void ABadDesignIsRefusedBeforeAnyWork(string design, string place, string cause)
    {
        AssertRefused(() => Run(design, Out("a")), place, cause);
        Assert.False(Directory.Exists(At("a")));
    }

    [Theory]
    [InlineData(",mu,polls,poll_offset\n0,0.25,\"[0.005, 0.01]\",0.03\n1,1200.5,[],NA\n")]
    [InlineData("My design\r\n\r\nMu;Polls;Poll offset\r\n0,25;0,005 0,01;0,03\r\n1.200,5;none;\r\n")]
    [InlineData("\"mu\" \"polls\" \"poll-offset\"\n\"1\" 0.25 \"0.005,0.01\" 3%\n\"2\" 1200.5 \"none\" NA\n")]
    public void ADesignIsReadAsPeopleSaveIt(string design)
    {
        Run("mu,polls,poll-offset\n0.25,\"0.005,0.01\",0.03\n1200.5,none,\n", Out("plain"), draws: false);
        Run(design, Out("saved"), draws: false);
        Assert.Equal(Read("plain/runs.csv"), Read("saved/runs.csv"));
    }

    [Fact]
    public void FilesCampaignsAndContactsAreColumnsToo()
    {
        Write("bins.csv", "from,to,share\n-1,0,52\n0,1,48\n");
        Write("=g.csv", "name,share\n\"a, b\",1\nc,2\n");
        Run(
            "initial-file,groups-file,contacts,campaign,campaign-2-strength\n"
                + "bins.csv,=g.csv,\"[[8, 2], [1, 9]]\",0:0.01:1;0.01:0.02:0:c,-3\n",
            Out("a"));
        Scenario scenario = Tiny.With("initial-file", At("bins.csv")).With("groups-file", At("=g.csv"))
            .Set("contacts=8,2/1,9 campaign=0:0.01:1\n0.01:0.02:-3:c");
        Assert.Equal(Simulate(scenario).GroupVotes[0], Rows("a/runs.csv").Select(run => Real(run["vote_a, b"])));
        Assert.Equal(" =g.csv", Rows("a/sweep.csv")[0]["groups-file"]);
    }

    [Fact]
    public void EachPointKeepsItsWarningsAndEachKindIsSaidOnce()
    {
        var said = new List<string>();
        using Engine engine = Cpu(warn: said.Add);
        string design = "alpha\n1\n" + string.Join('\n', Enumerable.Range(100, 50));
        DesignSummary summary = Design.FromFile(Tiny, Write("d.csv", design)).Run(engine, Out("a"));
        Assert.Equal((50, 1, 2), (summary.WarnedPoints, summary.Warnings.Count, said.Count));
        Assert.Contains("line 3", said[0], StringComparison.Ordinal);
        Assert.Equal("0", Rows("a/sweep.csv").Single(row => row["warnings"] == "")["point"]);
    }

    private static double Real(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    /// <summary>The only shard of one draws no picture, which saves time.</summary>
    private DesignSummary Run(string design, Output output, int threads = 2, bool draws = true)
    {
        using Engine engine = Cpu(threads);
        output = draws ? output : output with { Shard = new(0, 1) };
        return Design.FromFile(Tiny, Write("d.csv", design)).Run(engine, output);
    }

    private void AssertSame(string expected, string actual) =>
        Assert.All(Tables, table => Assert.Equal(Read($"{expected}/{table}"), Read($"{actual}/{table}")));

    private Dictionary<string, string>[] Rows(string name)
    {
        using var csv = new CsvParser(new StreamReader(At(name)), CultureInfo.InvariantCulture);
        var lines = new List<string[]>();
        while (csv.Read())
        {
            lines.Add(csv.Record);
        }

        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }
}
