using System.Text.Json.Nodes;

namespace GpuOpinion.Results;

/// <summary>A grid check in a summary.</summary>
internal static class GridCheckJson
{
    public static JsonObject Write(GridCheck check)
    {
        var json = new JsonObject
        {
            ["cells"] = check.Cells,
            ["runs"] = check.Runs,
            ["bias"] = check.Bias,
            ["standard_error"] = check.StandardError,
            ["matters"] = check.Matters,
            ["spread_bias"] = Json.Of(check.SpreadBias),
            ["spread_standard_error"] = Json.Of(check.SpreadStandardError),
            ["spread_matters"] = check.SpreadMatters,
            ["poll_in_doubt"] = check.PollInDoubt,
        };
        if (check.Outcomes.Count > 0)
        {
            var outcomes = check.Outcomes.Select(one => KeyValuePair.Create(one.Key, (JsonNode?)Write(one.Value)));
            json["outcomes"] = new JsonObject(outcomes);
        }

        return json;
    }

    public static GridCheck Read(JsonNode check, int among = 1)
    {
        JsonObject outcomes = check["outcomes"]?.AsObject() ?? [];
        return new GridCheck
        {
            Cells = check.Get<int>("cells"),
            Runs = check.Get<int>("runs"),
            Bias = check.Get<double>("bias"),
            StandardError = check.Get<double>("standard_error"),
            IsSmall = (bool?)check["matters"] == false,
            SpreadBias = (double?)check["spread_bias"] ?? double.NaN,
            SpreadStandardError = (double?)check["spread_standard_error"] ?? double.NaN,
            PollInDoubt = check.Get<bool>("poll_in_doubt"),
            Among = among,
            Outcomes =
                outcomes.ToDictionary(one => one.Key, one => Read(one.Value ?? new JsonObject(), outcomes.Count)),
        };
    }
}
