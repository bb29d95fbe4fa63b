using System.Text.Json.Nodes;
using GpuOpinion.Statistics;

namespace GpuOpinion.Results;

/// <summary>The chances and the step check in a summary.</summary>
internal static class AssessmentJson
{
    public const string Yes = "yes_chance";
    public const string Split = "split_chance";

    /// <summary>Adds a chance under a key, with its interval, its doubt and its errors.</summary>
    public static void Add(JsonObject json, string key, Chance chance)
    {
        json[key] = chance.Value;
        json[key + "_interval"] = Json.Of(chance.Interval);
        json[key + "_in_doubt"] = chance.InDoubt;
        json[key + "_errors"] = new JsonObject
        {
            ["sampling"] = chance.Errors.Sampling,
            ["step"] = chance.Errors.Step,
            ["grid"] = chance.Errors.Grid,
            ["extrapolated"] = chance.Errors.Extrapolated,
        };
    }

    public static JsonObject Write(StepCheck check) => new()
    {
        ["time_nodes"] = check.TimeNodes,
        ["runs"] = check.Runs,
        ["bias"] = check.Bias,
        ["standard_error"] = check.StandardError,
    };

    /// <summary>What a summary says, as the release that wrote it had it.</summary>
    public static Assessment Read(JsonObject summary)
    {
        var chances = new Dictionary<string, Chance>();
        void Take(string heading, JsonNode? outcome, string key = Yes)
        {
            if (outcome?[key + "_interval"] is JsonArray { Count: 2 } ends)
            {
                var interval = new Interval((double?)ends[0] ?? 0, (double?)ends[1] ?? 1);
                chances[heading] = ReadChance(outcome, key, interval);
            }
        }

        Take("vote", summary["vote"]);
        Take("seats", summary["seats"]);
        Take(Assessment.Split, summary["seats"], Split);
        foreach (JsonNode? group in summary["groups"]?.AsArray() ?? [])
        {
            Take("vote_" + (string?)group?["name"], group);
        }

        return new Assessment
        {
            Chances = chances,
            Forecast = ForecastReport.Read(summary),
            GridCheck = summary["vote"]?["grid_check"] is { } grid ? GridCheckJson.Read(grid) : null,
            StepCheck = summary["vote"]?["step_check"] is { } step ? ReadStepCheck(step) : null,
        };
    }

    /// <summary>Releases up to 1.1 gave no errors, so their whole interval counts as sampling.</summary>
    private static Chance ReadChance(JsonNode outcome, string key, Interval interval)
    {
        Chance chance = Chance.Sampled(outcome.Get<double>(key), interval, null);
        chance = chance with { InDoubt = (bool?)outcome[key + "_in_doubt"] ?? false };
        return outcome[key + "_errors"] is not { } errors ? chance : chance with
        {
            Errors = new ChanceErrors(
                errors.Get<double>("sampling"),
                errors.Get<double>("step"),
                errors.Get<double>("grid"),
                errors.Get<double>("extrapolated")),
        };
    }

    private static StepCheck ReadStepCheck(JsonNode check) => new()
    {
        TimeNodes = check.Get<int>("time_nodes"),
        Runs = check.Get<int>("runs"),
        Bias = check.Get<double>("bias"),
        StandardError = check.Get<double>("standard_error"),
    };
}
