using GpuOpinion.Backends;
using GpuOpinion.Backends.Gpu;
using GpuOpinion.Models;
using GpuOpinion.Networks;

namespace GpuOpinion.KernelCheck;

/// <summary>Counts what a tie and an agent cost a warp of runs in a step, and what a hub does to its launch.</summary>
internal static class NetworkCost
{
    private const int Agents = 256, Runs = 32;

    /// <summary>
    /// The budgets. A warp's opinions of one agent are four sectors, and the tie itself is in a fifth.
    /// </summary>
    private const double MostForTie = 15, MostForAgent = 152, MostSectorsForTie = 5.1;

    private static readonly Scenario Race = new() { Agents = Agents, Increments = Increments.Discrete, Polls = [] };

    public static bool Print(GpuBackend gpu)
    {
        gpu.Adjust = shape => shape;
        Step sparse = Measure(gpu, Race.With("network", "small-world:8:0"));
        Step dense = Measure(gpu, Race.With("network", "small-world:64:0"));
        const double moreTies = (64 - 8) * Agents;
        double forTie = (dense.Instructions - sparse.Instructions) / moreTies;
        double sectors = (dense.Sectors - sparse.Sectors) / moreTies;
        double forAgent = (sparse.Instructions / Agents) - (8 * forTie);
        bool passed = Variants.Print(
            forTie is > 0 and <= MostForTie && forAgent <= MostForAgent && sectors is >= 4 and <= MostSectorsForTie,
            $"network: {forTie:F1} instructions and {sectors:F2} sectors for a tie, "
            + $"{forAgent:F0} instructions for an agent");

        // This one also passes the self-check, on the ties among its first agents.
        const int heard = 16_384;
        var star = Graph.Of(heard, new int[heard], [.. Enumerable.Range(0, heard)], null);
        gpu.ChecksItself = true;
        Step hub = Measure(gpu, Race with { Agents = heard, Ties = new FileNetwork(star, []) }, runs: 1);
        gpu.ChecksItself = false;
        return passed & Variants.Print(
            hub.Longest <= dense.Longest,
            $"network: beside a hub of {heard} ties a thread has up to {hub.Longest} instructions, "
            + $"and at degree 64 {dense.Longest}");
    }

    private static Step Measure(GpuBackend gpu, Scenario scenario, int runs = Runs)
    {
        using IRunner runner = gpu.CreateRunners(Planner.Checked(scenario), runs)[0];
        runner.Begin(0, runs);
        runner.Advance(0, 0);
        Ptx.PtxCounts counts = StubGpu.Counts;
        (long issued, long sectors) = (counts.Issued, counts.Sectors);
        (counts.Longest, counts.CountsSectors) = (0, true);
        runner.Advance(1, 2);
        counts.CountsSectors = false;
        return new((counts.Issued - issued) / (double)Runs, counts.Sectors - sectors, counts.Longest);
    }

    private sealed record Step(double Instructions, long Sectors, long Longest);
}
