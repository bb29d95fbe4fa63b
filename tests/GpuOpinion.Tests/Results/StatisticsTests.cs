using GpuOpinion.Statistics;

namespace GpuOpinion.Tests;

public class StatisticsTests
{
    private static readonly Scenario NoPolls = new() { Polls = [], Agents = 10 };

    [Fact]
    public void ASummaryHasTheKnownValues()
    {
        VoteSummary summary = Summarise(NoPolls, [0.4, -0.2, 0, 0.2, 0.6, 0.2, -0.4, 0.2, 0, 1]);
        Assert.Equal(
            (0.6, 0.2, 0.2, -0.4, 1),
            (summary.YesChance, summary.TieChance, summary.Quantiles[0.5], summary.Quantiles[0], summary.Quantiles[1]));
        Assert.Equal(0.2, summary.Mean, 1e-15);
        Assert.Equal(0.4, summary.Spread, 1e-15);

        // Wilson's interval for 6 of 10.
        Assert.Equal(0.3127, summary.YesChanceInterval.Low, 1e-4);
        Assert.Equal(0.8318, summary.YesChanceInterval.High, 1e-4);
        Assert.True(double.IsNaN(Summarise(NoPolls, [0.2]).Spread));
    }

    /// <summary>
    /// Each vote that can occur does so equally often, so all bars but the two at the ends must be equal.
    /// </summary>
    [Theory]
    [InlineData(400)]
    [InlineData(401)]
    [InlineData(2000)]
    [InlineData(9999)]
    public void BinsFollowTheVotesLatticeAndMirrorEachOther(int agents)
    {
        double[] votes = [.. Enumerable.Range(0, 3 * (agents + 1)).Select(i => ((2.0 * (i / 3)) - agents) / agents)];
        foreach (IReadOnlyList<HistogramBin> bins in
            new[]
            {
                Summarise(NoPolls with { Agents = agents }, votes).Histogram,
                Histograms.Of(votes, Lattice.Infer(votes)),
            })
        {
            Assert.Single(bins.Skip(1).SkipLast(1).Select(bin => bin.Count).Distinct());
            Assert.Equal(bins.Select(bin => bin.Count), bins.Reverse().Select(bin => bin.Count));
            Assert.Equal(votes.Length, bins.Sum(bin => bin.Count));
            Assert.InRange(bins.Count, 10, 100);
        }
    }

    [Fact]
    public void MillionsOfDifferentVotesKeepTheirQuantiles()
    {
        const int n = 1_000_001;
        VoteSummary summary = Summarise(
            NoPolls with { Model = Model.Fluctuating },
            [
                .. Enumerable.Range(0, n).Select(i => (i * 7919L % n * 0.001 / n) - 0.00025),
            ]);
        const double resolution = 0.001 / (1 << 16);
        Assert.All(summary.Quantiles, pair => Assert.Equal((0.001 * pair.Key) - 0.00025, pair.Value, resolution));
        Assert.Equal(n, summary.Histogram.Sum(bin => bin.Count));
        Assert.Equal(0.75, summary.YesChance, 1e-6);
    }

    [Theory]
    [InlineData(0.0012, "0.12%", "12 of 10,000 runs (0.12%)")]
    [InlineData(0.0001, "0.010%", "1 of 10,000 runs (0.010%)")]
    [InlineData(0.9995, "99.950%", "9,995 of 10,000 runs (99.950%)")]
    [InlineData(0, "0.0%", "0 of 10,000 runs (0.0%)")]
    [InlineData(0.4321, "43.2%", "43.2% of 10,000 runs")]
    public void ASmallChanceKeepsTwoDigitsAndItsCount(double share, string percent, string title)
    {
        Assert.Equal(percent, Chance.Percent(share));
        Assert.Equal(title, Chance.Sampled(share, Interval.OfChance(share, 10_000), 10_000).ShareOfRuns);
    }

    private static VoteSummary Summarise(Scenario scenario, double[] votes)
    {
        var tally = new OutcomeTally(Planner.Unchecked(scenario));
        tally.Add(votes);
        return tally.Summarise(new Assessment());
    }
}
