using GpuOpinion.Backends;
using GpuOpinion.Backends.Cpu;
using GpuOpinion.Backends.Reference;

namespace GpuOpinion.Tests;

/// <summary>The comparison of paths, on which all checks of back ends rest, must be able to fail.</summary>
public class DeviationTests
{
    [Theory]
    [InlineData("", "alpha=8.05")]
    [InlineData("confidence=0.3", "alpha=8.5")]
    [InlineData("confidence=0.3", "confidence=0.305")]
    [InlineData("confidence=0.3 confidence-weight=neighbours groups=3", "homophily=0.05")]
    public void ASmallMistakeIsNoRounding(string settings, string mistake)
    {
        Plan plan = Planner.Checked(Tiny.Set(settings));
        using IRunner reference = Runner(new ReferenceBackend(1, countsInStrips: true), plan);
        using IRunner right = Runner(new CpuBackend(1), plan);
        using IRunner wrong = Runner(new CpuBackend(1), Planner.Checked(plan.Scenario.Set(mistake)));
        Assert.True(Deviation.Between(right, reference, plan, 1).IsRounding);
        Assert.False(Deviation.Between(wrong, reference, plan, 1).IsRounding);
    }

    [Theory]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(true, true)]
    public void ADensityThatIsMissingIsNotTheSameBits(bool inTested, bool inTrusted)
    {
        Plan plan = Planner.Checked(Tiny.Set("model=hybrid theta=0.3"));
        using IRunner tested = new Forgetful(Runner(new CpuBackend(1), plan), inTested);
        using IRunner trusted = new Forgetful(Runner(new CpuBackend(1), plan), inTrusted);
        var deviation = Deviation.Between(tested, trusted, plan, 1);
        Assert.Equal((false, false), (deviation.Identical, deviation.IsRounding));
    }

    private sealed class Forgetful(IRunner inner, bool losesDensity) : ForwardingRunner(inner)
    {
        public override double[] ReadDensity() => losesDensity ? [] : base.ReadDensity();
    }
}
