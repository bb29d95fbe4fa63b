using System.Text.Json.Nodes;
using GpuOpinion.Results;

namespace GpuOpinion;

/// <summary>A setting's likeliest value.</summary>
/// <param name="Value">That value.</param>
/// <param name="Interval">
/// Its 95% interval, if races are independent. An end that they do not tell may be infinite.
/// </param>
public readonly record struct FittedSetting(double Value, Interval Interval);

/// <summary>What a <see cref="RaceFit"/> found.</summary>
public sealed class FitResult
{
    internal FitResult()
    {
    }

    /// <summary>The scenario with the fitted values, to forecast with.</summary>
    public Scenario Scenario { get; internal init; } = new();

    /// <summary>The log density of all polls and results under it.</summary>
    public double LogLikelihood { get; internal init; }

    /// <summary>The fitted settings by their names, in the order that was asked.</summary>
    public IReadOnlyDictionary<string, FittedSetting> Settings { get; internal init; } =
        new Dictionary<string, FittedSetting>();

    /// <summary>Which settings the races cannot tell or drive to a limit, and what else is doubtful.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>The races that had a poll before their vote.</summary>
    internal int Races { get; init; }

    /// <summary>For a few races, the term that an ensemble gives less the one that was maximised.</summary>
    internal IReadOnlyList<double> Differences { get; init; } = [];

    internal JsonObject ToJson() => Json.Stamped(new JsonObject
    {
        ["races"] = Races,
        ["log_likelihood"] = Json.Of(LogLikelihood),
        ["settings"] = new JsonObject(Settings.Select(one => KeyValuePair.Create(one.Key, (JsonNode?)new JsonObject
        {
            ["value"] = one.Value.Value,
            ["low"] = Json.Of(one.Value.Interval.Low),
            ["high"] = Json.Of(one.Value.Interval.High),
        }))),
        ["ensemble_check"] = new JsonObject
        {
            ["races"] = Differences.Count,
            ["mean_absolute_difference"] = Json.Of(Differences.Average(Math.Abs)),
        },
        ["warnings"] = Json.Of(Warnings.Select(warning => (JsonNode)warning)),
    });
}
