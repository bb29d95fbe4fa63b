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
    /// <summary>The warps that each of the paper's jobs must keep resident on sm_89.</summary>
    private const int FewestWarps = 20;

    private static readonly Scenario Full = Scenario.Preset("test1-full");

    /// <summary>
    /// The paper's jobs, with the most instructions per agent-step for Gaussian and for discrete increments.
    /// </summary>
    private static readonly (string Preset, double Gaussian, double Discrete)[] Budgets =
        [("test1-full", 61, 28), ("test3-full", 55, 26), ("test1", 135, 80), ("test3", 102, 60)];

    private static readonly Scenario Grouped =
        Full with { Groups = [.. Enumerable.Range(0, 10).Select(g => new VoterGroup($"g{g}", 1))], Homophily = 0.5 };

    private static IEnumerable<Job> Jobs =>
    [
        .. Budgets.Select(job => new Job(job.Preset, Scenario.Preset(job.Preset), job.Gaussian)),
        .. Budgets.Select(
            job => new Job(job.Preset + ", discrete", Discrete(Scenario.Preset(job.Preset)), job.Discrete)),
        new("in 10 groups", Grouped),
        new("in 10 groups, discrete", Discrete(Grouped)),
        new("bound 0.3", Full with { Confidence = 0.3 }),
        new("bound 0.3, discrete", Discrete(Full with { Confidence = 0.3 })),
        new("test1-full, delta 1.5", Full with { Delta = 1.5 }),
        new("one run of 10^5 agents, wide", Full with { Agents = 100_000 }, Wide: true),
        new("the same, discrete", Discrete(Full with { Agents = 100_000 }), Wide: true),
        new("fluctuating, per cell", Full with { Model = Model.Fluctuating }, Budget: 106),
        new("fluctuating, discrete", Discrete(Full with { Model = Model.Fluctuating }), Budget: 78),
    ];

    public static bool Print(GpuBackend gpu, string? only)
    {
        Console.WriteLine(
            $"{"job",-30}{"threads",8}{"shared bytes",14}{"warps on sm_89",16}{"passes per access",19}"
            + $"{"PTX instructions per agent-step",33}");
        bool[] verdicts = [.. Jobs.Where(job => only is null || job.Name == only).Select(job => Measure(gpu, job))];
        return verdicts.Length > 0 && verdicts.All(passed => passed);
    }

    private static Scenario Discrete(Scenario scenario) => scenario with { Increments = Increments.Discrete };

    private static bool Measure(GpuBackend gpu, Job job)
    {
        gpu.Adjust = shape => job.Wide
            ? shape with { Wide = true, Capacity = 1, ThreadGroups = 2, Threads = 256 }
            : shape with { Capacity = 64 };
        Plan plan = Planner.Checked(job.Scenario with { Polls = [1e-12] });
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
        int warps = ResidentWarps(StubGpu.LastThreads, StubGpu.LastSharedBytes);
        Console.WriteLine(
            $"{job.Name,-30}{StubGpu.LastThreads,8}{StubGpu.LastSharedBytes,14}"
            + $"{warps,16}{perAccess,19:F2}{perStep,33:F1}");
        // Lanes that skip a group's padding fall out of step in the interpreter, which takes that for a conflict.
        bool hasConflicts = counts.WatchedConflicts > conflicts && job.Scenario.Groups.Count == 0;
        string? fault =
            perStep <= 0 || perStep > job.Budget ? $"its budget is {job.Budget} instructions"
            : hasConflicts ? "a load or store of opinions took more than one pass"
            : job.Budget is not null && warps < FewestWarps ? $"it needs {FewestWarps} resident warps"
            : null;
        Console.Write(fault is null ? "" : $"FAILED {job.Name}: {fault}\n");
        return fault is null;
    }

    /// <summary>
    /// It has 100 KB of shared memory, given out in 128 bytes with 1 KB more a group, for 24 groups or 48 warps.
    /// </summary>
    private static int ResidentWarps(int threads, int sharedBytes)
    {
        int warps = threads / 32;
        int groups = 100 * 1024 / (Kernels.Tiles.RoundUp(sharedBytes, 128) + 1024);
        return warps * Math.Min(groups, Math.Min(24, 48 / warps));
    }

    private sealed record Job(string Name, Scenario Scenario, double? Budget = null, bool Wide = false);
}
