using CsCheck;
using GpuOpinion.Backends;
using GpuOpinion.Backends.Cpu;
using GpuOpinion.Backends.Gpu;
using GpuOpinion.Backends.Layouts;

namespace GpuOpinion.Tests;

public class EngineTests : Scratch
{
    private static readonly Gen<Scenario> AnyScenario =
        from model in Gen.Enum<Model>()
        from agents in Gen.Int[2, 700]
        from reals in Gen.Double[0.01, 1].Array[7]
        from delta in AnyOf(1, 2, 0.3, 2.5)
        from polls in Gen.Int[1, 39].ArrayUnique[0, 4]
        from choices in Gen.Int[0, 5].Array[7]
        from grid in Gen.Int[5, 70]
        from seed in Gen.ULong
        select Tiny with
        {
            Model = model,
            Agents = model == Model.Fluctuating ? 1000L * agents * agents : agents,
            Theta = reals[0],
            Alpha = 20 * reals[1],
            Mu = 2 * reals[2],
            PollStrength = 3 * reals[3],
            Nu = 2 * reals[4],
            Undecided = 0.9 * reals[5],
            PollDuration = 0.02 * reals[6],
            Delta = delta,
            Polls = [.. polls.Order().Select(poll => poll * Tiny.Time / 40)],
            PollShape = (PollShape)(choices[0] % 3),
            PollBias = (PollBias)(choices[1] % 2),
            Initial = (Placement)(choices[2] % 2),
            Scheme = (Scheme)(choices[3] % 2),
            Density = choices[4] % 2 == 0,
            InitialBins = choices[5] % 2 == 0 ? [] : [new(-1, -0.4, 1), new(0.4, 1, 1)],
            GridNodes = grid,
            Cells = 10 + (grid / 2 * 2),
            Runs = 1 + choices[6],
            Increments = (Increments)(seed % 2),
            Seed = seed,
        };

    [Fact]
    public void TheCpuAndTheEmulatorWriteTheSameBytesForAnyScenario()
    {
        using Engine cpu = Cpu();
        using Engine emulator = Open(Backend.Emulator);
        Assert.All(
            AnyScenario.Seeded(60),
            scenario => Assert.Equal(Outcomes(cpu.Run(scenario)), Outcomes(emulator.Run(scenario))));
        Assert.All(AnyScenario.Seeded(3), scenario =>
        {
            ResultFolder.Run(cpu, scenario, Out("cpu", OutputMode.Overwrite));
            ResultFolder.Run(emulator, scenario, Out("emulator", OutputMode.Overwrite));
            Assert.Equal(Read("cpu/runs.csv"), Read("emulator/runs.csv"));
        });
    }

    [Fact]
    public void AnyScenarioSurvivesItsOwnFile() =>
        Assert.All(
            AnyScenario.Seeded(200),
            scenario =>
                Assert.Equal(scenario.ToToml(), new Scenario().WithFile(Write("s.toml", scenario.ToToml())).ToToml()));

    [Theory]
    [InlineData("model=hybrid theta=0.2")]
    [InlineData("model=fluctuating agents=1e6")]
    public void ARunDependsOnItsSeedAndNotOnThreadsOrEnsembleSize(string settings)
    {
        using Engine one = Cpu(1);
        using Engine five = Cpu(5);
        Scenario scenario = Tiny.Set(settings);
        var amongMany = five.Run(scenario with { Runs = 1000 }).Polls[1].Take(37);
        Assert.Equal(one.Run(scenario with { Runs = 37 }).Polls[1], amongMany);
        Scenario highSeed = scenario with { Seed = scenario.Seed + (1UL << 32) };
        Assert.NotEqual(one.Run(scenario).Polls[1], one.Run(highSeed).Polls[1]);
    }

    [Theory]
    [InlineData(Increments.Gaussian)]
    [InlineData(Increments.Discrete)]
    public void ALargeRunIsTheSameOnOneCoreAndSpreadOverSeveral(Increments increments)
    {
        Scenario scenario =
            Tiny with { Increments = increments, Agents = 1_000_003, Runs = 1, Initial = Placement.Random };
        using Engine one = Cpu(1);
        using Engine three = Cpu(3);
        Assert.Single(three.Current.CreateRunners(Planner.Checked(scenario with { Agents = 4_000_000 }), 100))
            .Dispose();
        Assert.Equal(Outcomes(one.Run(scenario)), Outcomes(three.Run(scenario)));
    }

    [Fact]
    public void SeveralDevicesShareTheRuns()
    {
        using var engine = new Engine(new EngineOptions { Backend = Backend.Emulator, Devices = [0, 3] });
        IReadOnlyList<IRunner> runners = engine.Current.CreateRunners(Planner.Checked(Tiny), 7);
        Assert.Equal([4, 4], runners.Select(runner => runner.Capacity));
        GpuDevice.Release(runners);
        Assert.Equal(Outcomes(Simulate(Tiny with { Runs = 7 })), Outcomes(engine.Run(Tiny with { Runs = 7 })));
        AssertRefused(
            () => _ = new Engine(new EngineOptions { Backend = Backend.Emulator, Devices = [9] }),
            "device:",
            "9 does not exist",
            "0, 1, 2, 3");
        AssertRefused(() => _ = new Engine(new EngineOptions { Backend = Backend.Cpu, Devices = [0] }), "device:");
    }

    [Theory]
    [InlineData(2000, false, true)]
    [InlineData(10_000, false, true)]
    [InlineData(20_000, false, false)]
    [InlineData(5_000_000, true, false)]
    public void TheLayoutFollowsTheNumberOfAgents(int agents, bool wide, bool shared)
    {
        using var device = new GpuDevice(Drivers.Find(Backend.Emulator)[1]);
        GpuShape shape = Layout.Of(Planner.Checked(new Scenario { Agents = agents })).ShapeOn(device, 1000);
        Assert.Equal((wide, shared, 0), (shape.Wide, shape.SharedSize != SharedSize.State, shape.Threads % 32));
    }

    [Theory]
    [InlineData("agents=5000 density=true", 1)]
    [InlineData("model=hybrid theta=0.2 delta=1.5", 1)]
    [InlineData("agents=20000", 2)]
    [InlineData("model=hybrid theta=0.2 increments=discrete", 1)]
    [InlineData("model=fluctuating agents=1e6", 1)]
    public void TheCpusStepLoopAllocatesNothing(string settings, int cores)
    {
        var plan = Planner.Checked(new Scenario().Set(settings));
        using IRunner runner = Runner(new CpuBackend(cores, coresPerRun: cores), plan);
        runner.Begin(0, 1);

        // The first pass compiles the code, and the first wait of a thread creates its lock.
        long[] allocated = [.. Enumerable.Range(0, 4).Select(_ =>
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            runner.Advance(0, plan.End);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        })];
        Assert.Equal(0, allocated.Min());
    }

    [Fact]
    public void ProgressRisesToOneAndCancellationStopsEvenASingleRun()
    {
        using Engine engine = Cpu();
        var fractions = new List<double>();
        using var never = new Interruption(progress =>
        {
            fractions.Add(progress.Fraction);
            return false;
        });
        engine.Run(Tiny, never);
        Assert.Equal(fractions.Order(), fractions);
        Assert.Equal((0, 1), (fractions[0], fractions[^1]));

        using var soon = new Interruption(progress => progress.Fraction > 0);
        Assert.Throws<OperationCanceledException>(
            () => engine.Run(
                new Scenario { Agents = 1_000_000, TimeNodes = 10_000_000, Runs = 1, Polls = [] }, soon, soon.Token));
    }
}
