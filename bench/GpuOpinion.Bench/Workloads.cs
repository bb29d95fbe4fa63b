using static GpuOpinion.Bench.Comparisons;

namespace GpuOpinion.Bench;

/// <summary>What is measured against what.</summary>
/// <param name="built">The folder with the published tool and the compiled C baselines.</param>
/// <param name="python">The interpreter.</param>
/// <param name="scripts">The folder of the Python baselines.</param>
internal sealed class Workloads(string built, string python, string scripts)
{
    private static readonly Scenario Test1 = Scenario.Preset("test1-full");
    private static readonly Scenario Test3 = Scenario.Preset("test3-full") with { Runs = 500 };
    private static readonly Scenario Huge = Test1 with { Agents = 30_000_000, Runs = 1 };
    private static readonly Scenario Hybrid1 = Scenario.Preset("test1") with { Runs = 20_000 };
    private static readonly Scenario Hybrid3 = Scenario.Preset("test3") with { Runs = 2000 };
    private static readonly Scenario Cells = Scenario.Preset("test3-full") with { Model = Model.Fluctuating };

    private static readonly Scenario Bounded = Test1 with { Confidence = 0.5, Alpha = 16, Runs = 600 };
    private static readonly Scenario Nation = Cells with
    {
        Agents = 50_000_000,
        Polls = [0.1, 0.5],
        PollSample = [1000],
        PollError = 0.02,
        News = 0.02,
        InitialLead = 0.02,
        InitialSample = 2000,
    };

    public string Tool => Path.Combine(built, "tool", "gpuopinion");

    /// <summary>The C baseline shares no run among cores, so it gets the huge run's agents as two runs.</summary>
    public IEnumerable<Pair> Rates =>
    [
        new("`test1-full`, discrete / C, discrete", () => Rate(Discrete(Test1)), () => C(Discrete(Test1))),
        new("`test3-full`, discrete / C, discrete", () => Rate(Discrete(Test3)), () => C(Discrete(Test3))),
        new("One run of 3·10⁷, discrete / C, discrete", () => Rate(Discrete(Huge)), () => C(Halved(Discrete(Huge)))),
        new("`test1`, discrete / hybrid C", () => Rate(Discrete(Hybrid1)), () => C(Hybrid1)),
        new("`test3`, discrete / hybrid C", () => Rate(Discrete(Hybrid3)), () => C(Hybrid3)),
        new("`test1-full` / C", () => Rate(Test1), () => C(Test1)),
        new("`test3-full` / C", () => Rate(Test3), () => C(Test3)),
        new("One run of 3·10⁷ / C", () => Rate(Huge), () => C(Halved(Huge)), Rounds: 3),
        Against("`test3`: discrete / Gaussian", Discrete(Hybrid3), Hybrid3),
        new("`test1-full` / NumPy (one core)", () => Rate(Test1), () => Python("numpy"), Rounds: 3),
        new("`test1-full` / Numba", () => Rate(Test1), () => Python("numba"), Rounds: 3),
        Against("`test1-full`: discrete / Gaussian", Discrete(Test1), Test1),
        Against("`test1`: discrete / Gaussian", Discrete(Hybrid1), Hybrid1),
        Against("Fluctuating: discrete / Gaussian", Discrete(Cells), Cells),
        Against("Groups: 10 / none, `test3-full`", Grouped(Test3, 10), Test3),
        Against("Groups: 100 / none", Grouped(Test3, 100), Test3),
        Against("Groups: 10 / none, discrete", Grouped(Discrete(Test3), 10), Discrete(Test3)),
        Against("Groups: 100 / none, discrete", Grouped(Discrete(Test3), 100), Discrete(Test3)),
        new(
            "Confidence: 2000 agents / dense NumPy (one core)",
            () => Rate(Bounded, 1),
            () => Python("dense", 1),
            Rounds: 3),
        new("Confidence: 2000 agents / binning C", () => Rate(Bounded), () => BinningC(Bounded)),
        new("Confidence: the same, discrete", () => Rate(Discrete(Bounded)), () => BinningC(Discrete(Bounded))),
        Against("Scheme: central / upwind, `test1`", Hybrid1 with { Scheme = Scheme.Central }, Hybrid1),
        Against("δ = 2 / δ = 1", Test1 with { Delta = 2 }, Test1),
        Against("δ = 1.5 / δ = 1", Test1 with { Delta = 1.5 }, Test1),
        new("Two threads / one", () => Rate(Discrete(Test1), 2), () => Rate(Discrete(Test1), 1)),
        new("The same on one run of 3·10⁷", () => Rate(Discrete(Huge), 2), () => Rate(Discrete(Huge), 1), Rounds: 3),
    ];

