namespace GpuOpinion.Tests;

public class InterruptionTests : Scratch
{
    /// <summary>A shell that starts the tests in the background makes its children ignore SIGINT.</summary>
    private const string DefaultSignals = "exec env --default-signal=INT,HUP \"$@\"";

    /// <summary>It cannot end before the signal comes, however quick the machine.</summary>
    private const string Endless = "run --preset test3 --runs 1e8 --backend cpu --threads 1 --out a";

    private static readonly Scenario Job = Scenario.Preset("test3") with { Runs = 100_000_000 };

    private long Written => File.Exists(At("a/runs.csv")) ? new FileInfo(At("a/runs.csv")).Length : 0;

    [SkippableTheory]
    [Trait("Length", "Long")]
    [InlineData("INT")]
    [InlineData("TERM")]
    [InlineData("HUP")]
    [InlineData("USR1")]
    public void ASignalSavesAndStops(string signal)
    {
        Require(OperatingSystem.IsLinux(), "Linux signals");
        using var tool = new Tool(Root, Endless, DefaultSignals);
        tool.WaitUntil(() => Written > 100);
        tool.Signal(signal);
        tool.Finish().Expect(130, "--out a --resume");
        Assert.EndsWith("\n", Read("a/runs.csv"), StringComparison.Ordinal);
        Assert.DoesNotContain(".lock", Names("a"));
    }

    [SkippableTheory]
    [InlineData("TERM", 130)]
    [InlineData("KILL", 137)]
    public void AfterASignalResumingGivesTheBytesOfAnUninterruptedJob(string signal, int code)
    {
        Require(OperatingSystem.IsLinux(), "Linux signals");
        using Engine engine = Cpu();
        using (var tool = new Tool(Root, Endless))
        {
            tool.WaitUntil(() => Written > 100);
            tool.Signal("STOP");
            AssertRefused(() => ResultFolder.Run(engine, Job, Out("a", OutputMode.Overwrite)), "another process");
            tool.Signal(signal, "CONT");
            tool.Finish().Expect(code);
        }

        Assert.DoesNotContain("summary.json", Names("a"));
        Tool.Run(Root, "compare a a").Expect(2, "unfinished");

        // Now that it has stopped, the job gets an end.
        Scenario shorter = Job with { Runs = File.ReadAllLines(At("a/runs.csv")).Length + 50 };
        Write("a/scenario.toml", shorter.ToToml());
        Tool.Run(Root, "run --out a --resume --backend cpu").Expect(0);
        AssertWhole(shorter);
    }

    [SkippableFact]
    [Trait("Length", "Long")]
    public void UnderNohupAHangUpIsIgnored()
    {
        Require(OperatingSystem.IsLinux(), "Linux signals");
        using var tool = new Tool(Root, Endless, "trap '' HUP");
        tool.WaitUntil(() => File.Exists(At("a/unfinished.json")));
        tool.Signal("HUP");

        // A job that stops writes its rows twice more at most: those in hand, and those that it then saves.
        for (int write = 0; write < 3; write++)
        {
            long before = Written;
            tool.WaitUntil(() => Written > before);
        }

        tool.Signal("TERM");
        tool.Finish().Expect(130);
    }

    [SkippableFact]
    public void AfterAFullDiskResumingDoesToo()
    {
        Require(OperatingSystem.IsLinux(), "a limit on file sizes");

        // The runtime's own double mapping of code counts against the limit, so it is switched off.
        Tool.Run(
            Root,
            "DOTNET_EnableWriteXorExecute=0 run --agents 10 --runs 5000 --backend cpu --out a",
            "trap '' XFSZ; ulimit -f 20")
            .Expect(1, "runs.csv", "--resume");
        Assert.Equal(20 * 1024, new FileInfo(At("a/runs.csv")).Length);
        Tool.Run(Root, "run --agents 10 --runs 5000 --backend cpu --out a --resume").Expect(0);
        AssertWhole(new Scenario { Agents = 10, Runs = 5000 });
    }

    private void AssertWhole(Scenario scenario)
    {
        using Engine engine = Cpu();
        ResultFolder.Run(engine, scenario, Out("whole"));
        Assert.Equal(Read("whole/runs.csv"), Read("a/runs.csv"));
        Assert.Equal(Names("whole"), Names("a"));
    }
}
