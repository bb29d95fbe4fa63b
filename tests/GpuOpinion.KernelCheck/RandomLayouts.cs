using GpuOpinion.Backends.Gpu;
using GpuOpinion.Models;

namespace GpuOpinion.KernelCheck;

/// <summary>
/// Jobs whose agents and groups nearly fill shared memory, in the layouts that the engine chooses. A healthy device
/// must pass its self-check on each.
/// </summary>
internal static class RandomLayouts
{
    private const int Count = 8;

    public static bool Check()
    {
        var random = new Random(1);
        Scenario uneven = Grouped(10_000, 200, group => 50 + (37 * group % 100));
        Scenario[] jobs = [uneven, .. Enumerable.Range(0, Count).Select(_ => Next(random))];
        return jobs.Count(Passes) == jobs.Length;
    }

    private static Scenario Grouped(int agents, int groups, Func<int, int> share) => new()
    {
        Agents = agents,
        Increments = Increments.Discrete,
        Groups = [.. Enumerable.Range(0, groups).Select(group => new VoterGroup($"g{group}", share(group)))],
    };

    private static Scenario Next(Random random)
    {
        int groups = random.Next(2) == 0 ? random.Next(2, 17) : random.Next(17, 300);
        int agents = random.Next(11_000, 13_000) - (11 * groups);
        Scenario job = Grouped(agents, groups, _ => random.Next(50, 150)) with
        {
            Increments = random.Next(4) == 0 ? Increments.Gaussian : Increments.Discrete,
            Homophily = 0.5,
        };
        bool isBounded = groups <= 16 && random.Next(2) == 0;
        return isBounded ? job with { Confidence = 1.2, Agents = agents - (170 * groups) } : job;
    }

    private static bool Passes(Scenario job)
    {
        // A back end checks each kind of job once, so every job gets its own.
        using var gpu = new GpuBackend([Drivers.Find(Backend.Cuda)[0]]);
        string name = $"{job.Agents} agents in {job.Groups.Count} groups{(job.Confidence is null ? "" : ", bounded")}";
        try
        {
            GpuDevice.Release(gpu.CreateRunners(Planner.Checked(job), job.Runs));
            return Variants.Print(true, $"{name}: the same bits");
        }
        catch (Exception error) when (Drivers.IsFailure(error))
        {
            return Variants.Print(false, $"{name}: {Drivers.Cause(error)}");
        }
    }
}
