using System.Text.Json.Nodes;
using GpuOpinion.Input;

namespace GpuOpinion.Results;

/// <summary>A forecast's part of a summary, and the table of its pollsters.</summary>
internal static class ForecastReport
{
    public const string PollstersName = "pollsters.csv";

    public static void AddTo(JsonObject json, ForecastSummary? forecast, bool withPollsters)
    {
        if (forecast is null)
        {
            return;
        }

        json["forecast"] = new JsonObject
        {
            ["polls"] = forecast.Polls,
            ["as_of"] = Dates.Show(forecast.AsOf),
            ["vote_date"] = Dates.Show(forecast.VoteDate),
            ["effective_runs"] = forecast.EffectiveRuns,
            ["log_likelihood"] = forecast.LogLikelihood,
            ["log_likelihood_standard_error"] = Json.Of(forecast.LogLikelihoodStandardError),
        };
        if (withPollsters)
        {
            json["pollsters"] = Json.Of(forecast.Pollsters.Select(pollster => new JsonObject
            {
                ["name"] = pollster.Name,
                ["polls"] = pollster.Polls,
                ["lean"] = pollster.Lean,
                ["interval"] = Json.Of(pollster.Interval),
            }));
        }
    }

    /// <summary>Null if the summary is not a forecast's.</summary>
    public static ForecastSummary? Read(JsonObject summary)
    {
        static DateOnly Date(JsonNode json, string key) =>
            Dates.Iso(json.Get<string>(key)) ?? throw new FormatException($"'{key}' is no date");
        static PollsterLean Lean(JsonNode json) => new(
            json.Get<string>("name"),
            json.Get<int>("polls"),
            json.Get<double>("lean"),
            new Interval((double?)json["interval"]?[0] ?? -1, (double?)json["interval"]?[1] ?? 1));

        return summary["forecast"] is not { } forecast ? null : new ForecastSummary
        {
            Polls = forecast.Get<int>("polls"),
            AsOf = Date(forecast, "as_of"),
            VoteDate = Date(forecast, "vote_date"),
            EffectiveRuns = forecast.Get<double>("effective_runs"),
            LogLikelihood = forecast.Get<double>("log_likelihood"),
            LogLikelihoodStandardError = (double?)forecast["log_likelihood_standard_error"] ?? double.NaN,
            Pollsters = [.. summary["pollsters"]?.AsArray().OfType<JsonNode>().Select(Lean) ?? []],
        };
    }

    public static string PollstersCsv(ForecastSummary forecast) => CsvText.Of(
        ["pollster", "polls", "lean", "low", "high"],
        forecast.Pollsters.Select(object?[] (one) =>
            [CsvText.Inert(Text.Printable(one.Name)), one.Polls, one.Lean, one.Interval.Low, one.Interval.High]));
}
