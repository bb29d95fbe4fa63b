using GpuOpinion.Backends;
using GpuOpinion.Backends.Cpu;

namespace GpuOpinion.Tests;

/// <summary>
/// The choice is by measurement, so the slower side here sleeps in every slice of a run that takes microseconds.
/// </summary>
public class AutoChoiceTests
{
    private const double Endless = 1e18;

    private static readonly Plan Plan = Planner.Checked(Tiny);

    [Fact]
    public void AShortJobStartsNoDriver()
    {
        var cpu = new CpuBackend(2);
        using var auto = new AutoChoice(cpu, 2, () => throw new InvalidOperationException("started"), Assert.Fail);
        Assert.Same(cpu, auto.For(Plan, 20, Plan.Cost).Backend);
    }

    [Fact]
    public void ALongJobGetsTheQuickerAndLaterOnesKeepItsKernels()
    {
        IBackend quick = new CpuBackend(1);
        IBackend slow = new Tripwire(new CpuBackend(1), (_, _) => Thread.Sleep(100));
        using var gains = new AutoChoice(slow, 1, () => quick, Assert.Fail);
        Assert.Same(quick, gains.For(Plan, 20, Endless).Backend);
        Assert.Same(quick, gains.For(Plan, 20, Plan.Cost).Backend);
        using var loses = new AutoChoice(quick, 1, () => slow, Assert.Fail);
        (IBackend chosen, string reason) = loses.For(Plan, 20, Endless);
        Assert.Same(quick, chosen);
        Assert.Contains("times as fast", reason, StringComparison.Ordinal);
    }

    [Fact]
    public void AStudyIsJudgedByAllThatIsLeftOfIt() =>
        Assert.Equal([4, 3, 1], new ProgressScope(null, default).Split(1, 1, 2).Select(part => part.TimesLeft));
}
