using GpuOpinion.Accuracy;
using GpuOpinion.Statistics;

namespace GpuOpinion.Tests;

/// <summary>How sampling, a bias and the uncertainty of that bias make one interval.</summary>
public class ChanceBoundsTests
{
    private const int Runs = 400;

    private static readonly Interval Sampling = Interval.OfChance(0.5, Runs);

    [Fact]
    public void ACheckThatFindsNoBiasStillWidensBothEndsByItsOwnNoise()
    {
        Interval interval = Bounded(bias: 0, noise: 0.08, leeway: 0.5).Interval;
        double reach = double.Hypot(Sampling.High - 0.5, 0.08);
        Assert.Equal(0.5 - reach, interval.Low, 1e-12);
        Assert.Equal(0.5 + reach, interval.High, 1e-12);
    }

    [Theory]
    [InlineData(0.2)]
    [InlineData(-0.2)]
    public void ItReachesFromTheEnsemblesOwnToBeyondTheBias(double bias)
    {
        Chance chance = Bounded(bias, noise: 0, leeway: 0.5);
        Interval farthest = Interval.OfChance(0.5 + (1.5 * bias), Runs);
        Assert.Equal(Math.Min(Sampling.Low, farthest.Low), chance.Interval.Low, 1e-12);
        Assert.Equal(Math.Max(Sampling.High, farthest.High), chance.Interval.High, 1e-12);
        Assert.Equal(0.5 + bias, chance.Errors.Extrapolated, 1e-12);
        Assert.True(chance.InDoubt);
    }

    /// <summary>An even race, whose chance finer steps would move by this bias.</summary>
    private static Chance Bounded(double bias, double noise, double leeway)
    {
        var tally = new OutcomeTally(Planner.Checked(Tiny with { Polls = [], Runs = Runs }));
        tally.Add([.. Enumerable.Range(0, Runs).Select(run => run % 2 == 0 ? 0.1 : -0.1)]);
        Reading Read(double[] scales, double[] noisy)
        {
            double chance = 0.5 + (scales[0] * bias);
            return Reading.Of(chance, chance - (noisy[0] * noise), chance + (noisy[0] * noise));
        }

        return new ChanceBounds(tally, [ErrorSource.Step], [leeway]).Of(0.5, Read);
    }
}
