using System.Text.Json.Nodes;

namespace GpuOpinion.Tests;

public class CommandTests : Scratch
{
    private static readonly string[] WiderScenarios =
    [
        "increments=discrete agents=1301",
        "increments=discrete model=hybrid theta=0.3 agents=331",
        "increments=discrete model=fluctuating agents=1e5",
        Campaigned + " model=hybrid theta=0.3",
        "groups-file=g.csv increments=discrete agents=1301",
        "groups-file=g.csv confidence=0.3 damping=none",
        "groups-file=g.csv model=fluctuating agents=1e5 confidence=0.5",
        Campaigned + " model=fluctuating agents=1e5",
        "increments=discrete agents=4301",
    ];

    [Fact]
    public void RunPrintsTheChanceAndSaysWhatItChose()
    {
        Outcome outcome = Run("run --preset test1 --runs 200").Expect(0, "backend: ");
        Assert.All(
            ["Chance that yes wins: ", "95% interval", "spread", "█"],
            text => Assert.Contains(text, outcome.Out, StringComparison.Ordinal));
        Assert.Equal(
            Scenario.Preset("test1") with { Runs = 200 },
            ResultFolder.Read(At("results/" + Assert.Single(Names("results")))).Scenario);
    }

    [Fact]
    public void LaterSettingsWinAndInheritedOnesMayGoUnused()
    {
        Write("s.toml", "agents = 50\nalpha = 3\ncells = 20\n");
        const string options = "--preset test3 --model particle --alpha 4 --runs 3";
        JsonNode json = Run($"run s.toml {options} --backend cpu --out a --json").Json;
        Assert.Equal(
            Scenario.Preset("test3-full") with { Agents = 50, Alpha = 4, Runs = 3 },
            ResultFolder.Read(At("a")).Scenario);
        Assert.Equal((1, "cpu", 3), ((int)json["format"], (string)json["backend"], (int)json["runs"]));
    }

    [Theory]
    [InlineData("", "a command is needed")]
    [InlineData("rnu", "Did you mean 'run'?")]
    [InlineData("run --alhpa 3", "Did you mean '--alpha'?")]
    [InlineData("run --alpha -1", "alpha: '-1' is not allowed; it takes a number from 0")]
    [InlineData("run --alpha", "--alpha")]
    [InlineData("run --theta 0.2", "the particle model does not use it")]
    [InlineData("run --preset tset1", "Did you mean 'test1'?")]
    [InlineData("run --backend gpu", "backend:")]
    [InlineData("run --threads 0", "threads:")]
    [InlineData("run --shard 2", "shard:")]
    [InlineData("run --resume", "--out")]
    [InlineData("run --out --resume", "out: its value is missing")]
    [InlineData("sweep --vary --json", "vary: its value is missing")]
    [InlineData("run --initial-column q", "initial-file")]
    [InlineData("compare a b --unit percent", "margin or share")]
    [InlineData("compare a b --column x --column y --column z", "3 times")]
    [InlineData("run absent\u001b[2J.toml", "absent?[2J.toml: there is no such file")]
    [
        InlineData(
            "SLURM_MEM_PER_NODE=1000 run --agents 1e9 --backend cpu",
            "needs 4.15 GB of memory, and this process has 1.05 GB"),
    ]
    [InlineData("compare a", "compare")]
    [InlineData("calibrate --reference a --theta 0.2", "theta:")]
    [InlineData("merge absent", "no such folder")]
    public void BadInputExitsWithTwoAndWritesNothing(string line, string cause)
    {
        Assert.Empty(Run(line).Expect(2, cause).Out);
        Assert.Empty(Names(""));
    }

    [Fact]
    public void HelpListsEverySetting()
    {
        string help = Run("run --help").Expect(0).Out;
        Assert.All(
            GpuOpinion.Scenarios.Parameters.All,
            parameter => Assert.Contains("--" + parameter.Name, help, StringComparison.Ordinal));
        string version = Run("--version").Expect(0).Out;
        Assert.StartsWith(GpuOpinion.Results.Json.ToolVersion, version, StringComparison.Ordinal);
    }

