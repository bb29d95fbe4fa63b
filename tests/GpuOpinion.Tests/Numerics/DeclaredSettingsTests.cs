using GpuOpinion.Backends.Cpu;
using GpuOpinion.Scenarios;

namespace GpuOpinion.Tests;

/// <summary>What follows from the settings' declarations.</summary>
public class DeclaredSettingsTests
{
    /// <summary>A setting takes the first of these that it can.</summary>
    private static readonly double[] Values = [0.009, 10, 100];

    private static readonly Scenario Noiseless =
        Tiny with { Mu = 0, InitialLead = 0.1, Groups = [new("a", 1), new("b", 2)] };

    public static TheoryData<string> Numbers =>
        [.. Parameters.All.Where(setting => setting.IsNumeric).Select(setting => setting.Name)];

    [Theory]
    [MemberData(nameof(Numbers))]
    public void APlanIsNoiselessExactlyIfItsRunsAreAlike(string name)
    {
        foreach (Scenario quiet in new[] { Noiseless, Noiseless with { Polls = [] } })
        {
            double value = Values.First(one => Parameters.Takes(name, one));
            Plan plan = Planner.Unchecked(quiet.With(name, Invariant($"{value}")));
            double[] Final(int run) => Opinions(new CpuBackend(1), plan, run, plan.End);
            Assert.Equal(Final(0).SequenceEqual(Final(1)), plan.IsNoiseless);
        }
    }

    [Theory]
    [InlineData("campaign=0.003:0.011:2")]
    [InlineData("news=0.1")]
    [InlineData("poll-offset=0.1")]
    [InlineData("poll-sample=100")]
    [InlineData("record=3")]
    [InlineData("delta=2")]
    [InlineData("delta=1.5")]
    [InlineData("increments=discrete")]
    [InlineData("density=true")]
    [InlineData("confidence=0.3")]
    [InlineData("groups=2")]
    [InlineData("agents=1000")]
    [InlineData("supplied=true")]
    public void ASettingThatTakesAnotherPathMakesAnotherKindOfJob(string setting) =>
        Assert.NotEqual(JobKind.Of(Tiny), JobKind.Of(Tiny.Set(setting)));

    [Fact]
    public void TheNeighbouringPointsOfADesignAreOfOneKind() =>
        Assert.Equal(JobKind.Of(Tiny), JobKind.Of(Tiny.Set("mu=0.4 alpha=7 agents=110 runs=5000 seed=99")));
}
