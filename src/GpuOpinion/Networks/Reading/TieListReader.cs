using System.Text.RegularExpressions;
using GpuOpinion.Input;

namespace GpuOpinion.Networks;

/// <summary>Reads a list with a row for each tie.</summary>
internal sealed partial class TieListReader
{
    private readonly TextFile file;
    private readonly TieList ties;
    private readonly RowSplitter cells;
    private readonly ListHead head;

    /// <summary>For each doubt, the first line of which it holds and how many there are.</summary>
    private readonly OrderedDictionary<string, (int Line, int Count)> doubts = [];

    private bool hasWeights, hasDirected;

    private TieListReader(TextFile file, TieList ties)
    {
        (this.file, this.ties) = (file, ties);
        cells = RowSplitter.For(file, otherwise: ' ');
        head = new ListHead(file, cells, ties);
    }

    public static void Read(TextFile file, TieList ties) => new TieListReader(file, ties).Read();

    /// <summary>An entry of NetworkX's dictionary whose value is no list, as in 'weight': np.float64(2.0).</summary>
    [GeneratedRegex("""['"](?<key>[^'"]*)['"]:\s*(np\.\w+\()?['"]?(?<value>[^,'")}]*)""")]
    private static partial Regex Entry();

    private void Read()
    {
        foreach ((int line, string text) in RowSplitter.Lines(file).Where(row => row.Line > head.LastLine))
        {
            string row = RowSplitter.WithoutDictionary(text);
            cells.Split(row);
            if (RowSplitter.IsMarked(row))
            {
                SeeComment(row, line);
            }
            else if (cells.Count > 0)
            {
                Take(line, text.AsSpan(row.Length));
            }
        }

        ties.IsUndirected |= head.Kind is not null && !hasDirected;
        ties.Warnings.AddRange(doubts.Select(doubt => Invariant($"{ties.Name}, line {doubt.Value.Line}")
            + (doubt.Value.Count > 1 ? Invariant($" and {doubt.Value.Count - 1} more") : "") + $": {doubt.Key}"));
        if (head.Nodes > ties.Ids.Count && ties.Source.Nodes is null)
        {
            ties.Warnings.Add(Invariant($"{ties.Name} says that it has {head.Nodes} nodes, and only {ties.Ids.Count} ")
                + "have a tie. The others do not vote, unless a nodes-file lists them all.");
        }
    }

    private void SeeComment(string row, int line)
    {
        if (cells.Count == head.Width && row.TrimStart() is [_, not (' ' or '\t' or '#' or '%' or '-' or '='), ..])
        {
            Doubt(
                line,
                "this looks like a tie, but is taken for a comment. If it is a tie, put its first id in quotes.");
        }
    }

    private void Take(int line, ReadOnlySpan<char> dictionary)
    {
        int first = ties.Node(cells[head.First], line);
        if (cells[head.Second].IsEmpty)
        {
            Doubt(line, "this row names only one node, so it gives no tie.");
            return;
        }

        if (cells.Count > 2 && cells.Count != head.Width && !head.HasHeadings && head.IsWholeNumbers)
        {
            Doubt(line, "only the first two cells of a row are nodes. If rows list all of a node's neighbours, "
                + "write a row for each.");
        }

        ReadOnlySpan<char> weight = head.Weight is { } column ? cells[column] : [];
        if (!dictionary.IsEmpty)
        {
            weight = WeightIn(dictionary.ToString());
        }
        else if (ties.Source.WeightColumn is not null && head.Weight is null && !hasWeights)
        {
            throw ties.NoWeights("column", head.OtherColumns);
        }

        foreach ((int index, string name) in head.Unused)
        {
            ties.SeeUnused(name, cells[index]);
        }

        hasDirected |= head.Kind is { } kind && !cells[kind].Equals("undirected", StringComparison.OrdinalIgnoreCase);
        ties.Add(first, ties.Node(cells[head.Second], line), weight, line);
    }

    private string WeightIn(string dictionary)
    {
        hasWeights = true;
        string weight = "";
        foreach (Match entry in Entry().Matches(dictionary))
        {
            (string key, string value) = (entry.Groups["key"].Value, entry.Groups["value"].Value);
            ties.SeeUnused(key, value);
            weight = key.Equals(ties.Source.Weight, StringComparison.OrdinalIgnoreCase) ? value : weight;
        }

        return weight;
    }

    private void Doubt(int line, string doubt) =>
        doubts[doubt] =
            doubts.TryGetValue(doubt, out (int Line, int Count) seen) ? (seen.Line, seen.Count + 1) : (line, 1);
}
