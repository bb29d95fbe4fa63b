using System.Xml;
using GpuOpinion.Input;

namespace GpuOpinion.Networks;

/// <summary>Reads GraphML as a stream, without DTDs, and so without entities of its own or from outside.</summary>
internal sealed class GraphMlReader(XmlReader xml, TieList ties)
{
    private readonly DeclaredGraph graph = new(ties);

    /// <summary>The attributes' names by their keys.</summary>
    private readonly Dictionary<string, string> names = [];

    private readonly List<(string For, string Name, string Value)> defaults = [];
    private readonly HashSet<bool> directions = [];

    /// <summary>The node or edge that is open, and the key that was declared last.</summary>
    private Item? item;
    private (string For, string Name) key = ("", "");

    /// <summary>Takes the text of the element that is open.</summary>
    private Action<string>? takeText;

    private bool isDirected = true;
    private int graphs;

    private int Line => ((IXmlLineInfo)xml).LineNumber;

    public static void Read(TextFile file, TieList ties)
    {
        using TextReader text = file.Read();
        try
        {
            var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit, XmlResolver = null };
            using var xml = XmlReader.Create(text, settings);
            new GraphMlReader(xml, ties).Read();
        }
        catch (XmlException error)
        {
            string cause = error.Message.Contains("DTD", StringComparison.Ordinal)
                ? "it has a DOCTYPE, which could reach other files. Remove that."
                : $"it is damaged or cut short. {Text.Printable(error.Message)}";
            throw new InputException($"{ties.Name}: this GraphML cannot be read: {cause}", error);
        }
    }

    private void Read()
    {
        while (xml.Read())
        {
            if (xml.Depth > TieList.MostDepth)
            {
                throw ties.Fault(Line, Invariant($"elements lie more than {TieList.MostDepth} deep."));
            }

            if (xml.NodeType is XmlNodeType.Text or XmlNodeType.CDATA)
            {
                takeText?.Invoke(xml.Value);
            }
            else if (xml.NodeType == XmlNodeType.Element)
            {
                takeText = null;
                Open();
            }
        }

        CloseItem();
        graph.Close();
        ties.IsUndirected = directions.Count == 0 ? !isDirected : !directions.Single();
    }

    private void Open()
    {
        switch (xml.LocalName)
        {
            case "key":
                string id = xml["id"] ?? "";
                key = (xml["for"] ?? "all", names[id] = xml["attr.name"] ?? id);
                break;
            case "default":
                takeText = text => defaults.Add((key.For, key.Name, text));
                break;
            case "graph":
                isDirected = ++graphs == 1
                    ? xml["edgedefault"] != "undirected"
                    : throw ties.Fault(Line, "this is a second graph, or one within a node. Save a single flat one.");
                break;
            case "node" or "edge":
                OpenItem();
                break;
            case "data" when item is { } own && xml.Depth == own.Depth + 1:
                string name = names.GetValueOrDefault(xml["key"] ?? "", xml["key"] ?? "");
                takeText = text => own.Attributes[name] = text.Trim();
                break;
            case "hyperedge":
                throw ties.Fault(Line, "a hyperedge joins more than two nodes, and a tie cannot.");
        }
    }

    private void OpenItem()
    {
        CloseItem();
        bool isEdge = xml.LocalName == "edge";
        item = new Item(isEdge, xml[isEdge ? "source" : "id"], xml["target"], xml.Depth, Line);
        foreach ((_, string name, string value) in defaults.Where(one => one.For == "all" || one.For == xml.LocalName))
        {
            item.Attributes[name] = value.Trim();
        }

        if (isEdge && directions.Add(xml["directed"] is { } own ? own is "true" or "1" : isDirected)
            && directions.Count > 1)
        {
            throw ties.Fault(Line, "some edges are directed and some are not. Write each that is not as two that are.");
        }
    }

    private void CloseItem()
    {
        if (item is { IsEdge: true })
        {
            graph.AddEdge(item.Id?.Trim(), item.Target?.Trim(), item.Attributes, item.Line);
        }
        else if (item is not null)
        {
            graph.AddNode(item.Id?.Trim(), item.Attributes, item.Line);
        }
    }

    /// <summary>An edge's source stands as its id.</summary>
    private sealed record Item(bool IsEdge, string? Id, string? Target, int Depth, int Line)
    {
        public Dictionary<string, string> Attributes { get; } = [];
    }
}
