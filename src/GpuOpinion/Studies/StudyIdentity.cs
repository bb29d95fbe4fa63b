using System.Text.Json.Nodes;
using GpuOpinion.Kernels;
using GpuOpinion.Results;
using GpuOpinion.Scenarios;

namespace GpuOpinion.Studies;

/// <summary>What makes a study the one it is: study.json. Settings are the study's own options, as text.</summary>
internal sealed record StudyIdentity(
    string Kind,
    Scenario Scenario,
    IReadOnlyDictionary<string, string> Settings,
    Shard? Shard = null,
    int Noise = NoiseStream.Version)
{
    public static StudyIdentity Read(string path) => Json.Read(path, json => new StudyIdentity(
        json.Get<string>("study"),
        ScenarioFile.Parse(json.Get<string>("scenario"), path, Path.GetDirectoryName(path) ?? "", new Scenario()),
        (json["settings"]?.AsObject() ?? [])
            .ToDictionary(pair => pair.Key, pair => pair.Value?.GetValue<string>() ?? ""),
        json["shard"] is null ? null : Shard.Parse(json.Get<string>("shard")),
        json.Get<int>("noise_version")));

    /// <summary>What keeps another study from continuing this one, apart from its shard.</summary>
    public IEnumerable<string> Differences(StudyIdentity other) => Kind != other.Kind
        ? Resuming.Difference("the command", Kind, other.Kind)
        : Resuming.Differences(Scenario, other.Scenario, Shard)
            .Concat(
                Resuming.Difference(
                    "the noise stream", Invariant($"version {Noise}"), Invariant($"version {other.Noise}")))
            .Concat(
                Settings.Keys.Union(other.Settings.Keys)
                    .SelectMany(key =>
                        Resuming.Difference(
                            key, Settings.GetValueOrDefault(key), other.Settings.GetValueOrDefault(key))));

    public JsonObject ToJson() => Json.Stamped(new JsonObject
    {
        ["study"] = Kind,
        ["scenario"] = Scenario.ToToml(),
        ["settings"] = new JsonObject(Settings.Select(pair => KeyValuePair.Create(pair.Key, (JsonNode?)pair.Value))),
        ["shard"] = Shard?.ToString(),
    });
}
