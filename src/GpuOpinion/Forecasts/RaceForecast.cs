using GpuOpinion.Statistics;

namespace GpuOpinion;

/// <summary>What was forecast of a past race from some days before its vote, beside its result.</summary>
public sealed class RaceForecast
{
    /// <summary>The headings of <see cref="Cells"/>.</summary>
    internal static readonly string[] Headings =
    [
        "polls", "result", "yes_chance", "mean", "spread", "low_80", "high_80", "low_95", "high_95", "below_result",
        "brier", "log_score", "crps", "effective_runs", "log_likelihood",
    ];

    internal RaceForecast(PastRace race, int days, double[] cells) => (Race, Days, Cells) = (race, days, cells);

    /// <summary>The race.</summary>
    public PastRace Race { get; }

    /// <summary>How many days before the vote its polls end.</summary>
    public int Days { get; }

    /// <summary>The chance that yes wins.</summary>
    public double YesChance => this["yes_chance"];

    /// <summary>The mean of the gap.</summary>
    public double Mean => this["mean"];

    /// <summary>Its standard deviation.</summary>
    public double Spread => this["spread"];

    /// <summary>The central 80% of the runs.</summary>
    public Interval Central80 => new(this["low_80"], this["high_80"]);

    /// <summary>The central 95% of the runs.</summary>
    public Interval Central95 => new(this["low_95"], this["high_95"]);

    /// <summary>The runs of equal weight that would say as much.</summary>
    public double EffectiveRuns => this["effective_runs"];

    internal double[] Cells { get; }

    internal double this[string heading] => Cells[Array.IndexOf(Headings, heading)];

    /// <summary>The cells for a result, from a forecast's votes.</summary>
    internal static double[] Judge(double result, ValueCounts votes, ForecastSummary forecast)
    {
        KeyValuePair<double, double>[] sorted = votes.Sorted();
        double Quantile(double level) => votes.Quantile(sorted, level);
        double below = sorted.Where(vote => vote.Key < result).Sum(vote => vote.Value) / votes.Count;
        double miss = votes.PositiveShare - (result > 0 ? 1 : 0);
        (double mean, double variance) = (votes.Moments.Mean, votes.Moments.Variance);
        return
        [
            forecast.Polls, result, votes.PositiveShare, mean, Math.Sqrt(variance),
            Quantile(0.1), Quantile(0.9), Quantile(0.025), Quantile(0.975), below,
            miss * miss, LogDensity(result, mean, variance), Crps(result, sorted, votes.Count),
            forecast.EffectiveRuns, forecast.LogLikelihood,
        ];
    }

    /// <summary>Of a normal law.</summary>
    internal static double LogDensity(double value, double mean, double variance) =>
        variance > 0
            ? -(Portable.Log(2 * Math.PI * variance) + ((value - mean) * (value - mean) / variance)) / 2
            : double.NaN;

    /// <summary>E|X − result| − E|X − X′|/2, in one pass over the sorted votes.</summary>
    private static double Crps(double result, KeyValuePair<double, double>[] sorted, double runs)
    {
        (double score, double before) = (0, 0);
        foreach ((double vote, double weight) in sorted)
        {
            double share = weight / runs;
            score += 2 * share * (vote - result) * ((vote > result ? 1 : 0) - before - (share / 2));
            before += share;
        }

        return score;
    }
}
