using GpuOpinion.Input;

namespace GpuOpinion.Networks;

/// <summary>Whether the first row of a list of ties names its columns.</summary>
internal enum NetworkHeader
{
    Auto,
    Yes,
    No,
}

/// <summary>Which agents are kept.</summary>
internal enum NetworkPart
{
    All,
    Largest,
    Strong,
}

/// <summary>What the first of a pair does to the second.</summary>
internal enum NetworkDirection
{
    Both,
    Listens,
    Influences,
}

/// <summary>A file of ties, and how to read it. The path is empty until one is given.</summary>
internal sealed record NetworkFile(string Path)
{
    public const string Option = "network-file", NodesOption = "nodes-file", GroupOption = "node-group";

    /// <summary>The weight that counts a pair's rows.</summary>
    public const string Repeats = "repeats";

    public NetworkHeader Header { get; init; }

    public NetworkPart Part { get; init; }

    public NetworkDirection? Direction { get; init; }

    /// <summary>A heading, an attribute, a column's number, or <see cref="Repeats"/>.</summary>
    public string? Weight { get; init; }

    public string? Nodes { get; init; }

    public string? Group { get; init; }

    public string? Opinion { get; init; }

    /// <summary>That of the opinions, as initial-scale has it.</summary>
    public string? Scale { get; init; }

    public bool CountsRepeats => Weight is not null && Text.Same(Weight, Repeats);

    /// <summary>The weight's name, if the file has to give it.</summary>
    public string? WeightColumn => CountsRepeats ? null : Weight;

    /// <summary>The columns or attributes of the nodes that are wanted.</summary>
    public IEnumerable<string> NodeColumns => new[] { Group, Opinion }.OfType<string>().DistinctBy(Text.Folded);

    /// <exception cref="InputException">A file cannot be read, or leaves something open.</exception>
    public NetworkReading Read()
    {
        using var file = TextFile.Open(Path, TextFile.LargeLimit);
        var ties = new TieList(file.Name, this);
        ReaderOf(file)(file, ties);
        ties.Warnings.AddRange(file.Doubts);
        return new NetworkReading(ties);
    }

    /// <summary>Goes by what a file begins with, since its name may say anything.</summary>
    private static Action<TextFile, TieList> ReaderOf(TextFile file)
    {
        const int headLength = 1 << 14;
        using TextReader reader = file.Read();
        char[] letters = new char[headLength];
        string head = new(letters, 0, reader.ReadBlock(letters));
        InputException Other(string format, string advice) => new(
            $"{file.Name}: this is {format}, which we do not read. Convert it to GraphML or a list of ties{advice}.");
        string InPython(string function) =>
            $", in Python: import networkx as nx; "
            + $"nx.write_graphml(nx.{function}({Text.Toml(file.Name)}), \"ties.graphml\")";

        return FormatSigns.Of(head) switch
        {
            NetworkFormat.GraphMl => GraphMlReader.Read,
            NetworkFormat.Gml => GmlReader.Read,
            NetworkFormat.MatrixMarket => MatrixMarketReader.Read,
            NetworkFormat.List => TieListReader.Read,
            NetworkFormat.Gexf => throw Other("GEXF", ", as Gephi exports them"),
            NetworkFormat.Pajek => throw Other("a file of Pajek", InPython("read_pajek")),
            NetworkFormat.Dot => throw Other("Graphviz's DOT", InPython("nx_pydot.read_dot")),
            NetworkFormat.Json => throw Other("JSON", ", for example with NetworkX's node_link_graph"),
            NetworkFormat.Ucinet => throw Other("UCINET's DL", ", as Gephi exports them"),
            NetworkFormat.Binary => throw Other("a binary file", " in the program that wrote it"),
            _ => throw Other("XML other than GraphML", ""),
        };
    }
}
