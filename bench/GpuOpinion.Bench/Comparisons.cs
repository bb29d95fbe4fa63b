using System.Diagnostics;
using MathNet.Numerics.Statistics;

namespace GpuOpinion.Bench;

/// <summary>One line of a table: two measurements, whose ratio is the figure.</summary>
internal sealed record Pair(string Name, Func<double> First, Func<double> Second, int Rounds = 5);

/// <summary>
/// The cpu back end against the baselines and against itself. A shared machine's speed drifts, so each ratio is the
/// median over rounds in which its two sides run back to back.
/// </summary>
internal static class Comparisons
{
    /// <summary>Prints the pairs whose names hold some text.</summary>
    public static void Print(string unit, IEnumerable<Pair> pairs, string only)
    {
        static string Show(double value) => value > 1e4 ? $"{value:0.0e0}" : $"{value:G3}";
        Console.WriteLine($"\n| {unit} | First | Second | Ratio | Range |\n|---|---|---|---|---|");
        foreach (Pair pair in pairs.Where(pair => pair.Name.Contains(only, StringComparison.Ordinal)))
        {
            (double First, double Second)[] rounds =
                [.. Enumerable.Range(0, pair.Rounds).Select(_ => (pair.First(), pair.Second()))];
            double[] ratios = [.. rounds.Select(round => round.First / round.Second)];
            string first = Show(rounds.Select(round => round.First).Median());
            string second = Show(rounds.Select(round => round.Second).Median());
            string range = $"{ratios.Min():G3}–{ratios.Max():G3}";
            Console.WriteLine($"| {pair.Name} | {first} | {second} | {ratios.Median():G3} | {range} |");
        }
    }

    /// <summary>Agent-steps a second.</summary>
    public static double Rate(Scenario scenario, int? threads = null) =>
        (double)scenario.Agents * scenario.Runs * (scenario.TimeNodes - 1) / Seconds(scenario, threads);

    public static double Seconds(Scenario scenario, int? threads = null)
    {
        using var engine = new Engine(new() { Backend = Backend.Cpu, Threads = threads, Checks = Checks.None });

        // Compiles the loops, as the C baseline's compiler has.
        engine.Run(scenario.HasNetwork
            ? scenario with { Time = 0.002, TimeNodes = 3, Polls = [0.001], Runs = 1 }
            : scenario with { Agents = Math.Min(scenario.Agents, 100_000), Runs = 1 });
        var clock = Stopwatch.StartNew();
        engine.Run(scenario);
        return clock.Elapsed.TotalSeconds;
    }
}