    public IEnumerable<Pair> Times
    {
        get
        {
            Scenario small = Discrete(Test1) with { Runs = 2000 };
            Scenario few = Nation with { Runs = 128, Time = 0.1, TimeNodes = 100, Polls = [0.05] };
            string[] start = [Tool, "run", "--runs", "2"];
            return
            [
                Beside("Ten times the agents / as it was", small with { Agents = 20_000 }, small),
                Beside("Ten times the steps / as it was", small with { TimeNodes = 1991 }, small),
                Beside("Ten times the runs / as it was", small with { Runs = 20_000 }, small),
                Beside("Fluctuating, 5·10⁷ agents / 10⁴", Cells with { Agents = 50_000_000 }, Cells),
                Beside(
                    "Groups: 10 / none with ten times the runs, fluctuating",
                    Grouped(Nation, 10) with { Runs = 1000 },
                    Nation),
                Beside("Groups: 1000 / 100, fluctuating", Grouped(few, 1000), Grouped(few, 100)),
                Beside(
                    "Groups: 1000 / 100, of 100 agents each",
                    Grouped(small with { Agents = 100_000, Runs = 100 }, 1000),
                    Grouped(small with { Agents = 10_000, Runs = 100 }, 100)),
                Beside(
                    "Confidence: ten times the agents / 2000",
                    Bounded with { Agents = 20_000, Runs = 200 },
                    Bounded with { Runs = 200 }),
                Beside("Campaign: a nation / `test3-full`, both fluctuating", Nation, Cells),
                Beside("Campaign: every setting / none, `test3-full`", Campaigned(Test3), Test3),
                Beside("Campaign: the same, discrete", Campaigned(Discrete(Test3)), Discrete(Test3)),
                Designed("Design: 1000 points of 200 runs / one ensemble, `test1`", "--preset test1"),
                Designed("Design: the same, 400 particles, discrete", "--agents 400 --increments discrete"),
                Designed("Design: the same, fluctuating", "--model fluctuating --agents 1e5"),
                Designed("Design: the same, with a lead", "--model fluctuating --agents 1e5 --initial-lead 0.002"),
                Checked("Checks: a lead of 0.01 / no checks", "--initial-lead 0.01"),
                Checked("Checks: the same, discrete", "--initial-lead 0.01 --increments discrete"),
                Checked("Checks: the same, `test1`", "--initial-lead 0.01 --preset test1"),
                Checked("Checks: a long race, discrete", "--initial-lead 0.01 --time 2 --increments discrete"),
                Checked("Checks: `referendum`, step and grid", "--preset referendum"),
                new(
                    "`run --runs 2`, whole process: auto / cpu",
                    () => Child.Run(start).Seconds,
                    () => Child.Run([.. start, "--backend", "cpu"]).Seconds),
                Whole("Whole process: `test1-full`, discrete / C", "test1-full"),
                Whole("Whole process: `test1`, discrete / hybrid C", "test1"),
                new(
                    "Whole process to the self-check's verdict on the stand-in GPU: kernels kept / compiled",
                    () => OnStandIn(cache: built),
                    () => OnStandIn(cache: "none")),
            ];
        }
    }

