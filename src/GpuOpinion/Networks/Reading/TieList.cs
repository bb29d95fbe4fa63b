using System.Globalization;
using GpuOpinion.Input;

namespace GpuOpinion.Networks;

/// <summary>What a reader finds in a file: nodes in the order of their first mention, and rows of ties.</summary>
/// <param name="name">What messages call the file.</param>
/// <param name="source">What is wanted of it.</param>
internal sealed class TieList(string name, NetworkFile source)
{
    public const int LongestId = 1000;

    /// <summary>How deep GML's lists and XML's elements may lie.</summary>
    public const int MostDepth = 32;

    private const int MostListed = 12;
    private const double LargestWeight = 1e100;

    private readonly Dictionary<string, int> numbers = [];

    /// <summary>
    /// One more than the number of each id that is a small whole number. That is far quicker than its text.
    /// </summary>
    private int[] byValue = [];

    public string Name => name;

    public NetworkFile Source => source;

    public List<string> Ids { get; } = [];

    public List<int> Firsts { get; } = [];

    public List<int> Seconds { get; } = [];

    /// <summary>Empty unless they are wanted.</summary>
    public List<double> Weights { get; } = [];

    /// <summary>Whether the file says that each tie goes both ways.</summary>
    public bool IsUndirected { get; set; }

    /// <summary>The name of something that looks like weights, and is not wanted.</summary>
    public string? UnusedWeights { get; set; }

    /// <summary>The nodes' attributes. Only those that are wanted keep their values.</summary>
    public NodeColumns Attributes { get; } = new(source);

    /// <summary>How it was read.</summary>
    public List<string> Notes { get; } = [];

    public List<string> Warnings { get; } = [];

    public InputException Fault(int line, string cause) => new(Invariant($"{name}, line {line}: {cause}"));

    public InputException NoWeights(string kind, IEnumerable<string> present) => new(
        $"network-weight: {name} has no {kind} '{Text.Quote(source.Weight!)}'. "
        + (present.Any() ? $"It has {Text.List(present, MostListed)}." : "Leave the option out."));

    /// <summary>A node's number, which it gets at its first mention.</summary>
    public int Node(ReadOnlySpan<char> id, int line)
    {
        // Only as many as the rows so far pay for, so that one huge id allocates nothing.
        bool isSmall = int.TryParse(id, NumberStyles.None, null, out int value)
            && (id[0] != '0' || id.Length == 1)
            && id[^1] != '\0'
            && value < 4L * Firsts.Count;
        if (!isSmall)
        {
            return Named(id, line);
        }

        if (value >= byValue.Length)
        {
            Array.Resize(ref byValue, 2 * (value + 1));
        }

        return (byValue[value] = byValue[value] > 0 ? byValue[value] : Named(id, line) + 1) - 1;
    }

    /// <summary>The text of its weight counts only if that is wanted.</summary>
    public void Add(int first, int second, ReadOnlySpan<char> weight, int line)
    {
        if (Firsts.Count == Graph.MostTies / 2)
        {
            throw Fault(line, Invariant($"there are more ties than the limit of {Graph.MostTies / 2}."));
        }

        Firsts.Add(first);
        Seconds.Add(second);
        if (source.Weight is not null)
        {
            Weights.Add(source.CountsRepeats ? 1 : WeightOf(weight, line));
        }
    }

    /// <summary>Remembers a column or an attribute if it holds a number other than 1 that nobody asked for.</summary>
    public void SeeUnused(string column, ReadOnlySpan<char> value)
    {
        if (source.Weight is null && UnusedWeights is null && value is not "1" && TryNumber(value, out double number)
            && number != 1)
        {
            UnusedWeights = column;
        }
    }

    private static bool TryNumber(ReadOnlySpan<char> text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value)
        || Numbers.TryReal(text.ToString().Replace(',', '.'), out value);

    private int Named(ReadOnlySpan<char> id, int line)
    {
        if (numbers.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(id, out int number))
        {
            return number;
        }

        if (id.Length is 0 or > LongestId || Ids.Count == Graph.MostAgents)
        {
            throw Fault(line, id.IsEmpty ? "a node has no id."
                : id.Length > LongestId ? Invariant($"an id is longer than {LongestId} characters.")
                : Invariant($"there are more nodes than the limit of {Graph.MostAgents}."));
        }

        Ids.Add(id.ToString());
        return numbers[Ids[^1]] = Ids.Count - 1;
    }

    private double WeightOf(ReadOnlySpan<char> text, int line)
    {
        if (text.Contains(',') && Spelling.Of(text.ToString()) is { IsAmbiguous: true })
        {
            throw Fault(
                line,
                $"the weight is '{text}', where ',' could mark decimals or thousands. Write it with a point.");
        }

        return TryNumber(text, out double value) && Math.Abs(value) <= LargestWeight
            ? value
            : throw Fault(line, text.IsEmpty
                ? $"the tie has no weight under '{Text.Quote(source.Weight!)}'."
                : $"the weight is '{Text.Quote(text.ToString())}', but it takes a number from -1e100 to 1e100.");
    }
}

/// <summary>The columns of a table of nodes, or the attributes of a graph's nodes.</summary>
internal sealed class NodeColumns(NetworkFile source)
{
    private const int MostRemembered = 200;

    /// <summary>For each name, its values by the nodes' numbers; null if it is not wanted.</summary>
    private readonly Dictionary<string, Dictionary<int, string>?> columns = [];

    public IEnumerable<string> Names => columns.Keys;

    public void Set(string name, int node, string value)
    {
        if (!columns.TryGetValue(name, out Dictionary<int, string>? values))
        {
            values = source.NodeColumns.Any(wanted => Text.Same(wanted, name)) ? [] : null;
            if (values is not null || columns.Count < MostRemembered)
            {
                columns[name] = values;
            }
        }

        values?[node] = value.Trim();
    }

    /// <summary>Null if no node has it.</summary>
    public Dictionary<int, string>? Find(string wanted) =>
        columns.GetValueOrDefault(wanted) ?? columns.FirstOrDefault(column => Text.Same(column.Key, wanted)).Value;
}
