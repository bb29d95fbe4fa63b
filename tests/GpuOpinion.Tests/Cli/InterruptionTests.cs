namespace GpuOpinion.Tests;

public class InterruptionTests : Scratch
{
    private static readonly Scenario Job = Scenario.Preset("test3") with { Runs = 3000 };

    /// <summary>The uninterrupted job, which all the signals share.</summary>
    private static readonly Lazy<double[]> Expected = new(() => Outcomes(Simulate(Job)));

    [SkippableTheory]
    [InlineData("INT", 130)]
    [InlineData("TERM", 130)]
    [InlineData("HUP", 130)]
    [InlineData("USR1", 130)]
    [InlineData("KILL", 137)]
    public void AfterASignalResumingGivesTheBytesOfAnUninterruptedJob(string signal, int code)
    {
        Require(OperatingSystem.IsLinux(), "Linux signals");

        // A shell that starts the tests in the background makes its children ignore SIGINT, so the default is restored.
        using (
            var tool = new Tool(
                Root,
                "run --preset test3 --runs 3000 --backend cpu --threads 1 --out a",
                "exec env --default-signal=INT,HUP \"$@\""))
        {
            tool.WaitUntil(() => File.Exists(At("a/runs.csv")) && new FileInfo(At("a/runs.csv")).Length > 100);
            tool.Signal("STOP");
            using Engine rival = Cpu();
            AssertRefused(() => ResultFolder.Run(rival, Job, Out("a", OutputMode.Overwrite)), "another process");
            tool.Signal(signal, "CONT");
            tool.Finish().Expect(code, signal == "KILL" ? "" : "--out a --resume");
        }

        Assert.DoesNotContain("summary.json", Names("a"));
        Tool.Run(Root, "compare a a").Expect(2, "unfinished");
        Tool.Run(Root, "run --out a --resume --backend cpu").Expect(0);
        Assert.Equal(Expected.Value, Outcomes(ResultFolder.Read(At("a"))));
        Assert.Equal(
            ["histogram.csv", "histogram.png", "histogram.svg", "runs.csv", "scenario.toml", "summary.json"],
            Names("a"));
    }

    [SkippableFact]
    public void UnderNohupAHangUpIsIgnored()
    {
        Require(OperatingSystem.IsLinux(), "Linux signals");
        using var tool =
            new Tool(Root, "run --preset test3 --runs 1500 --backend cpu --threads 1 --out a", "trap '' HUP");
        tool.WaitUntil(() => File.Exists(At("a/unfinished.json")));
        tool.Signal("HUP");
        tool.Finish().Expect(0);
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
