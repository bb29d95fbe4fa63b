using GpuOpinion.Backends;
using GpuOpinion.Backends.Gpu;
using GpuOpinion.Models;

namespace GpuOpinion.KernelCheck;

/// <summary>
/// Counts the PTX instructions of a step, in the layouts that the engine chooses for the paper's scenarios.
/// </summary>
internal static class Cost
{
    public static bool Print(GpuBackend gpu)
    {
        Scenario full = Scenario.Preset("test1-full");
        (string Name, Scenario Scenario, bool Wide)[] jobs =
        [
            ("test1-full", full, false),
            ("test3-full", Scenario.Preset("test3-full"), false),
            ("test1", Scenario.Preset("test1"), false),
            ("test3", Scenario.Preset("test3"), false),
            ("test1-full, delta 1.5", full with { Delta = 1.5 }, false),
            ("one run of 10^5 agents, wide", full with { Agents = 100_000 }, true),
            ("fluctuating, per cell", full with { Model = Model.Fluctuating }, false),
        ];
        Console.WriteLine($"{"job",-30}{"threads",8}{"shared bytes",14}{"PTX instructions per agent-step",33}");
        bool counted = true;
        foreach ((string name, Scenario scenario, bool wide) in jobs)
        {
            gpu.Adjust = layout => wide
                ? layout with { Wide = true, Capacity = 1, ThreadGroups = 2, Threads = 256 }
                : layout with { Capacity = 64 };
            bool fluctuating = scenario.Model == Model.Fluctuating;
            int runs = fluctuating ? 64 : 1;
            using IRunner runner =
                gpu.CreateRunners(Planner.Checked(scenario with { Polls = [1e-12] }), scenario.Runs)[0];
            runner.Begin(0, runs);
            runner.Advance(0, 1);

            // The difference between a launch of three steps and a launch of one leaves out what a launch itself costs.
            long before = StubGpu.Issued;
            runner.Advance(1, 2);
            long one = StubGpu.Issued - before;
            runner.Advance(2, 5);
            double perStep =
                (StubGpu.Issued - before - (2 * one)) / 2.0 / (fluctuating ? runs * scenario.Cells : scenario.Agents);
            counted &= perStep > 0;
            Console.WriteLine($"{name,-30}{StubGpu.LastThreads,8}{StubGpu.LastSharedBytes,14}{perStep,33:F1}");
        }

        return counted;
    }
}
