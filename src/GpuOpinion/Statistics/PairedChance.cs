namespace GpuOpinion.Statistics;

/// <summary>The difference between two chances, from ensembles whose runs share their noise.</summary>
internal static class PairedChance
{
    /// <summary>
    /// The second's chance less the first's, over the runs that both have. The interval is Bonett and Price's, which
    /// adds one run to each kind of disagreement, and it is widened as the two chances' own intervals were.
    /// </summary>
    public static (double Difference, Interval Interval) Between(VoteSummary first, VoteSummary second)
    {
        if (ReferenceEquals(first, second))
        {
            return default;
        }

        int runs = Math.Min(first.Runs, second.Runs);
        int gained = Enumerable.Range(0, runs).Count(run => second.Wins![run] && !first.Wins![run]);
        int lost = Enumerable.Range(0, runs).Count(run => first.Wins![run] && !second.Wins![run]);
        double gain = (gained + 1.0) / (runs + 2.0);
        double loss = (lost + 1.0) / (runs + 2.0);
        double variance = (gain + loss - Math.Pow(gain - loss, 2)) / (runs + 2.0);
        Interval sampling = Interval.Around(gain - loss, Math.Sqrt(variance));
        double low = sampling.Low - Widening(second).Down - Widening(first).Up;
        double high = sampling.High + Widening(second).Up + Widening(first).Down;
        return ((double)(gained - lost) / runs, new Interval(Math.Max(-1, low), Math.Min(1, high)));
    }

    /// <summary>What the grid's bias added to the interval of a chance.</summary>
    private static (double Down, double Up) Widening(VoteSummary vote)
    {
        Interval sampling = Interval.OfChance((long)Math.Round(vote.YesChance * vote.Runs), vote.Runs);
        return (sampling.Low - vote.YesChanceInterval.Low, vote.YesChanceInterval.High - sampling.High);
    }
}
