namespace GpuOpinion.Statistics;

/// <summary>The difference between two chances, from ensembles whose runs share their noise.</summary>
internal static class PairedChance
{
    /// <summary>
    /// The second's chance less the first's, over the runs that both have. Its interval allows for sampling, and for
    /// the errors of step and grid that the two do not share.
    /// </summary>
    public static (double Difference, Interval Interval) Between(VoteSummary first, VoteSummary second)
    {
        if (ReferenceEquals(first, second))
        {
            return default;
        }

        int runs = Math.Min(first.Runs, second.Runs);
        bool isWeighted = first.Weights is not null || second.Weights is not null;
        (double difference, Interval sampling) = isWeighted
            ? Weighted(first, second, runs)
            : Counted(first, second, runs);
        sampling = first.Yes.Errors.Sampling + second.Yes.Errors.Sampling == 0 ? new(difference, difference) : sampling;
        Interval all = first.Yes.InDoubt || second.Yes.InDoubt
            ? WithBothErrors(sampling, first.Yes, second.Yes)
            : WithUnsharedErrors(sampling, first.Yes, second.Yes);
        return (difference, new Interval(Math.Max(-1, all.Low), Math.Min(1, all.High)));
    }

    /// <summary>Bonett and Price's interval, which adds one run to each kind of disagreement.</summary>
    private static (double, Interval) Counted(VoteSummary first, VoteSummary second, int runs)
    {
        int gained = Enumerable.Range(0, runs).Count(run => second.Wins![run] && !first.Wins![run]);
        int lost = Enumerable.Range(0, runs).Count(run => first.Wins![run] && !second.Wins![run]);
        double gain = (gained + 1.0) / (runs + 2.0);
        double loss = (lost + 1.0) / (runs + 2.0);
        double variance = (gain + loss - Math.Pow(gain - loss, 2)) / (runs + 2.0);
        return ((double)(gained - lost) / runs, Interval.Around(gain - loss, Math.Sqrt(variance)));
    }

    /// <summary>Each side has weights of its own. The two added runs count as effective ones.</summary>
    private static (double, Interval) Weighted(VoteSummary first, VoteSummary second, int runs)
    {
        (double Share, double[] Errors) Side(VoteSummary side)
        {
            double[] weights = [.. side.Weights?.Take(runs) ?? Enumerable.Repeat(1.0, runs)];
            double total = weights.Sum();
            double share = weights.Where((_, run) => side.Wins![run]).Sum() / total;
            return (share, [.. weights.Select((weight, run) => weight / total * ((side.Wins![run] ? 1 : 0) - share))]);
        }

        ((double before, double[] a), (double after, double[] b)) = (Side(first), Side(second));
        double added = Math.Sqrt(2) / (Math.Min(first.EffectiveRuns, second.EffectiveRuns) + 2);
        return (after - before, Interval.Around(after - before, double.Hypot(Distance(a, b), added)));
    }

    /// <summary>Widened by all that widened either chance.</summary>
    private static Interval WithBothErrors(Interval sampling, Chance first, Chance second)
    {
        static double Down(Chance chance) => Math.Max(0, chance.Value - chance.Errors.Sampling - chance.Interval.Low);
        static double Up(Chance chance) => Math.Max(0, chance.Interval.High - chance.Value - chance.Errors.Sampling);
        return new(sampling.Low - Down(second) - Up(first), sampling.High + Up(second) + Down(first));
    }

    /// <summary>The checks of the two share their noise as the ensembles do, so most of their error cancels.</summary>
    private static Interval WithUnsharedErrors(Interval sampling, Chance first, Chance second)
    {
        double move = second.Errors.Extrapolated - second.Value - (first.Errors.Extrapolated - first.Value);
        double noise = Distance(first.CheckNoise ?? [], second.CheckNoise ?? []);
        double half = sampling.Width / 2;
        double more = double.Hypot(half, noise) - half + (Chance.Leeway * Math.Abs(move));
        return sampling.Joined(new(sampling.Low + move - more, sampling.High + move + more));
    }

    /// <summary>Between two vectors, of which the shorter ends in zeros.</summary>
    private static double Distance(double[] a, double[] b) => Math.Sqrt(
        Enumerable.Range(0, Math.Max(a.Length, b.Length))
            .Sum(i => Math.Pow(a.ElementAtOrDefault(i) - b.ElementAtOrDefault(i), 2)));
}
