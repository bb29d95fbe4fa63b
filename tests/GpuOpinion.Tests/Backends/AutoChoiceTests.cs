using GpuOpinion.Backends;
using GpuOpinion.Backends.Cpu;

namespace GpuOpinion.Tests;

/// <summary>The choice is by measurement, so the back ends here say how much time each slice of work takes.</summary>
public class AutoChoiceTests
{
    private const double Endless = 1e18;

    private static readonly Plan Plan = Planner.Checked(Tiny);

    private readonly Clock clock = new();

    [Fact]
    public void AShortJobStartsNoDriver()
    {
        using AutoChoice auto = Between(Taking(10), () => throw new InvalidOperationException("started"));
        Assert.Same(auto.Cpu, auto.For(Plan, 20, Plan.Cost).Backend);
    }

    [Fact]
    public void ALongJobGetsAQuickerGpuAndLaterOnesKeepItsKernels()
    {
        IBackend gpu = Taking(9);
        using AutoChoice auto = Between(Taking(10), () => gpu);
        Assert.Same(gpu, auto.For(Plan, 20, Endless).Backend);
        Assert.Same(gpu, auto.For(Plan, 20, Plan.Cost).Backend);
    }

    [Theory]
    [InlineData(1.2, true, false)]
    [InlineData(3, true, true)]
    [InlineData(3, false, false)]
    [InlineData(6, false, true)]
    public void KeptKernelsMakeAGpuWorthShorterJobs(double seconds, bool startsQuickly, bool usesGpu)
    {
        // Its pace is below what auto counts on without timing it.
        IBackend cpu = Taking(10);
        using var auto = new AutoChoice(cpu, 1, () => Taking(1), Assert.Fail, clock)
        {
            StartsQuickly = () => startsQuickly,
        };
        Assert.Equal(usesGpu, auto.For(Plan, 20, cost: seconds * 5e8).Backend != cpu);
    }

    [Fact]
    public void ASlowerGpuIsLeftWithItsPace()
    {
        using AutoChoice auto = Between(Taking(10), () => Taking(40));
        (IBackend chosen, string reason) = auto.For(Plan, 20, Endless);
        Assert.Same(auto.Cpu, chosen);
        Assert.EndsWith("measured 0.25 times as fast", reason, StringComparison.Ordinal);
    }

    [Fact]
    public void AStudyIsJudgedByAllThatIsLeftOfIt() =>
        Assert.Equal([4, 3, 1], new ProgressScope(null, default).Split(1, 1, 2).Select(part => part.TimesLeft));

    private AutoChoice Between(IBackend cpu, Func<IBackend> gpu) => new(cpu, 1, gpu, Assert.Fail, clock);

    private Tripwire Taking(int milliseconds) => new(new CpuBackend(1), (_, _) => clock.Milliseconds += milliseconds);

    private sealed class Clock : TimeProvider
    {
        public long Milliseconds { get; set; }

        public override long TimestampFrequency => 1000;

        public override long GetTimestamp() => Milliseconds;
    }
}
