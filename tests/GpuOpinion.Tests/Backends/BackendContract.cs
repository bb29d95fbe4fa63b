using GpuOpinion.Backends;
using GpuOpinion.Backends.Cpu;
using GpuOpinion.Backends.Gpu;
using GpuOpinion.Backends.Reference;

namespace GpuOpinion.Tests;

/// <summary>What every fast back end must do, in every layout.</summary>
public abstract class BackendContract
{
    public static TheoryData<string> Scenarios =>
    [
        "",
        "agents=2 polls=none",
        "agents=487 delta=2 poll-bias=push poll-shape=exponential initial=random density=true scheme=upwind",
        "agents=293 delta=0.6 nu=1.7 poll-shape=impulse poll-strength=2 density=true grid-nodes=20 "
            + "seed=18446744073709551615",
        "model=hybrid theta=0.3 scheme=upwind agents=199",
        "model=hybrid theta=0.6 delta=3 grid-nodes=67 initial=random undecided=0",
        "model=fluctuating agents=5000 initial=random undecided=0.13 poll-strength=3",
        "model=fluctuating agents=1e10 cells=22 delta=2 poll-bias=push",
        "increments=discrete agents=1301",
        "increments=discrete agents=70 delta=2 mu=40 initial=random",
        "increments=discrete agents=300 delta=0.6",
        "increments=discrete model=hybrid theta=0.3 scheme=upwind agents=331",
        "increments=discrete model=hybrid theta=1 delta=1.5 agents=40",
        "increments=discrete model=fluctuating agents=5000 cells=78",
        Campaigned + " density=true poll-response=underdog",
        Campaigned + " increments=discrete agents=331 initial=random",
        Campaigned + " model=hybrid theta=0.3 increments=discrete",
        Campaigned + " model=fluctuating agents=1e7 initial=random",
        Campaigned + " groups=5 homophily=0.3 local-news=0.3 campaign=0.003:0.011:2:g1 initial=random",
        "groups=3 contacts=6,3,1/1,9,0/0,1,1 increments=discrete agents=1301 delta=2",
        "groups=2 increments=discrete mu=40 delta=0.6 damping=noise",
        "damping=none mu=20 confidence=2",
        "confidence=0.37 alpha=30 initial=random",
        "groups=3 homophily=0.5 confidence=0.3 confidence-weight=neighbours increments=discrete agents=400",
        Campaigned
            + " model=fluctuating agents=1e6 groups=5 homophily=0.3 local-news=0.3 initial=random undecided=0.13",
        "model=fluctuating agents=1e6 groups=3 contacts=6,3,1/1,9,0/0,1,1 increments=discrete damping=noise",
        "model=fluctuating agents=1e6 groups=2 confidence=0.33 confidence-weight=neighbours damping=none",
        "model=fluctuating agents=1e6 confidence=2 cells=12",
        Campaigned + " supplied=true model=hybrid theta=0.3",
        Campaigned + " supplied=true groups=9 local-news=0.3 agents=200",
        Campaigned + " supplied=true model=fluctuating agents=1e5 groups=3 local-news=0.3 initial=random",
        "polled=true increments=discrete agents=331",
        "polled=true model=fluctuating agents=1e7 poll-response=underdog",
        "groups=3 polled=true local-news=0.01 agents=200",
        "groups=3 polled=true local-news=0.01 model=fluctuating agents=1e7",
        "initial-swing=0.8 model=hybrid theta=0.3",
        "network=small-world:6:0.2",
        "network=scale-free:30 agents=1601 increments=discrete initial=random network-share=0.6 delta=2",
        "ties=foes network-pull=sum anchoring=9 damping=none alpha=1 increments=discrete",
        "ties=friends confidence=0.4 confidence-weight=neighbours damping=noise initial=random delta=0.6",
        "network=random:80 confidence=0.5 groups=3 homophily=0.1 increments=discrete",
        Campaigned + " ties=foes groups=5 local-news=0.3 anchoring=2 network-share=0.3 initial=random supplied=true",
    ];

    /// <summary>An emulator serves all the tests of its class, and so compiles each kernel once.</summary>
    private protected abstract IBackend Tested { get; }

    [Theory]
    [MemberData(nameof(Scenarios))]
    public void FollowsTheReferencePathByPathAndTheCpuBitForBit(string settings)
    {
        OpinionBin[] bins = settings.Contains("random", StringComparison.Ordinal)
            ? [new(-1, -0.2, 1), new(0.1, 0.4, 2), new(0.4, 1, 1)]
            : Lopsided;
        var plan = Planner.Checked((Tiny with { InitialBins = bins }).Set(settings));
        using IRunner tested = Runner(Tested, plan, 2);
        using IRunner cpu = Runner(new CpuBackend(1), plan);
        using IRunner reference = Runner(new ReferenceBackend(1, countsInStrips: true), plan);
        var fromReference = Deviation.Between(tested, reference, plan, 1);
        Assert.True(fromReference.IsRounding, fromReference.ToString());
        var fromCpu = Deviation.Between(tested, cpu, plan, 2);
        Assert.True(fromCpu.Identical, fromCpu.ToString());
    }

