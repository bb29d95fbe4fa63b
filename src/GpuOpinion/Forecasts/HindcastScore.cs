using System.Text.Json.Nodes;
using GpuOpinion.Results;

namespace GpuOpinion;

/// <summary>
/// How well the races were forecast from one distance. All but Brier's score judge the gap, in parts of 1.
/// </summary>
public sealed class HindcastScore
{
    internal HindcastScore(int days, IEnumerable<RaceForecast> forecasts) => (Days, Forecasts) = (days, [.. forecasts]);

    /// <summary>How many days before each vote the polls end.</summary>
    public int Days { get; }

    /// <summary>One for each race that had a poll by then. If there are none, the scores are NaN.</summary>
    public IReadOnlyList<RaceForecast> Forecasts { get; }

    /// <summary>
    /// The mean square of the chance of yes less what happened. A coin scores 0.25, and less is better.
    /// </summary>
    public double Brier => Mean(one => one["brier"]);

    /// <summary>The mean log density of the result, under a normal law with the forecast's mean and spread.</summary>
    public double LogScore => Mean(one => one["log_score"]);

    /// <summary>The mean continuous ranked probability score. Less is better.</summary>
    public double Crps => Mean(one => one["crps"]);

    /// <summary>How far the forecast's mean was from the result, on average.</summary>
    public double MeanAbsoluteError => Mean(one => Math.Abs(one.Mean - one.Race.Gap));

    /// <summary>The share of results that lay among the central 80% of the runs.</summary>
    public double Covered80 => Covered(one => one.Central80);

    /// <summary>The share that lay among the central 95%.</summary>
    public double Covered95 => Covered(one => one.Central95);

    internal JsonObject ToJson() => new()
    {
        ["days"] = Days,
        ["races"] = Forecasts.Count,
        ["brier"] = Json.Of(Brier),
        ["log_score"] = Json.Of(LogScore),
        ["crps"] = Json.Of(Crps),
        ["mean_absolute_error"] = Json.Of(MeanAbsoluteError),
        ["covered_80"] = Json.Of(Covered80),
        ["covered_95"] = Json.Of(Covered95),
    };

    private double Mean(Func<RaceForecast, double> score) => Forecasts.Sum(score) / Forecasts.Count;

    private double Covered(Func<RaceForecast, Interval> central) =>
        Mean(one => central(one).Low <= one.Race.Gap && one.Race.Gap <= central(one).High ? 1 : 0);
}
