using System.Text.Json.Nodes;
using GpuOpinion.Input;
using GpuOpinion.Kernels;

namespace GpuOpinion.Results;

/// <summary>What computed a folder's rows. It heads summary.json, and is all of unfinished.json.</summary>
internal sealed record Provenance(
    string Backend, string Device, bool MatchesCpu, double Seconds, Shard? Shard, int Noise = NoiseStream.Version)
{
    public const string UncarriedWarning = "An earlier release computed these runs, with an even start whose roundings "
        + "add up over the groups. Their chance is not that of the start asked for; run the job again.";

    private const string Joint = " + ";
    private const string CarriesKey = "carried_start";

    /// <summary>Whether groups rounded their even start together, which releases up to 1.1 never did.</summary>
    public bool CarriesStart { get; init; }

    private bool IsReference => Backend == Text.Name(GpuOpinion.Backend.Reference);

    public static Provenance Of(Engine engine, Shard? shard) =>
        new(Text.Name(engine.Current.Kind), engine.Current.Device, engine.Current.MatchesCpu, 0, shard);

    /// <summary>Rows without matches_cpu are from a release whose OpenCL kernels could round loosely.</summary>
    public static Provenance Read(JsonObject json)
    {
        string backend = json.Get<string>("backend");
        Backend[] inexact = [GpuOpinion.Backend.OpenCL, GpuOpinion.Backend.Reference];
        return new(
            backend,
            json.Get<string>("device"),
            json["matches_cpu"]?.GetValue<bool>() ?? !inexact.Select(Text.Name).Intersect(backend.Split(Joint)).Any(),
            json.Get<double>("seconds"),
            json["shard"] is null ? null : Shard.Parse(json.Get<string>("shard")),
            json.Get<int>("noise_version"))
        {
            CarriesStart = json[CarriesKey]?.GetValue<bool>() ?? false,
        };
    }

    /// <summary>Of rows that are joined, with a warning if one device's rows are not what another's would be.</summary>
    public static Provenance Join(IReadOnlyList<Provenance> parts, Action<string> warn)
    {
        Provenance? odd = parts.FirstOrDefault(part => !part.MatchesCpu && !part.IsReference);
        if (odd is not null && parts.FirstOrDefault(part => part.Device != odd.Device) is { } other)
        {
            warn($"Runs from {Text.Printable(odd.Device)}, which may round differently from cpu, are mixed with runs "
                + $"from {Text.Printable(other.Device)}. Each is valid, but no single job gives these bytes.");
        }

        return parts.Aggregate((so, part) => so.Plus(part));
    }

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

        if (CarriesStart != other.CarriesStart)
        {
            yield return "the even start (an earlier release let its roundings add up over the groups, so that "
                + "release's runs must be computed again, with --overwrite)";
        }

        if (IsReference != other.IsReference)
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
            MatchesCpu = MatchesCpu && other.MatchesCpu,
            Seconds = Seconds + other.Seconds,
        };

    public JsonObject ToJson()
    {
        JsonObject json = Json.Stamped(
            new JsonObject
            {
                ["backend"] = Backend,
                ["device"] = Device,
                ["matches_cpu"] = MatchesCpu,
                ["seconds"] = Math.Round(Seconds, 6),
                ["shard"] = Shard?.ToString(),
            });
        json["noise_version"] = Noise;
        if (CarriesStart)
        {
            json[CarriesKey] = true;
        }

        return json;
    }

    private static string Union(string a, string b) =>
        a == b ? a : string.Join(Joint, a.Split(Joint).Union(b.Split(Joint)));
}
