using GpuOpinion.Backends.Gpu;

namespace GpuOpinion.KernelCheck;

/// <summary>An ensemble and a design on both devices of the stand-in, against the cpu back end.</summary>
internal static class TwoDevices
{
    private static readonly Scenario Brief =
        new() { Agents = 101, Time = 0.02, TimeNodes = 6, Polls = [0.005], Runs = 24 };

    public static bool Check()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory();
        using var both = new Engine(new EngineOptions { Backend = Backend.Cuda, Devices = [0, 1] });
        using var cpu = new Engine(new EngineOptions { Backend = Backend.Cpu });
        ((GpuBackend)both.Current).Adjust = shape => shape with { Capacity = 3 };
        var design = Design.FromAxes(Brief with { Runs = 4 }, [SweepAxis.Parse("agents=20:400:24")]);
        bool Compare(string name, Action<Engine, Output> run)
        {
            string Runs(Engine engine)
            {
                var output = new Output(Path.Combine(folder.FullName, $"{name}-{engine.Backend}"));
                run(engine, output);
                return File.ReadAllText(Path.Combine(output.Folder, "runs.csv"));
            }

            // The first time includes each device's self-check, whose launches are not the job's.
            string expected = Runs(cpu);
            run(both, new Output(Path.Combine(folder.FullName, name)));
            int[] before = [StubGpu.Launches(0), StubGpu.Launches(1)];
            bool isSame = Runs(both) == expected;
            int[] launches = [.. before.Select((count, device) => StubGpu.Launches(device) - count)];
            string verdict = isSame ? "the bytes of cpu" : "other bytes than cpu";
            bool passed = isSame && launches.Min() > 0;
            return Variants.Print(passed, $"{name}: {verdict}, from {launches[0]} and {launches[1]} launches");
        }

        bool passed = Compare("ensemble", (engine, output) => ResultFolder.Run(engine, Brief, output));
        passed &= Compare("design", (engine, output) => design.Run(engine, output));
        folder.Delete(recursive: true);
        return passed;
    }
}
