using System.Xml.Linq;
using MathNet.Numerics.Distributions;

namespace GpuOpinion.Tests;

public class ComparisonTests : Scratch
{
    [Theory]
    [InlineData(new[] { 0.0 }, new[] { 0.25 }, 0.25)]
    [InlineData(new[] { 0.0, 1 }, new[] { 1, 0.5, 0 }, 1.0 / 6)]
    [InlineData(new[] { -1.0, 1 }, new[] { 0.0, 0, 0, 0, 0 }, 1)]
    [InlineData(new[] { 0.1, 0.3 }, new[] { 0.3, 0.1, 0.1, 0.3 }, 0)]
    public void TheDistanceIsExactForSamplesOfAnySizes(double[] a, double[] b, double distance)
    {
        Assert.Equal(distance, Comparison.Of(a, b).W1, 1e-15);
        Assert.Equal(distance, Comparison.Of(b, a).W1, 1e-15);
    }

    [Fact]
    public void AShiftIsItsOwnDistanceAndIsReal()
    {
        double[] a = Sample(new Random(1), 3000, 0);
        var result = Comparison.Of(a, [.. a.Select(x => x + 0.05)]);
        Assert.Equal(0.05, result.W1, 1e-12);
        Assert.True(result.IsReal);
    }

    /// <summary>
    /// For a uniform law on [0, 1] the floor is √(2/π)·√(1/n + 1/m)·π/8. The bootstrap's error is that of a mean of
    /// 1000 values with a relative spread of 0.4, which outweighs what the samples add.
    /// </summary>
    [Theory]
    [InlineData(2000, 5000)]
    [InlineData(200_000, 30_000)]
    public void TheNoiseFloorIsTheExpectedDistance(int n, int m)
    {
        var random = new Random(1);
        double expected = Math.Sqrt(2 / Math.PI * ((1.0 / n) + (1.0 / m))) * Math.PI / 8;
        double floor = Comparison.Of(
            [.. ContinuousUniform.Samples(random, 0, 1).Take(n)],
            [.. ContinuousUniform.Samples(random, 0, 1).Take(m)]).NoiseFloor;
        AssertNear(expected, floor, 0.45 * expected / Math.Sqrt(1000));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.03)]
    public void TheIntervalHoldsTheTrueDistanceNineteenTimesInTwenty(double shift)
    {
        const int trials = 400;
        var random = new Random(1);
        int misses = Enumerable.Range(0, trials)
            .Select(_ => Comparison.Of(Sample(random, 120, 0), Sample(random, 80, shift)).W1Interval)
            .Count(interval => shift < interval.Low || shift > interval.High);
        Assert.InRange(misses, shift == 0 ? 1 : 0, (0.05 * trials) + (Sigmas * Math.Sqrt(trials * 0.05 * 0.95)));
    }

    [Fact]
    public void LabelsStayTextInThePictureAndOutOfTheTable()
    {
        const string label = "=1+1</text><script>&\u001b[31m";
        Comparison.Of([0, 0.1, 0.1], [0.2]).Save(Out("a"), label, "b");
        var svg = XDocument.Parse(Read("a/comparison.svg"));
        Assert.DoesNotContain(svg.Descendants(), element => element.Name.LocalName == "script");
        Assert.Contains("</text><script>&?[31m", svg.Root.Value, StringComparison.Ordinal);
        Assert.DoesNotContain("=1+1", Read("a/comparison.csv"), StringComparison.Ordinal);
    }

    [Fact]
    public void FoldersOfOneSeedArePairedWhichShowsASmallDifference()
    {
        const string job = "run --preset referendum --record none --runs 2000 --checks none --backend cpu";
        Tool.Run(Root, $"{job} --out a").Expect(0);
        Tool.Run(Root, $"{job} --out b --campaign 0.2:0.25:0.2").Expect(0);
        Assert.Matches("2,000 runs are paired.*\nThe difference is real", Tool.Run(Root, "compare a b/runs.csv").Out);
        (VoteSample a, VoteSample b) = (new VoteFile(At("a")).Read(), new VoteFile(At("b")).Read());
        var unpaired = Comparison.Of([.. a], [.. b]);
        Assert.Equal((false, false, unpaired.W1), (unpaired.IsPaired, unpaired.IsReal, Comparison.Of(a, b).W1));
    }

    [Fact]
    public void PairedSamplesOfOneLawDifferOnceInTwentyAtMost()
    {
        const int trials = 300;
        var random = new Random(1);
        bool IsReal(int trial)
        {
            double[] shared = Sample(random, 100, 0);
            VoteSample Side() => new([.. shared.Zip(Sample(random, 100, 0), (x, y) => x + (y / 5))]) { Runs = (1, 0) };
            var result = Comparison.Of(Side(), Side());
            Assert.True(result.IsPaired);
            return result.IsReal;
        }

        double most = (0.05 * trials) + (Sigmas * Math.Sqrt(trials * 0.05 * 0.95));
        Assert.InRange(Enumerable.Range(0, trials).Count(IsReal), 1, most);
    }

    [Theory]
    [InlineData("mu=0.55", true)]
    [InlineData("mu=0.55 runs=150", true)]
    [InlineData("mu=0.55 seed=2", false)]
    [InlineData("model=fluctuating agents=1000", false)]
    public void OnlyEnsemblesThatShareNoiseArePaired(string settings, bool isPaired)
    {
        Scenario first = Tiny with { Runs = 200 };
        Assert.Equal(isPaired, Comparison.OfEnsembles(Simulate(first), Simulate(first.Set(settings))).IsPaired);
    }

    private static double[] Sample(Random random, int n, double mean) => [.. Normal.Samples(random, mean, 0.1).Take(n)];
}
