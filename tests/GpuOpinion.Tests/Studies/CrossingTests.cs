using CsCheck;
using GpuOpinion.Statistics;
using GpuOpinion.Studies;
using MathNet.Numerics.Distributions;
using static GpuOpinion.CrossingKind;

namespace GpuOpinion.Tests;

public class CrossingTests
{
    private const int Runs = 2000;

    /// <summary>The quantiles of chances that pass 50% at 0, as x runs over a range of 2.</summary>
    private static readonly Dictionary<string, Func<double, double>> Shapes = new()
    {
        ["straight"] = x => 2 * x,
        ["shallow"] = x => -0.4 * x,
        ["bent"] = x => Math.Exp(2 * x) - 1,
        ["cliff"] = x => 200 * x,
        ["stair"] = x => 0.5 * Math.Sign(x),
    };

    [Theory]
    [InlineData("straight", 2)]
    [InlineData("straight", 5)]
    [InlineData("straight", 200)]
    [InlineData("shallow", 9)]
    [InlineData("bent", 5)]
    [InlineData("cliff", 5)]
    [InlineData("stair", 7)]
    public void TheIntervalHoldsTheTrueCrossing(string shape, int points)
    {
        const int trials = 400;
        var random = new Random(1);
        int held = 0;
        for (int trial = 0; trial < trials; trial++)
        {
            double start = -1.3 + (0.6 * random.NextDouble());
            CurvePoint At(int i)
            {
                double x = start + (2.0 * i / (points - 1));
                double chance = Normal.CDF(0, 1, Shapes[shape](x));
                return Point(x, (double)Binomial.Sample(random, chance, Runs) / Runs) with { Mean = Shapes[shape](x) };
            }

            CurvePoint[] curve = [.. Enumerable.Range(0, points).Select(At)];
            var found = Assert.Single(CrossingFinder.Along(curve), one => one.Kind != Unclear);
            Assert.Equal(shape == "shallow" ? Falls : Rises, found.Kind);
            Assert.InRange(found.At.Value, found.Interval.Low, found.Interval.High);
            held += found.Interval.Low <= 0 && found.Interval.High >= 0 ? 1 : 0;
        }

        Assert.InRange(held, (0.95 * trials) - (Sigmas * Math.Sqrt(0.05 * 0.95 * trials)), trials);
    }

    [Fact]
    public void AStraightCurveIsPlacedAsSharplyAsItsChancesAllow()
    {
        var found = Assert.Single(Find([.. Enumerable.Range(0, 6).Select(x => Normal.CDF(2.3, 2, x))]));
        double standardError = Math.Sqrt(0.25 / Runs) / Normal.PDF(2.3, 2, 2.3);
        Assert.Equal(2.3, found.At.Value, 9);
        Assert.InRange(found.Interval.Width / (2 * Interval.Z * standardError), 0.95, 1.1);
    }

    [Theory]
    [InlineData(new[] { 0.1, 0.3, 0.4 }, new[] { StaysBelow })]
    [InlineData(new[] { 1, 0.7 }, new[] { StaysAbove })]
    [InlineData(new[] { 0.2, 0.8, 0.3, 0.9 }, new[] { Rises, Falls, Rises })]
    [InlineData(new[] { 0.2, 0.49, 0.51, 0.495, 0.8 }, new[] { Rises })]
    [InlineData(new[] { 0.2, 0.4, 0.51 }, new[] { Unclear })]
    [InlineData(new[] { 0.8, 0.5, 0.7, 0.2 }, new[] { Unclear, Falls })]
    public void EachFateOfACurveIsTold(double[] chances, CrossingKind[] kinds) =>
        Assert.Equal(kinds, Find(chances).Select(found => found.Kind));

    [Fact]
    public void AThousandPointsAtOneHalfRarelyCrossByLuck()
    {
        const int trials = 100;
        var random = new Random(1);
        double[] Level() =>
            [.. Enumerable.Range(0, 1000).Select(_ => Normal.Sample(random, 0.5, Math.Sqrt(0.25 / Runs)))];
        int crossed = Enumerable.Range(0, trials).Count(_ => Find(Level()).Any(found => found.Kind is Rises or Falls));
        Assert.InRange(crossed, 0, 0.05 * trials);
    }

    [Fact]
    public void AChanceInDoubtGivesARangeAndNoPlace()
    {
        var doubtful = new CurvePoint(1, new Chance(0.9, new Interval(0, 1), InDoubt: true), 0);
        var found = Assert.Single(CrossingFinder.Along([Point(0, 0.2), doubtful, Point(2, 0.8)]));
        Assert.Equal((Rises, null, new Interval(0, 2)), found);
    }

    [Fact]
    public void AnyCurveGivesOrderedStretchesWithinItsRange()
    {
        foreach (double[] chances in Gen.OneOf(Gen.Double.Unit, AnyOf(0, 0.5, 1)).Array[2, 8].Seeded(2000))
        {
            var all = Find(chances);
            Assert.NotEmpty(all);
            Assert.All(
                all,
                found => Assert.InRange(found.At ?? found.Interval.Low, found.Interval.Low, found.Interval.High));
            double[] ends =
                [0, .. all.SelectMany(found => new[] { found.Interval.Low, found.Interval.High }), chances.Length - 1];
            Assert.Equal(ends.Order(), ends);
        }
    }

    private static CurvePoint Point(double x, double chance) =>
        new(x, Chance.Sampled(chance, Interval.OfChance(chance, Runs), Runs), chance - 0.5);

    private static (CrossingKind Kind, double? At, Interval Interval)[] Find(double[] chances) =>
        [.. CrossingFinder.Along([.. chances.Select((chance, i) => Point(i, chance))])];
}
