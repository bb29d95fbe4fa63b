using System.Runtime.InteropServices;
using GpuOpinion.Input;

namespace GpuOpinion.Networks;

/// <summary>
/// Makes a network of the rows of a file: puts its agents in order, gives its ties a direction, and keeps a part.
/// </summary>
internal sealed class NetworkReading
{
    private const int MostListed = 12;

    private readonly List<string> warnings;

    public NetworkReading(TieList ties)
    {
        Source = ties.Source;
        TieList nodes = Source.Nodes is null ? ties : NodesTable.Read(Source);
        warnings = [.. ties.Warnings.Union(nodes.Warnings)];
        Form = string.Join("; ", ties.Notes.Prepend(ties.Name));
        if (ties.UnusedWeights is { } unused)
        {
            string column = Text.Typed(Text.Printable(unused));
            warnings.Add($"{ties.Name} has numbers under '{Text.Quote(unused)}', which are not used: "
                + $"every tie weighs 1. If they are weights, give --network-weight {column}.");
        }

        warnings.AddRange(Lookalikes(nodes));
        int[] agentOf = AgentsOf(ties, nodes);
        Graph whole = Directed(ties, nodes.Ids.Count, agentOf);
        int[] kept = Source.Part switch
        {
            NetworkPart.Largest => Components.Largest(Components.Weak(whole)),
            NetworkPart.Strong => Components.Largest(Components.Strong(whole)),
            _ => [.. Enumerable.Range(0, whole.Count)],
        };
        LeftOut = whole.Count - kept.Length;
        if (kept.Length < 2)
        {
            throw new InputException(
                $"{ties.Name}: {(LeftOut > 0 ? "that part of it" : "it")} has fewer than 2 nodes.");
        }

        string[] ids = Array.ConvertAll(kept, agent => nodes.Ids[agent]);
        NodeTraits? Traits(string option, string? name) =>
            name is null ? null : new(option, ids, CellsOf(option, name, ties, nodes, agentOf, kept));
        (string[] names, int[] groupOf) = Traits(NetworkFile.GroupOption, Source.Group)?.Groups() ?? ([], []);
        Network = new FileNetwork(LeftOut > 0 ? whole.Among(kept) : whole, ids)
        {
            GroupNames = names,
            GroupOf = groupOf,
            Opinions = Traits("node-opinion", Source.Opinion)?.Opinions(Source.Scale, warnings) ?? [],
        };
    }

    public NetworkFile Source { get; }

    public FileNetwork Network { get; }

    /// <summary>The file's name, and how it was read.</summary>
    public string Form { get; }

    /// <summary>The rows that name a pair again.</summary>
    public int Repeats { get; private set; }

    /// <summary>The agents outside the part that is kept.</summary>
    public int LeftOut { get; }

    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>Ids are compared exactly, so one node that is spelt in two ways would silently be two.</summary>
    private static IEnumerable<string> Lookalikes(TieList nodes)
    {
        string[] spelt = [.. nodes.Ids.Where(id => id.AsSpan().ContainsAnyExceptInRange('0', '9'))];
        string[] whole = [.. spelt.Where(id => id.EndsWith(".0", StringComparison.Ordinal)).Select(id => id[..^2])];
        string[]? pair =
            nodes.Ids.Take(whole.Length > 0 ? int.MaxValue : 0).Intersect(whole).FirstOrDefault() is { } twin
            ? [twin, twin + ".0"]
            : spelt.GroupBy(Text.Folded).FirstOrDefault(alike => alike.Count() > 1)?.ToArray();
        return pair is null ? [] :
        [
            $"{nodes.Name} has both '{Text.Quote(pair[0])}' and '{Text.Quote(pair[1])}', which count as two nodes. "
            + "If they are one, spell them alike.",
        ];
    }

    /// <summary>For each node of the ties, its row among the nodes.</summary>
    private static int[] AgentsOf(TieList ties, TieList nodes)
    {
        if (nodes == ties)
        {
            return ties.Ids.Count > 0
                ? [.. Enumerable.Range(0, ties.Ids.Count)]
                : throw new InputException($"{ties.Name}: it has no nodes.");
        }

        Dictionary<string, int> rows = nodes.Ids.Index().ToDictionary(id => id.Item, id => id.Index);
        int[] agentOf = [.. ties.Ids.Select(id => rows.GetValueOrDefault(id, -1))];
        string[] strangers =
        [
            .. ties.Firsts.Concat(ties.Seconds).Where(node => agentOf[node] < 0).Distinct()
                .Select(node => ties.Ids[node]),
        ];
        return strangers.Length == 0 && nodes.Ids.Count > 0
            ? agentOf
            : throw new InputException($"{nodes.Name}: it has no row for {Text.List(strangers, 4)}, "
                + $"which {ties.Name} has ties of. Its ids are {Text.List(nodes.Ids, 4)}.");
    }

    private static string[] CellsOf(string option, string name, TieList ties, TieList nodes, int[] agentOf, int[] kept)
    {
        Dictionary<int, string>? cells = nodes.Attributes.Find(name)
            ?? ties.Attributes.Find(name)?.Where(cell => agentOf[cell.Key] >= 0)
            .ToDictionary(cell => agentOf[cell.Key], cell => cell.Value);
        string[] present = [.. nodes.Attributes.Names.Union(ties.Attributes.Names)];
        return cells is not null
            ? Array.ConvertAll(kept, agent => cells.GetValueOrDefault(agent, ""))
            : throw new InputException($"{option}: the nodes of {nodes.Name} have no '{Text.Quote(name)}'. "
                + (present.Length > 0 ? $"They have {Text.List(present, MostListed)}." : "Give it in a nodes-file."));
    }

    private Graph Directed(TieList ties, int agents, int[] agentOf)
    {
        Span<int> firsts = CollectionsMarshal.AsSpan(ties.Firsts), seconds = CollectionsMarshal.AsSpan(ties.Seconds);
        for (int row = 0; row < firsts.Length; row++)
        {
            (firsts[row], seconds[row]) = (agentOf[firsts[row]], agentOf[seconds[row]]);
        }

        var listening = Graph.Of(agents, firsts, seconds, Source.Weight is null ? null : [.. ties.Weights]);
        Repeats =
            firsts.Length - (Source.Weight is null ? listening : Graph.Of(agents, firsts, seconds, null)).Heard.Length;
        if (listening.Heard.Length == 0)
        {
            warnings.Add($"{ties.Name} has no ties, so nobody hears anybody.");
        }

        if (Source.Direction is null && !ties.IsUndirected)
        {
            RequireBothWays(listening, ties.Name);
        }

        return (ties.IsUndirected ? null : Source.Direction) switch
        {
            NetworkDirection.Listens => listening,
            NetworkDirection.Influences => listening.Reversed(),
            _ => listening.BothWays(),
        };
    }

    private void RequireBothWays(Graph graph, string name)
    {
        Graph back = graph.Reversed();
        if (!graph.HasTiesOf(back))
        {
            throw new InputException($"network-direction: {name} has ties that stand only one way, and does not say "
                + "that they go both. Add --network-direction both; or listens, if the first of a pair listens to "
                + "the second; or influences, for the reverse. The choice can decide the winner.");
        }

        if (!graph.Weights.AsSpan().SequenceEqual(back.Weights))
        {
            warnings.Add($"{name} has every tie both ways, but not with the same weight, so each pair takes the mean. "
                + "To keep them apart, give network-direction.");
        }
    }
}