    private static Scenario Discrete(Scenario scenario) => scenario with { Increments = Increments.Discrete };

    private static Scenario Campaigned(Scenario scenario) => scenario with
    {
        InitialLead = 0.02,
        InitialSample = 2000,
        PollSample = [1000],
        PollOffset = [0.01],
        PollError = 0.02,
        PollResponse = PollResponse.Underdog,
        News = 0.02,
        Campaigns = [new(0.1, 0.3, 0.1), new(0.2, 0.7, -0.05)],
        Record = 21,
    };

    private static Scenario Grouped(Scenario scenario, int groups) => scenario with
    {
        Groups = Settings.EqualGroups(groups),
        Homophily = 0.5,
    };

    private static Scenario Halved(Scenario scenario) => scenario with { Agents = scenario.Agents / 2, Runs = 2 };

    private static Pair Against(string name, Scenario first, Scenario second) =>
        new(name, () => Rate(first), () => Rate(second));

    private static Pair Beside(string name, Scenario first, Scenario second) =>
        new(name, () => Seconds(first), () => Seconds(second));

    private static double Leading(string report) => double.Parse(report.Split(' ')[0], null);

    /// <summary>Whole processes, files and pictures included.</summary>
    private Pair Designed(string name, string options)
    {
        string design = Settings.WriteDesign(built, 1000);
        string[] common = ["--backend", "cpu", .. options.Split(' ')];
        return new(
            name,
            () => Child.Run([Tool, "sweep", "--design", design, "--runs", "200", .. common]).Seconds,
            () => Child.Run([Tool, "run", "--runs", "2e5", .. common]).Seconds,
            Rounds: 3);
    }

    /// <summary>Whole processes of 10⁴ runs.</summary>
    private Pair Checked(string name, string options)
    {
        string[] run = [Tool, "run", "--backend", "cpu", .. options.Split(' ')];
        string[] without = [.. run, "--checks", "none"];
        return new(name, () => Child.Run(run).Seconds, () => Child.Run(without).Seconds, Rounds: 9);
    }

    /// <summary>10⁴ runs each. The tool also writes its folder, and draws.</summary>
    private Pair Whole(string name, string preset) => new(
        name,
        () => Child.Run([Tool, "run", "--preset", preset, "--increments", "discrete"]).Seconds,
        () => Peer(Discrete(Scenario.Preset(preset))).Seconds,
        Rounds: 15);

    /// <summary>That GPU computes nothing, so the job ends with the verdict.</summary>
    private double OnStandIn(string cache) => Child.Run(
        [Tool, "run", "--preset", "test1", "--backend", "cuda"],
        environment: new() { ["LD_LIBRARY_PATH"] = built, ["GPUOPINION_CACHE"] = cache },
        failsWith: "self-check").Seconds;

    /// <summary>The C baseline of a scenario's model. That of the hybrid has only discrete increments.</summary>
    private Child Peer(Scenario s)
    {
        string[] sizes = [$"{s.Agents}", $"{s.Runs}", $"{s.Polls.Count}"];
        return Child.Run(s.Model == Model.Hybrid
            ? [Path.Combine(built, "hybrid_native"), .. sizes]
            : [Path.Combine(built, "particle_native"), .. sizes, $"{s.Increments}".ToLowerInvariant()]);
    }

    private double C(Scenario s) => Leading(Peer(s).Error);

    private double BinningC(Scenario s) => Leading(Child.Run(
        [
            Path.Combine(built, "confidence_native"),
            $"{s.Agents}",
            $"{s.Runs}",
            $"{s.Increments}".ToLowerInvariant(),
        ]).Error);

    private double Python(string kind, int runs = 100) =>
        Leading(Child.Run([python, Path.Combine(scripts, "particle_python.py"), kind, "2000", $"{runs}"]).Out);
}
