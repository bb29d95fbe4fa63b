using System.Diagnostics;
using MathNet.Numerics.Statistics;

namespace GpuOpinion.Bench;

/// <summary>
/// The cpu back end against the baselines and against itself. A shared machine's speed drifts, so each ratio is the
/// median over rounds in which its two sides run back to back.
/// </summary>
internal sealed class Comparisons(string tool, string baseline, string[] python)
{
    private const int Rounds = 5;

    private static readonly Scenario Test1 = Scenario.Preset("test1-full") with { Runs = 5000 };
    private static readonly Scenario Test3 = Scenario.Preset("test3-full") with { Runs = 300 };

    public void Print()
    {
        using (var engine = new Engine(new EngineOptions { Backend = Backend.Cpu }))
        {
            Console.WriteLine(
                $"cpu back end: {engine.Device}\n\n| Agent-steps a second | Ours | Other | Ratio | Range "
                    + "|\n|---|---|---|---|---|");
        }

        Row("`test1-full` / C", () => Ours(Test1), () => C(2000, 2000, 1));
        Row("`test3-full` / C", () => Ours(Test3), () => C(10_000, 100, 2));
        Row("`test1` / C with 400 agents", () => Ours(Scenario.Preset("test1")), () => C(400, 10_000, 1));
        Row(
            "`test3` / C with 1000 agents",
            () => Ours(Scenario.Preset("test3") with { Runs = 2000 }),
            () => C(1000, 1000, 2));
        Row(
            "One run of 3·10⁷ / C on two of 10⁷",
            () => Ours(Test1 with { Agents = 30_000_000, Runs = 1 }),
            () => C(10_000_000, 2, 1));
        Row("`test1-full` / NumPy (one core)", () => Ours(Test1), () => Python("numpy"));
        Row("`test1-full` / Numba", () => Ours(Test1), () => Python("numba"));
        Row("δ = 2 / δ = 1", () => Ours(Test1 with { Delta = 2 }), () => Ours(Test1));
        Row("δ = 1.5 / δ = 1", () => Ours(Test1 with { Delta = 1.5 }), () => Ours(Test1));
        Row("Two threads / one", () => Ours(Test1, 2), () => Ours(Test1, 1));
        Row(
            "Two threads / one, on one run of 10⁷",
            () => Ours(Test1 with { Agents = 10_000_000, Runs = 1 }, 2),
            () => Ours(Test1 with { Agents = 10_000_000, Runs = 1 }, 1));

        Console.WriteLine("\n| Seconds | First | Second | Ratio | Range |\n|---|---|---|---|---|");
        Scenario small = Test1 with { Runs = 2000 };
        Scenario full = Scenario.Preset("test3-full");
        Scenario fluctuating = full with { Model = Model.Fluctuating };
        Row("Ten times the agents / as it was", () => Seconds(small with { Agents = 20_000 }), () => Seconds(small));
        Row("Ten times the steps / as it was", () => Seconds(small with { TimeNodes = 1991 }), () => Seconds(small));
        Row("Ten times the runs / as it was", () => Seconds(small with { Runs = 20_000 }), () => Seconds(small));
        Row("`test3-full` / fluctuating, 10⁴ runs each", () => Seconds(full), () => Seconds(fluctuating), rounds: 3);
        Row(
            "Fluctuating, 5·10⁷ agents / 10⁴",
            () => Seconds(fluctuating with { Agents = 50_000_000 }),
            () => Seconds(fluctuating));
        Row(
            "`run --runs 2`, whole process: auto / cpu",
            () => Child.Run([tool, "run", "--runs", "2"]).Seconds,
            () => Child.Run([tool, "run", "--runs", "2", "--backend", "cpu"]).Seconds);
    }

    public static double Ours(Scenario scenario, int? threads = null) =>
        (double)scenario.Agents * scenario.Runs * (scenario.TimeNodes - 1) / Seconds(scenario, threads);

    private static double Seconds(Scenario scenario, int? threads = null)
    {
        using var engine = new Engine(new EngineOptions { Backend = Backend.Cpu, Threads = threads });

        // Compiles the loops, as the C baseline's compiler has.
        engine.Run(scenario with { Agents = 1000, Runs = 1 });
        var clock = Stopwatch.StartNew();
        engine.Run(scenario);
        return clock.Elapsed.TotalSeconds;
    }

    private static double Rate(string report) => double.Parse(report.Split(' ')[0], null);

    private static void Row(string name, Func<double> first, Func<double> second, int rounds = Rounds)
    {
        (double First, double Second)[] pairs = [.. Enumerable.Range(0, rounds).Select(_ => (first(), second()))];
        double[] ratios = [.. pairs.Select(pair => pair.First / pair.Second)];
        static string Show(double value) => value > 1e4 ? $"{value:0.0e0}" : $"{value:G3}";
        Console.WriteLine(
            $"| {name} | {Show(pairs.Select(pair => pair.First).Median())} | "
                + $"{Show(pairs.Select(pair => pair.Second).Median())} | {ratios.Median():G3} | "
                + $"{ratios.Min():G3}–{ratios.Max():G3} |");
    }

    private double C(int agents, int runs, int polls) =>
        Rate(Child.Run([baseline, $"{agents}", $"{runs}", $"{polls}", "even"]).Error);

    private double Python(string kind) => Rate(Child.Run([.. python, kind, "2000", "150"]).Out);
}