    [Theory]
    [InlineData("model=hybrid theta=0.3 agents=401")]
    [InlineData("increments=discrete agents=401")]
    [InlineData("model=fluctuating agents=5000")]
    [InlineData("groups=3 local-news=0.3 confidence=0.4")]
    [InlineData("groups=3 local-news=0.3 model=fluctuating agents=5000")]
    [InlineData("model=fluctuating agents=5000 confidence=0.4")]
    [InlineData(Campaigned + " model=hybrid theta=0.3")]
    [InlineData(Campaigned + " model=fluctuating agents=5000")]
    [InlineData("polled=true model=fluctuating agents=1e7")]
    [InlineData("polled=true")]
    [InlineData(Campaigned + " ties=foes groups=3 anchoring=9 network-share=0.5 initial=random")]
    public void TradesSavedRunsWithTheCpu(string settings)
    {
        var plan = Planner.Checked(Tiny.Set(settings));
        using IRunner tested = Runner(Tested, plan, 2);
        AssertTradesSavedRuns(tested, plan);
    }

    internal static void AssertTradesSavedRuns(IRunner tested, Plan plan)
    {
        using IRunner cpu = Runner(new CpuBackend(1), plan);
        foreach ((IRunner saver, IRunner loader) in new[] { (tested, cpu), (cpu, tested) })
        {
            (int saved, int loaded) = (Math.Min(2, saver.Capacity), Math.Min(2, loader.Capacity));
            using var state = new MemoryStream();
            saver.Begin(8 - saved, saved);
            saver.Advance(0, 2);
            saver.Save(saved - 1, state);
            loader.Begin(8 - loaded, loaded);
            for (int inBatch = 0; inBatch < loaded; inBatch++)
            {
                state.Position = 0;
                loader.Load(inBatch, state);
            }

            Assert.Equal(Finish(saver, saved)[^plan.Columns.Count..], Finish(loader, loaded)[^plan.Columns.Count..]);
        }

        double[] Finish(IRunner runner, int count)
        {
            double[] rows = new double[count * plan.Columns.Count];
            runner.Advance(2, plan.End);
            runner.ReadOutcomes(rows);
            return rows;
        }
    }

    internal static GpuBackend Emulator(int device, Func<GpuShape, GpuShape> adjust = null) =>
        new([Drivers.Find(Backend.Emulator)[device]]) { Adjust = adjust ?? (shape => shape) };
}

public class PortableCpuTests : BackendContract
{
    private protected override IBackend Tested => new CpuBackend(1, portable: true);
}

public class SixteenLaneCpuTests : BackendContract
{
    private protected override IBackend Tested => new SixteenLaneBackend();
}

public class CpuWorkerPoolTests : BackendContract
{
    private protected override IBackend Tested => new CpuBackend(3, coresPerRun: 3);
}

/// <summary>
/// Emulated warps meet at a barrier for every shuffle, which is slow; the PTX interpreter does the rest.
/// </summary>
public class EmulatedWarpTests
{
    [Theory]
    [InlineData("model=hybrid theta=0.3 agents=199", 64)]
    [InlineData("increments=discrete agents=100", 32)]
    public void ShufflesGiveTheCpusBits(string settings, int threads)
    {
        Plan plan = Planner.Checked((Tiny with { Time = 0.004, TimeNodes = 3, Polls = [0.001] }).Set(settings));
        using GpuBackend backend = BackendContract.Emulator(1, shape => shape with { Threads = threads });
        using IRunner tested = Runner(backend, plan);
        Assert.True(Deviation.Between(tested, Runner(new CpuBackend(1), plan), plan, 1).Identical);
    }
}

[Trait("Length", "Long")]
public class EmulatedTreeInGlobalMemoryTests : BackendContract
{
    private static readonly GpuBackend Shared =
        Emulator(3, shape => shape with { Threads = 6, SharedSize = SharedSize.State });

    private protected override IBackend Tested => Shared;
}

public class EmulatedWideTests : BackendContract
{
    private static readonly GpuBackend Shared =
        Emulator(0, shape => shape with { Wide = true, Capacity = 1, ThreadGroups = 3, SegmentAgents = 3072 });

    private protected override IBackend Tested => Shared;

    [Theory]
    [InlineData("agents=6200 increments=discrete")]
    [InlineData("agents=3100 model=hybrid theta=0.3")]
    [InlineData("agents=6200 groups=3 local-news=0.3 confidence=0.4 increments=discrete")]
    public void ARunInSeveralSegmentsGivesTheCpusBitsAndTradesSavedRunsWithIt(string settings)
    {
        Plan plan = Planner.Checked(Tiny.Set(settings + " time-nodes=6"));
        using var tested = (GpuRunner)Runner(Shared, plan);
        using IRunner cpu = Runner(new CpuBackend(1), plan);
        Assert.True(tested.Segments > 1);
        Assert.True(Deviation.Between(tested, cpu, plan, 1).Identical);
        AssertTradesSavedRuns(tested, plan);
    }
}
