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
