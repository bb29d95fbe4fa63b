using GpuOpinion.Input;
using GpuOpinion.Networks;
using static GpuOpinion.Scenarios.Declare;

namespace GpuOpinion.Scenarios;

/// <summary>The settings of a network.</summary>
internal static class NetworkParameters
{
    public const string Generator = "network";

    /// <summary>In the order of <see cref="NetworkKind"/>.</summary>
    private static readonly string[] Kinds = ["none", "random", "small-world", "scale-free", "lattice"];

    public static IReadOnlyList<Parameter> All { get; } =
    [
        new GeneratorOption(),
        Real(
            "network-degree",
            "Mean degree of a generated network, K. It is the number of ties that an agent has on average",
            "a number above 0, up to 1e7",
            v => v is > 0 and <= Graph.MostAgents,
            s => s.NetworkDegree,
            (s, v) => s with { NetworkDegree = v }),
        Part(
            "network-rewiring",
            "Chance that a small world moves a tie, P. A moved tie leads to a stranger in place of a neighbour",
            s => s.NetworkRewiring,
            (s, v) => s with { NetworkRewiring = v }),
        Count(
            "network-seed",
            "Key of the one graph that all runs share. It also decides who stands where on it",
            0,
            1L << 53,
            s => s.NetworkSeed,
            (s, v) => s with { NetworkSeed = v }),
        new NetworkOption(
            NetworkFile.Option,
            "A network from a file. Its nodes are the agents",
            "a list of ties, GML, GraphML or Matrix Market, perhaps gzipped; or none",
            (file, path) => file with { Path = path })
        {
            Key = NetworkOption.CopyKey,
        },
        new NetworkOption(
            "network-direction",
            "What the first of a pair in network-file does to the second. With both, each listens to the other",
            "one of both, listens, influences",
            (file, text) => file with { Direction = Text.Choose<NetworkDirection>(text) }),
        new NetworkOption(
            "network-weight",
            "Where network-file has its weights. Without it every tie weighs 1, and a negative weight is a foe",
            "a heading, an attribute, a column's number, repeats, or none",
            (file, text) => file with { Weight = OrNull(text) }),
        new NetworkOption(
            "network-header",
            "Whether a list of ties has a header. By default its first row is judged by its look",
            "one of auto, yes, no",
            (file, text) => file with { Header = HeaderOf(text) }),
        new NetworkOption(
            "network-part",
            "The part of network-file to keep. By default that is all; otherwise it is the largest connected part, "
            + "or the largest in which everyone reaches everyone",
            "one of all, largest, strong",
            (file, text) => file with { Part = Text.Choose<NetworkPart>(text) }),
        new NetworkOption(
            NetworkFile.NodesOption,
            "A table of the agents of network-file, in order",
            "a table with id, or with no header and the ids first; or none",
            (file, text) => file with { Nodes = OrNull(text) }),
        new NetworkOption(
            NetworkFile.GroupOption,
            "Where nodes-file or network-file has each agent's group",
            "a heading, an attribute, a column's number, or none",
            (file, text) => file with { Group = OrNull(text) }),
        new NetworkOption(
            "node-opinion",
            "Where nodes-file or network-file has each agent's first opinion",
            "a heading, an attribute, a column's number, or none",
            (file, text) => file with { Opinion = OrNull(text) }),
        Choice(
            "network-pull",
            "How the pulls of an agent's ties add up. With sum, someone with many ties moves faster",
            s => s.NetworkPull,
            (s, v) => s with { NetworkPull = v }),
        Part(
            "network-share",
            "Attention that goes to ties, λ. The rest goes to everyone, so 0 switches the network off",
            s => s.NetworkShare,
            (s, v) => s with { NetworkShare = v }),
        Strength(
            "anchoring",
            "Pull back to one's first opinion, κ. It is a rate, as alpha is, and needs a network",
            s => s.Anchoring,
            (s, v) => s with { Anchoring = v }),
    ];

    /// <summary>As its setting takes it, such as small-world:10:0.1.</summary>
    public static string Describe(Scenario s) =>
        string.Join(
            ':',
            new[] { s.NetworkDegree, s.NetworkRewiring }.Take(NumbersOf(s.Network)).Select(Numbers.Show)
                .Prepend(Kinds[(int)s.Network]));

    /// <summary>How many of the degree and the rewiring a kind has.</summary>
    public static int NumbersOf(NetworkKind kind) => kind switch
    {
        NetworkKind.SmallWorld => 2,
        NetworkKind.Random or NetworkKind.ScaleFree => 1,
        _ => 0,
    };

    /// <summary>Python and TOML may give yes and no as true and false.</summary>
    private static NetworkHeader HeaderOf(string text) =>
        Text.Choose<NetworkHeader>(text switch { "true" => "yes", "false" => "no", _ => text });

    private static string? OrNull(string text) => IsNone(text) ? null : text;

    private static Parameter<double?> Part(
        string name,
        string meaning,
        Func<Scenario, double?> get,
        Func<Scenario, double, Scenario> put) =>
        Real(name, meaning, "a number from 0 to 1", v => v is >= 0 and <= 1, get, put);

    /// <summary>A kind, and perhaps its numbers, which are settings of their own. It replaces a file.</summary>
    private sealed record GeneratorOption() : Parameter(
        Generator,
        "A network that is generated among the agents. Each then listens to its ties, and not to everyone",
        "random:K, small-world:K:P, scale-free:K, lattice or none, with the mean degree K and the chance P of rewiring")
    {
        public override object Value(Scenario scenario) => scenario.Network;

        public override Scenario Set(Scenario scenario, string text)
        {
            string[] parts = text.Split(':');
            int kind = Array.IndexOf(Kinds, Parameters.Normalise(parts[0]));
            if (kind < 0 || parts.Length > 1 + NumbersOf((NetworkKind)kind))
            {
                string hint =
                    File.Exists(text) ? $" Give a file as {NetworkFile.Option}." : Text.Suggest(parts[0], Kinds);
                throw new InputException($"{Name}: '{Text.Quote(text)}' is not allowed; it takes {Allowed}.{hint}");
            }

            scenario = NetworkOption.Replaced(scenario, null) with { Network = (NetworkKind)kind };
            return parts.Skip(1).Zip(All.Skip(1))
                .Aggregate(scenario, (so, number) => number.Second.Set(so, number.First));
        }

        public override void Check(Scenario scenario)
        {
            if (!Enum.IsDefined(scenario.Network)
                || (scenario.Network != NetworkKind.None && scenario.Ties is not null))
            {
                throw new InputException($"{Name}: it takes {Allowed}, and no {NetworkFile.Option} beside it.");
            }
        }

        public override string? Show(Scenario scenario) =>
            scenario.Network == NetworkKind.None ? null : $"\"{Describe(scenario)}\"";
    }
}
