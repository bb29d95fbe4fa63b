using System.Text.Json.Nodes;
using GpuOpinion.Input;
using GpuOpinion.Kernels;

namespace GpuOpinion.Results;

/// <summary>What computed a folder's rows. It heads summary.json, and is all of unfinished.json.</summary>
internal sealed record Provenance(
    string Backend, string Device, double Seconds, Shard? Shard, int Noise = NoiseStream.Version)
{
    private const string Joint = " + ";

    public static Provenance Of(Engine engine, Shard? shard, double seconds = 0) =>
        new(Text.Name(engine.Backend), engine.Device, seconds, shard);

    public static Provenance Read(JsonObject json) => new(
        json.Get<string>("backend"), json.Get<string>("device"), json.Get<double>("seconds"),
        json["shard"] is null ? null : Shard.Parse(json.Get<string>("shard")), json.Get<int>("noise_version"));

    /// <summary>
    /// The reasons why rows of the two cannot stand in one file. The fast back ends can be mixed, but not with the
    /// reference.
    /// </summary>
    public IEnumerable<string> Conflicts(Provenance other)
    {
        if (Noise != other.Noise)
        {
            yield return Invariant($"the noise stream (version {Noise} against {other.Noise})");
        }

        string reference = Text.Name(GpuOpinion.Backend.Reference);
        if ((Backend == reference) != (other.Backend == reference))
        {
            yield return $"backend ({Text.Quote(Backend)} against {Text.Quote(other.Backend)}, "
                + "which rounds differently)";
        }
    }

    /// <summary>Of rows that both have contributed to.</summary>
    public Provenance Plus(Provenance other) =>
        this with
        {
            Backend = Union(Backend, other.Backend),
            Device = Union(Device, other.Device),
            Seconds = Seconds + other.Seconds,
        };

    public JsonObject ToJson()
    {
        JsonObject json = Json.Stamped(
            new JsonObject
            {
                ["backend"] = Backend,
                ["device"] = Device,
                ["seconds"] = Math.Round(Seconds, 6),
                ["shard"] = Shard?.ToString(),
            });
        json["noise_version"] = Noise;
        return json;
    }

    private static string Union(string a, string b) =>
        a == b ? a : string.Join(Joint, a.Split(Joint).Union(b.Split(Joint)));
}
