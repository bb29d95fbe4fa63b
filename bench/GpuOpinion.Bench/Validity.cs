namespace GpuOpinion.Bench;

/// <summary>
/// The fluctuating model against the particle model, toward each edge of its range, and against double precision.
/// </summary>
internal static class Validity
{
    /// <summary>The agent-steps that a case's particle ensemble may take, which sets its number of runs.</summary>
    private const double Budget = 4e10;

    private static readonly (string Name, string Settings)[] Cases =
    [
        ("The defaults", "agents=2000"),
        ("Small N: 25 agents a cell", "agents=1000"),
        ("5 agents a cell", "agents=1000 cells=200"),
        ("2 agents a cell", "agents=1000 cells=500"),
        ("Narrow start, ±0.01", "bins=-0.01:0.01:1"),
        ("Two narrow camps at ±0.5", "bins=-0.52:-0.5:1/0.5:0.52:1"),
        ("Two narrow camps at ±0.9", "bins=-0.92:-0.9:1/0.9:0.92:1"),
        ("μ = 0.05", "mu=0.05"),
        ("μ = 0.02", "mu=0.02"),
        ("μ = 0.005", "mu=0.005"),
        ("μ = 0.005, 160 cells", "mu=0.005 cells=160"),
        ("α = 30", "alpha=30"),
        ("α = 30, 160 cells", "alpha=30 cells=160"),
        ("δ = 0.2", "delta=0.2"),
        ("T = 2", "time=2 time-nodes=2000"),
        ("T = 2, no poll", "time=2 time-nodes=2000 polls=none"),
        ("T = 5", "time=5 time-nodes=5000"),
        ("p = 2", "poll-strength=2"),
        ("p = 20", "poll-strength=20"),
        ("p = 2, impulse", "poll-strength=2 poll-shape=impulse"),
        ("Start 52:48, N = 10⁵", "bins=-1:0:52/0:1:48 agents=1e5"),
        ("Start 70:30, N = 10⁶", "bins=-1:0:70/0:1:30 agents=1e6"),
        ("The same, 160 cells", "bins=-1:0:70/0:1:30 agents=1e6 cells=160"),
        ("The same, 160 cells, M = 800", "bins=-1:0:70/0:1:30 agents=1e6 cells=160 time-nodes=800"),
    ];

    public static void Print()
    {
        Console.WriteLine(
            "| Case | Particle runs | W₁ / noise floor | W₁ / spread | Spread, "
                + "ours / particle | Warned |\n|---|---|---|---|---|---|");
        foreach ((int index, (string name, string settings)) in Cases.Index())
        {
            bool warned = false;
            using var engine = new Engine(new EngineOptions { Backend = Backend.Cpu, Warn = _ => warned = true });
            Scenario s = settings.Applied() with { Seed = (ulong)index };
            Ensemble ours = engine.Run(s with { Model = Model.Fluctuating });
            Ensemble truth = engine.Run(s with { Runs = (int)Math.Min(Budget / s.Agents / s.TimeNodes, s.Runs) });
            (var gap, double spread) = (Comparison.Of(truth.Votes, ours.Votes), truth.Summary.Spread);
            Console.WriteLine(
                $"| {name} | {truth.Votes.Count} | {gap.W1 / gap.NoiseFloor:F1} | {gap.W1 / spread:F2} | "
                    + $"{ours.Summary.Spread / spread:F2} | {(warned ? "yes" : "")} |");
        }

        const string measure = "Root mean square of cpu − reference, over the spread";
        Console.WriteLine($"\n| Rounding at N = 10¹⁰ | {measure} |\n|---|---|");
        using Engine cpu = new(new EngineOptions { Backend = Backend.Cpu });
        using Engine reference = new(new EngineOptions { Backend = Backend.Reference });
        foreach (string settings in
            (string[])
            [
                "polls=0.1",
                "polls=none",
                "time=0.8 time-nodes=800 polls=0.1,0.5",
                "bins=-1:0:70/0:1:30",
                "bins=-1:0:70/0:1:30 cells=160",
                "bins=-1:0:70/0:1:30 time-nodes=20000",
            ])
        {
            Scenario s = settings.Applied() with { Model = Model.Fluctuating, Agents = 10_000_000_000, Runs = 100 };
            Ensemble exact = reference.Run(s);
            double meanSquare = cpu.Run(s).Votes.Zip(exact.Votes, (a, b) => (a - b) * (a - b)).Average();
            Console.WriteLine($"| `{settings}` | {Math.Sqrt(meanSquare) / exact.Summary.Spread:F3} |");
        }
    }
}
