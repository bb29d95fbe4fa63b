using GpuOpinion.Backends;
using GpuOpinion.Backends.Gpu;
using GpuOpinion.Backends.Layouts;
using GpuOpinion.Models;
using GpuOpinion.Planning;

namespace GpuOpinion.KernelCheck;

/// <summary>
/// Counts the PTX instructions of a step, in the layouts that the engine chooses, and holds them to budgets.
/// </summary>
internal static class Cost
{
    /// <summary>The warps that each job must keep resident on sm_89. A bound's census takes shared memory.</summary>
    private const int FewestWarps = 20, FewestBoundedWarps = 16;

    private const int WideAgents = 100_000;

    private static readonly Scenario Full = Scenario.Preset("test1-full");

    private static readonly Scenario Grouped =
        Full with { Groups = [.. Enumerable.Range(0, 10).Select(g => new VoterGroup($"g{g}", 1))], Homophily = 0.5 };

    private static readonly Scenario Forecast = Scenario.Preset("election") with
    {
        RealPolls = [new(new(2030, 1, 1), 1000, 0.5, 0.4), new(new(2030, 3, 1), 1000, 0.45, 0.45)],
        VoteDate = new(2030, 4, 1),
    };

    /// <summary>Each with the most instructions per agent-step for Gaussian and for discrete increments.</summary>
    private static readonly (string Name, Scenario Scenario, double Gaussian, double Discrete)[] Budgets =
    [
        ("test1-full", Full, 58, 22.5),
        ("test3-full", Scenario.Preset("test3-full"), 55, 21),
        ("test1", Scenario.Preset("test1"), 105, 63),
        ("test3", Scenario.Preset("test3"), 88, 51),
        ("in 10 groups", Grouped, 156, 96),
        ("bound of 0.3", Full with { Confidence = 0.3 }, 281, 206),
        ("delta 1.5", Full with { Delta = 1.5 }, 94, 59),
        ("one run of 10^5", Full with { Agents = WideAgents }, 53, 20.5),
        ("fluctuating", Full with { Model = Model.Fluctuating }, 114, 86),
        ("forecast", Forecast, 141, 113),
    ];

    private static IEnumerable<Job> Jobs => Budgets.SelectMany(job => new Job[]
    {
        new(job.Name, job.Scenario, job.Gaussian),
        new(job.Name + ", discrete", job.Scenario with { Increments = Increments.Discrete }, job.Discrete),
    });

    public static bool Print(GpuBackend gpu, string? only)
    {
        Console.WriteLine(
            $"{"job",-30}{"threads",8}{"shared bytes",14}{"registers",11}{"warps on sm_89",16}"
            + $"{"passes per access",19}{"PTX instructions per agent-step",33}");
        bool[] verdicts = [.. Jobs.Where(job => only is null || job.Name == only).Select(job => Measure(gpu, job))];
        return verdicts.Length > 0 && verdicts.All(passed => passed);
    }

    private static bool Measure(GpuBackend gpu, Job job)
    {
        gpu.Adjust = shape => job.Scenario.Agents == WideAgents
            ? shape with { Wide = true, Capacity = 1, ThreadGroups = 2, Threads = 256 }
            : shape with { Capacity = 64 };
        Plan plan = Planner.Checked(job.Scenario.IsForecast ? job.Scenario : job.Scenario with { Polls = [1e-12] });
        int runs = plan.SimulatedAgents == 0 ? 64 : 1;
        using IRunner runner = gpu.CreateRunners(plan, job.Scenario.Runs)[0];
        Ptx.PtxCounts counts = StubGpu.Counts;
        runner.Begin(0, runs);
        runner.Advance(0, 1);
        counts.WatchedFrom = StubGpu.LastDynamicBytes - (sizeof(float) * Layout.Of(plan).Compiled.PaddedAgents);
        long conflicts = counts.WatchedConflicts;

        // The difference between a launch of three steps and a launch of one leaves out what a launch itself costs.
        (long issued, long accesses, long passes) = (counts.Issued, counts.SharedAccesses, counts.SharedPasses);
        runner.Advance(1, 2);
        long one = counts.Issued - issued;
        runner.Advance(2, 5);
        long units = plan.SimulatedAgents == 0 ? runs * job.Scenario.Cells : job.Scenario.Agents;
        double perStep = (counts.Issued - issued - 2 * one) / 2.0 / units;
        double perAccess = (counts.SharedPasses - passes) / Math.Max(1.0, counts.SharedAccesses - accesses);
        int registers = Assembler.Assemble(StubGpu.LastPtx, architecture: 89).Registers;
        int warps = ResidentWarps(StubGpu.LastThreads, StubGpu.LastSharedBytes, registers);
        Console.WriteLine(
            $"{job.Name,-30}{StubGpu.LastThreads,8}{StubGpu.LastSharedBytes,14}{registers,11}"
            + $"{warps,16}{perAccess,19:F2}{perStep,33:F1}");
        // Lanes that skip a group's padding fall out of step in the interpreter, which takes that for a conflict.
        bool hasConflicts = counts.WatchedConflicts > conflicts && job.Scenario.Groups.Count == 0;
        int fewestWarps = job.Scenario.Confidence is null ? FewestWarps : FewestBoundedWarps;
        string? fault =
            perStep <= 0 || perStep > job.Budget ? $"its budget is {job.Budget} instructions"
            : hasConflicts ? "a load or store of opinions took more than one pass"
            : warps < fewestWarps ? $"it needs {fewestWarps} resident warps"
            : null;
        Console.Write(fault is null ? "" : $"FAILED {job.Name}: {fault}\n");
        return fault is null;
    }

    /// <summary>
    /// It holds 24 groups or 48 warps. Its 100 KB of shared memory go out in 128 bytes, with 1 KB more a group. Each
    /// quarter of it has 512 registers for a lane, which go out in eights.
    /// </summary>
    private static int ResidentWarps(int threads, int sharedBytes, int registers)
    {
        int warps = threads / 32;
        int byShared = 100 * 1024 / (Kernels.Tiles.RoundUp(sharedBytes, 128) + 1024);
        int byRegisters = 4 * (512 / Kernels.Tiles.RoundUp(registers, 8)) / warps;
        return warps * new[] { byShared, byRegisters, 24, 48 / warps }.Min();
    }

    private sealed record Job(string Name, Scenario Scenario, double Budget);
}
