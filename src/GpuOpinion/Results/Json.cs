using System.Text.Json;
using System.Text.Json.Nodes;
using GpuOpinion.Input;
using GpuOpinion.Kernels;
using GpuOpinion.Scenarios;

namespace GpuOpinion.Results;

/// <summary>What all JSON files share: the versions at their head, and how they are written and read.</summary>
internal static class Json
{
    public static string ToolVersion { get; } = typeof(Json).Assembly.GetName().Version!.ToString(3);

    /// <summary>An object that starts with the versions of the format, the tool and the noise stream.</summary>
    public static JsonObject Stamped(JsonObject content)
    {
        content.Insert(0, "format", ScenarioFile.Format);
        content.Insert(1, "tool_version", ToolVersion);
        content.Insert(2, "noise_version", NoiseStream.Version);
        return content;
    }

    public static JsonArray Of(Interval interval) => [Of(interval.Low), Of(interval.High)];

    /// <summary>JSON has no NaN, so what is undefined is null.</summary>
    public static JsonNode? Of(double value) => double.IsFinite(value) ? value : null;

    public static JsonArray Of(IEnumerable<JsonNode?> items) => new([.. items]);

    public static JsonObject Of(IReadOnlyDictionary<double, double> quantiles) =>
        new(quantiles.Select(pair => KeyValuePair.Create(Numbers.Show(pair.Key), Of(pair.Value))));

    public static string Write(JsonNode node)
    {
        using var bytes = new MemoryStream();
        using (var writer = new Utf8JsonWriter(bytes, new JsonWriterOptions { Indented = true, NewLine = "\n" }))
        {
            node.WriteTo(writer);
        }

        return System.Text.Encoding.UTF8.GetString(bytes.ToArray()) + "\n";
    }

    /// <summary>
    /// Reads a stamped file. Whatever is missing or of the wrong type in it becomes an error that names the file.
    /// </summary>
    public static T Read<T>(string path, Func<JsonObject, T> read)
    {
        try
        {
            JsonObject root = JsonNode.Parse(TextFile.ReadSmall(path))?.AsObject() ?? [];
            int format = root.Get<int>("format");
            if (format != ScenarioFile.Format)
            {
                throw ScenarioFile.NewerFormat(path, Invariant($"{format}"));
            }

            return read(root);
        }
        catch (Exception error) when (
            error is JsonException or InvalidOperationException or FormatException or ArgumentException)
        {
            string cause = Text.Quote(error.Message);
            throw new InputException($"{path}: the file is damaged, or not one of ours ({cause}).", error);
        }
    }

    public static T Get<T>(this JsonNode node, string key)
    {
        JsonNode? value = node[key];
        if (value is null)
        {
            throw new FormatException($"'{key}' is missing");
        }

        return value.GetValue<T>();
    }
}
