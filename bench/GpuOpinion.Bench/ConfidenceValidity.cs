using MathNet.Numerics.Statistics;

namespace GpuOpinion.Bench;

/// <summary>With a confidence bound: the bins against exact windows, and the cells against the agents.</summary>
internal static class ConfidenceValidity
{
    private const string Undamped = "damping=none polls=none initial=random alpha=1 increments=discrete ";

    private static readonly (string Name, string Settings)[] BinCases =
    [
        ("ε = 0.5, α = 30, a poll", "agents=300 confidence=0.5 alpha=30 time-nodes=101 initial-lead=0.05"),
        ("ε = 0.4, μ = 0.002, T = 30", Undamped + "agents=300 confidence=0.4 mu=0.002 time=30 time-nodes=151"),
        (
            "ε = 0.3, μ = 0.003, T = 10, `neighbours`",
            Undamped + "agents=300 confidence=0.3 confidence-weight=neighbours mu=0.003 time=10 time-nodes=101"),
        ("ε = 0.1, μ = 10⁻⁴, T = 60", Undamped + "agents=300 confidence=0.1 mu=1e-4 time=60 time-nodes=101"),
        (
            "ε = 0.3, μ = 0, `neighbours`",
            Undamped + "agents=300 confidence=0.3 confidence-weight=neighbours mu=0 time=30 time-nodes=31"),
        (
            "ε = 0.26 in 16 groups: 16 bins",
            Undamped + "agents=320 groups=16 homophily=0.3 confidence=0.26 mu=1.2e-3 time=30 time-nodes=41"),
        (
            "ε = 0.13 in 16 groups: 8 bins, with a warning",
            Undamped + "agents=320 groups=16 homophily=0.3 confidence=0.13 mu=3e-4 time=30 time-nodes=41"),
    ];

    private static readonly (string Name, string Settings)[] CellCases =
    [
        ("The defaults, ε = 0.5", "confidence=0.5"),
        ("The defaults, ε = 0.2", "confidence=0.2"),
        ("The defaults, ε = 0.1", "confidence=0.1"),
        ("ε = 0.5, α = 30", "confidence=0.5 alpha=30"),
        ("Undamped, ε = 0.4, μ = 0.02, T = 20", Undamped + "confidence=0.4 mu=0.02 time=20 time-nodes=401"),
        ("The same, μ = 0.01", Undamped + "confidence=0.4 mu=0.01 time=20 time-nodes=401"),
        ("The same, μ = 0.005", Undamped + "confidence=0.4 mu=0.005 time=20 time-nodes=401"),
        ("The same, μ = 0.002", Undamped + "confidence=0.4 mu=0.002 time=20 time-nodes=401"),
        ("The same, 80 cells", Undamped + "confidence=0.4 mu=0.002 time=20 time-nodes=401 cells=80"),
        ("The same, μ = 0.0005", Undamped + "confidence=0.4 mu=0.0005 time=20 time-nodes=401 cells=80"),
    ];

    public static void Print()
    {
        PrintBins();
        PrintCells();
    }

    /// <summary>Both back ends take the same noise, so their difference is far sharper than either.</summary>
    private static void PrintBins()
    {
        Console.WriteLine(
            "| Error of the mean, over the standard error of 10⁴ runs | Vote | Its size | Agreement "
                + "|\n|---|---|---|---|");
        using Engine cpu = new(new EngineOptions { Backend = Backend.Cpu });
        using Engine reference = new(new EngineOptions { Backend = Backend.Reference });
        foreach ((string name, string settings) in BinCases)
        {
            Scenario s = settings.Applied() with { Runs = 2000 };
            (Ensemble binned, Ensemble exact) = (cpu.Run(s), reference.Run(s));
            string Error(Func<Ensemble, IEnumerable<double>> outcome)
            {
                var errors = new RunningStatistics(outcome(binned).Zip(outcome(exact), (a, b) => a - b));
                double unit = outcome(exact).StandardDeviation() / 100;
                return $"{errors.Mean / unit:F2} ± {errors.StandardDeviation / Math.Sqrt(s.Runs) / unit:F2}";
            }

            Console.WriteLine(
                $"| {name} | {Error(e => e.Votes)} | {Error(e => e.Votes.Select(Math.Abs))} | "
                    + $"{Error(e => e.Agreement)} |");
        }
    }

    private static void PrintCells()
    {
        Console.WriteLine(
            "\n| Case | W₁ / noise floor | Spread, ours / particle | Agreement, ours − particle | Its spread | Warned |"
                + "\n|---|---|---|---|---|---|");
        foreach ((string name, string settings) in CellCases)
        {
            bool warned = false;
            using var engine = new Engine(new EngineOptions { Backend = Backend.Cpu, Warn = _ => warned = true });
            Scenario s = settings.Applied() with { Runs = 2000 };
            Ensemble cells = engine.Run(s with { Model = Model.Fluctuating });
            string verdict = warned ? "yes" : "";
            Ensemble truth = engine.Run(s);
            var gap = Comparison.Of(truth.Votes, cells.Votes);
            Console.WriteLine($"| {name} | {gap.W1 / gap.NoiseFloor:F1} | "
                + $"{cells.Summary.Spread / truth.Summary.Spread:F2} | "
                + $"{cells.Agreement.Average() - truth.Agreement.Average():F4} | "
                + $"{truth.Agreement.StandardDeviation():F4} | {verdict} |");
        }
    }
}
