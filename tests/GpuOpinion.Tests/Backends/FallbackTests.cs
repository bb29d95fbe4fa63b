using GpuOpinion.Backends.Gpu;

namespace GpuOpinion.Tests;

public class FallbackTests : Scratch
{
    [Theory]
    [InlineData(Backend.Auto)]
    [InlineData(Backend.Emulator)]
    public void AGpuThatFailsMidwayLosesNoFinishedRun(Backend asked)
    {
        var warnings = new List<string>();
        var gpu =
            new GpuBackend([Drivers.Find(Backend.Emulator)[0]]) { Adjust = shape => shape with { Capacity = 4 } };
        using var engine = new Engine(
            new Tripwire(gpu, (run, step) => _ = run < 8 ? run : throw new InvalidOperationException("device lost")),
            new EngineOptions { Backend = asked, Warn = warnings.Add });
        if (asked == Backend.Auto)
        {
            Assert.Equal("emulator + cpu", ResultFolder.Run(engine, Tiny, Out("a")).Backend);
            Assert.Contains("device lost. Using the cpu", Assert.Single(warnings), StringComparison.Ordinal);
        }
        else
        {
            Assert.Throws<BackendException>(() => ResultFolder.Run(engine, Tiny, Out("a")));
            Assert.Equal(1 + 8, File.ReadAllLines(At("a/runs.csv")).Length);
            using Engine cpu = Cpu();
            ResultFolder.Run(cpu, Tiny, Out("a", OutputMode.Resume));
        }

        Assert.Equal(Outcomes(Simulate(Tiny)), Outcomes(ResultFolder.Read(At("a"))));
    }
}