    [Fact]
    public void TheStudiesPrintTheirKeys()
    {
        Run("run --model fluctuating --agents 2000 --runs 300 --out ref --backend cpu").Expect(0);
        JsonNode compared = Run("compare ref ref/runs.csv --json").Json;
        Assert.Equal(
            (0, 0, true),
            ((double)compared["w1"], (double)compared["w1_interval"][0], (double)compared["noise_floor"] > 0));
        Outcome calibrated = Run(
            "calibrate --preset test1 --agents 40,400 --runs 300 --mu 0.45 --reference ref --tolerance 1e-6 --backend "
                + "cpu --json")
            .Expect(0, "mu (0.45 against 0.5)");
        Assert.Equal(
            (false, 2, true), (
                (bool)calibrated.Json["within_tolerance"],
                calibrated.Json["results"].AsArray().Count,
                (double)calibrated.Json["w1"] > 0));
        Assert.InRange((double)calibrated.Json["theta"], 0, 1);
        Assert.Equal(
            4,
            Run(
                "sweep --agents 20 --runs 5 --vary mu=1,2 --vary poll-1=0.05:0.15:2 --backend cpu --json")
                    .Json["points"].AsArray().Count);
        Assert.Equal(
            ResultFolder.Read(At("ref")).Votes[7],
            (double)Run("trace ref/scenario.toml --run 7 --backend cpu --json").Json["vote"]);
    }

    [Fact]
    [Trait("Length", "Long")]
    public void VerifyHoldsEveryCaseToTheReferenceAndNoneToItself()
    {
        JsonNode report = Run("DOTNET_EnableAVX512=0 verify --backend cpu --json").Json;
        IEnumerable<string> Against(string standard) => report["checks"].AsArray()
            .Where(check => (string)check["against"] == standard)
            .Select(check => (string)check["case"]);
        Assert.True((bool)report["passed"]);
        Assert.Equal(Studies.Verification.Cases.Select(check => check.Name), Against("reference"));
        Assert.Equal(Studies.Verification.Cases.Where(check => check.Wide).Select(check => check.Name), Against("cpu"));
    }

    [Fact]
    public void DevicesExplainsItself()
    {
        Assert.All(
            Run("devices --json").Json["devices"].AsArray(),
            device => Assert.Equal((bool)device["usable"], device["problem"] is null));
    }

    [Fact]
    public void SlurmsGrantLimitsTheThreads() =>
        Assert.EndsWith(
            ", 1 thread",
            (string)Run("SLURM_CPUS_PER_TASK=1 run --runs 1 --backend cpu --json").Json["device"],
            StringComparison.Ordinal);

    /// <summary>
    /// The runtime's switches leave AVX2, then four lanes without fused multiply-add, then no vector unit at all.
    /// </summary>
    [Theory]
    [Trait("Length", "Long")]
    [InlineData("DOTNET_EnableAVX512=0")]
    [InlineData("DOTNET_EnableAVX2=0")]
    [InlineData("DOTNET_EnableHWIntrinsic=0")]
    public void EveryVectorWidthGivesTheSameBytes(string width)
    {
        Assert.All(CompatibilityTests.Pinned, name =>
        {
            File.Copy(DataFile($"format-1/{name}/scenario.toml"), At("s.toml"), overwrite: true);
            Run($"{width} run s.toml --backend cpu --out {name}").Expect(0);
            Assert.Equal(File.ReadAllText(DataFile($"format-1/{name}/runs.csv")), Read($"{name}/runs.csv"));
        });

        // One design holds the others, and its only shard draws no picture.
        static string Key(string cell) => cell.Split('=')[0];
        Dictionary<string, string>[] rows =
            [.. WiderScenarios.Select(row => row.Split(' ').ToDictionary(Key, cell => cell.Split('=')[1]))];
        string[] keys = [.. rows.SelectMany(row => row.Keys).Distinct()];
        string Line(Dictionary<string, string> row) => string.Join(',', keys.Select(key => Quoted(row, key)));
        static string Quoted(Dictionary<string, string> row, string key) => $"\"{row.GetValueOrDefault(key)}\"";
        IEnumerable<string> lines = rows.Select(Line);
        Write("d.csv", string.Join('\n', lines.Prepend(string.Join(',', keys))));
        Write("g.csv", "name,share,seats,mu\na,5,2,\nb,3,1,0.2\n");
        Write("s.toml", Tiny.ToToml());
        Run($"{width} sweep s.toml --design d.csv --shard 0/1 --backend cpu --out narrow").Expect(0);
        using Engine engine = Cpu();
        Design.FromFile(Tiny, At("d.csv")).Run(engine, Out("wide", shard: new(0, 1)));
        Assert.Equal(Read("wide/runs.csv"), Read("narrow/runs.csv"));
    }

    private Outcome Run(string line) => Tool.Run(Root, line);
}
