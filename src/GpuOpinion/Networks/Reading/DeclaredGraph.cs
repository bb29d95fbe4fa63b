using GpuOpinion.Input;

namespace GpuOpinion.Networks;

/// <summary>Takes the nodes and edges of a format that declares each, with its attributes.</summary>
internal sealed class DeclaredGraph(TieList ties)
{
    private const int MostRemembered = 100;

    private readonly HashSet<int> declared = [];
    private readonly HashSet<string> ofEdges = [];
    private int unweightedLine;

    /// <summary>Returns its number.</summary>
    public int AddNode(string? id, IReadOnlyDictionary<string, string> attributes, int line)
    {
        int node = ties.Node(id, line);
        if (!declared.Add(node))
        {
            throw ties.Fault(line, $"two nodes have the id '{Text.Quote(id!)}'.");
        }

        foreach ((string name, string value) in attributes)
        {
            ties.Attributes.Set(name, node, value);
        }

        return node;
    }

    public void AddEdge(string? source, string? target, IReadOnlyDictionary<string, string> attributes, int line)
    {
        if (source is null || target is null)
        {
            throw ties.Fault(line, "an edge has no source, or no target.");
        }

        string? weight = null;
        foreach ((string name, string value)
            in attributes.Where(one => one.Key is not ("id" or "key" or "source" or "target")))
        {
            ofEdges.UnionWith(ofEdges.Count < MostRemembered ? [name] : []);
            ties.SeeUnused(name, value);
            weight = name.Equals(ties.Source.Weight, StringComparison.OrdinalIgnoreCase) ? value : weight;
        }

        unweightedLine = weight is null && unweightedLine == 0 ? line : unweightedLine;
        ties.Add(ties.Node(source, line), ties.Node(target, line), weight ?? "1", line);
    }

    /// <summary>After the last of them.</summary>
    public void Close()
    {
        if (ties.Ids.Where((_, node) => !declared.Contains(node)).FirstOrDefault() is { } stranger)
        {
            throw new InputException($"{ties.Name}: an edge names '{Text.Quote(stranger)}', and no node has that id.");
        }

        if (ties.Source.WeightColumn is { } wanted && unweightedLine > 0)
        {
            throw ofEdges.Contains(wanted, StringComparer.OrdinalIgnoreCase)
                ? ties.Fault(unweightedLine, $"the edge has no '{Text.Quote(wanted)}'.")
                : ties.NoWeights("attribute of edges", ofEdges);
        }
    }
}
