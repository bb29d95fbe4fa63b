using GpuOpinion.Kernels;
using GpuOpinion.Scenarios;

namespace GpuOpinion.Tests;

/// <summary>Runs whose draws are shifted, and whose weights make up for that, give the answers of plain ones.</summary>
public class WeightedRunTests : Scratch
{
    private const double Shift = 0.7;

    private static readonly Scenario Plain = new Scenario()
        .Set("model=fluctuating agents=1e6 time-nodes=51 polls=none initial-lead=-0.05 news=0.1 news-duration=0.2")
        .Set("runs=4000 increments=discrete record=3") with
    {
        Groups = [new("a", 2) { Seats = 1 }, new("b", 1) { Seats = 2, InitialLead = 0 }],
    };

    /// <summary>The one story favours yes, and a run weighs the ratio of the two normal densities.</summary>
    private static readonly Scenario Shifted = Plain with
    {
        Seed = 2,
        Draws = new Draws
        {
            Supply = (draw, seeded) => seeded(draw) + (draw.Purpose == Purpose.News ? Shift : 0),
            Weigh = (run, _) => Math.Exp(-Shift * (new Draw(Purpose.News, run, 0).Seeded(2) + (Shift / 2))),
        },
    };

    [Fact]
    public void EveryStatisticHonoursTheWeights()
    {
        (Ensemble plain, Ensemble shifted) = (Simulate(Plain), Simulate(Shifted));
        (VoteSummary expected, VoteSummary actual) = (plain.Summary, shifted.Summary);
        double error = Math.Sqrt((1 / actual.EffectiveRuns) + (1.0 / expected.Runs));
        Assert.True(shifted.Votes.Average() > expected.Mean + (Shift / 2 * expected.Spread));
        Assert.InRange(actual.EffectiveRuns / actual.Runs / Math.Exp(-Shift * Shift), 0.85, 1.15);

        // Weights that are large in a tail double a mean's variance at this shift.
        AssertNear(expected.Mean, actual.Mean, 1.25 * expected.Spread * error);
        Func<VoteSummary, double>[] chances =
        [
            vote => vote.YesChance,
            vote => vote.Groups[1].YesChance,
            vote => vote.Seats.Margin.YesChance,
            vote => vote.Seats.SplitChance,
            vote => vote.Course[^1].Gap.YesChance,
            vote => vote.Histogram.Where(bin => bin.From >= 0).Sum(bin => bin.Count) / (double)vote.Runs,
            vote => plain.Votes.Count(v => v <= vote.Quantiles[0.25]) / (double)vote.Runs,
        ];
        Assert.All(chances, chance => AssertNear(chance(expected), chance(actual), error / 2));
        ChanceErrors errors = actual.YesChanceErrors;
        Assert.Equal(Interval.OfChance(actual.YesChance, actual.EffectiveRuns).Width / 2, errors.Sampling);
        Assert.InRange(errors.Step + errors.Grid, 1e-9, errors.Sampling);
        Assert.InRange(Comparison.OfEnsembles(plain, shifted).W1, 0, Sigmas * expected.Spread * error);
    }

    [Fact]
    public void AFolderKeepsTheWeightsLastAndResumesWithThem()
    {
        using Engine engine = Cpu();
        ResultFolder.Run(engine, Shifted with { Runs = 40 }, Out("a"));
        VoteSummary resumed = ResultFolder.Run(engine, Shifted with { Runs = 90 }, Out("a", OutputMode.Resume)).Vote;
        Assert.StartsWith("run,vote,vote_a,vote_b,seats,weight\n", Read("a/runs.csv"), StringComparison.Ordinal);
        Assert.Equal(engine.Run(Shifted with { Runs = 90 }).Summary.YesChanceInterval, resumed.YesChanceInterval);
    }

    [Fact]
    public void APairedGainWeighsEachSideByItself()
    {
        using Engine engine = Cpu();
        SweepAxis[] axes = [SweepAxis.Parse("initial-lead=-0.05,-0.03")];
        SweepPoint expected = new Sweep(Plain, axes).Run(engine)[1];
        IReadOnlyList<SweepPoint> points = new Sweep(Shifted, axes).Run(engine);
        double error = double.Hypot(expected.ChanceDifferenceInterval.Width, points[1].ChanceDifferenceInterval.Width);
        AssertNear(expected.ChanceDifference, points[1].ChanceDifference, error / 2 / Interval.Z);
        Assert.Equal(points[1].Vote.YesChance - points[0].Vote.YesChance, points[1].ChanceDifference, 1e-12);
        Assert.InRange(points[1].ChanceDifferenceInterval.Width, 1e-3, points[1].Vote.YesChanceInterval.Width);
    }
}
