using System.Diagnostics;
using GpuOpinion.Networks;
using GpuOpinion.Planning;
using static GpuOpinion.Bench.Comparisons;

namespace GpuOpinion.Bench;

/// <summary>
/// Networks beside their baselines. Both sides read the same file of ties, and neither counts that time.
/// </summary>
/// <param name="built">The folder of the tool and the C baselines, which also takes the files.</param>
/// <param name="python">An interpreter with SciPy.</param>
/// <param name="scripts">The folder of the Python baselines.</param>
internal sealed class NetworkWorkloads(string built, string python, string scripts)
{
    private const string Huge = "scale-free:20";
    private const int HugeAgents = 1_000_000;

    private static readonly Scenario Race = new() { Initial = Placement.Random, Increments = Increments.Discrete };

    private readonly Dictionary<string, Scenario> read = [];

    /// <summary>
    /// SNAP's facebook_combined.txt, unpacked. It is not ours, so without it a graph of its size stands in.
    /// </summary>
    private static string? Facebook => Environment.GetEnvironmentVariable("FACEBOOK");

    public IEnumerable<Pair> Rates =>
    [
        AgainstC(Facebook is null ? "random, 4039 of degree 44" : "`facebook_combined`", Dense, 3200),
        AgainstC("small world, 2000 of degree 10", SmallWorld, 16_000),
        AgainstC("scale-free, 10^6 of degree 20", () => Written(Huge, HugeAgents), 32) with { Rounds = 3 },
        new("Network: the first / SciPy, on one core", () => Rate(On(Dense(), 1600), 1), () => SciPy(Dense())),
        new(
            "Network: the small world / SciPy, on one core",
            () => Rate(On(SmallWorld(), 8000), 1),
            () => SciPy(SmallWorld())),
        new(
            "Network: one run on the scale-free graph, two threads / one",
            () => Rate(On(Written(Huge, HugeAgents), 1), 2),
            () => Rate(On(Written(Huge, HugeAgents), 1), 1),
            Rounds: 3),
    ];

    public IEnumerable<Pair> Times =>
    [
        new(
            "Network: ten times the ties, 2000 agents of degree 400 / 40",
            () => Seconds(On(Written("random:400", 2000), 640)),
            () => Seconds(On(Written("random:40", 2000), 640))),
        new(
            "Network: reading 10^7 ties / 10^6",
            () => Reading(Written(Huge, HugeAgents)),
            () => Reading(Written(Huge, HugeAgents / 10)),
            Rounds: 3),
    ];

    public void PrintMemory(string tool)
    {
        string[] job =
            ["run", "--network-file", Written(Huge, HugeAgents), "--network-direction", "both", "--runs", "32"];
        var child = Child.Run(
            [tool, .. job, "--initial", "random", "--increments", "discrete", "--backend", "cpu"],
            watchMemory: true);
        Console.WriteLine($"\nNetwork: 32 runs on the scale-free file peak at {child.PeakBytes / 1e6:F0} MB, "
            + $"in {child.Seconds:F1} s");
    }

    private static Scenario Read(string path) => Race.With("network-direction", "both").With("network-file", path);

    private static double Reading(string path)
    {
        var clock = Stopwatch.StartNew();
        Read(path);
        return clock.Elapsed.TotalSeconds;
    }

    private static double Leading(string report) => double.Parse(report.Split(' ')[0], null);

    private string Dense() => Facebook ?? Written("random:44", 4039);

    private string SmallWorld() => Written("small-world:10:0.1", 2000);

    private Pair AgainstC(string name, Func<string> path, int runs) => new(
        $"Network: {name} / C",
        () => Rate(On(path(), runs)),
        () => Leading(Child.Run([Path.Combine(built, "network_native"), path(), $"{runs}"]).Error),
        Rounds: 9);

    private double SciPy(string path) =>
        Leading(Child.Run([python, Path.Combine(scripts, "network_scipy.py"), path, "64"]).Out);

    private Scenario On(string path, int runs) =>
        (read.TryGetValue(path, out Scenario? s) ? s : read[path] = Read(path)) with { Runs = runs };

    /// <summary>A generated graph as a list with each tie once.</summary>
    private string Written(string network, int agents)
    {
        string path = Path.Combine(built, $"{network.Replace(':', '-')}-{agents}.txt");
        if (!File.Exists(path))
        {
            Graph graph = new NetworkPlan(Race.With("network", network) with { Agents = agents }).Graph;
            IEnumerable<string> Lines(int agent) =>
                graph.HeardBy(agent).ToArray().Where(other => other < agent).Select(other => $"{other} {agent}");
            File.WriteAllLines(path, Enumerable.Range(0, agents).SelectMany(Lines));
        }

        return path;
    }
}
