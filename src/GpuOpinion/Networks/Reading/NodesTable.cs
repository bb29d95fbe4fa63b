using GpuOpinion.Input;

namespace GpuOpinion.Networks;

/// <summary>Reads a table with a row for each agent: under a header with id, or with none and the ids first.</summary>
internal static class NodesTable
{
    private const int HeaderLines = 20;

    /// <summary>The agents and their columns, as a list without ties.</summary>
    public static TieList Read(NetworkFile source)
    {
        using var file = TextFile.Open(source.Nodes!, TextFile.LargeLimit);
        var nodes = new TieList(file.Name, source);
        var splitter = RowSplitter.For(file, otherwise: '\t');
        static int IdIn(string[] row) => Array.FindIndex(row, cell => Text.Same(cell.TrimStart('#', ' '), "id"));
        (int headerLine, string[] headings) = RowSplitter.Lines(file)
            .Take(HeaderLines)
            .Select(row => (row.Line, Cells: splitter.Cells(row.Text)))
            .FirstOrDefault(row => IdIn(row.Cells) >= 0, (0, []));
        splitter = headings.Length == 1 ? new RowSplitter('\t') : splitter;
        int idColumn = Math.Max(0, IdIn(headings));
        foreach ((int line, string text)
            in RowSplitter.Lines(file).Where(row => row.Line > headerLine && !IsComment(row.Text)))
        {
            string[] cells = splitter.Cells(text);
            int known = nodes.Ids.Count;
            if (cells.Length > 0 && nodes.Node(cells.ElementAtOrDefault(idColumn), line) < known)
            {
                throw nodes.Fault(line, $"the id '{Text.Quote(cells[idColumn])}' has a row already.");
            }

            foreach ((int column, string cell) in cells.Index())
            {
                nodes.Attributes.Set(headings.ElementAtOrDefault(column) ?? Invariant($"{column + 1}"), known, cell);
            }
        }

        nodes.Warnings.AddRange(file.Doubts);
        if (headerLine == 0)
        {
            RequireNoHeader(nodes);
        }

        return nodes;
    }

    private static bool IsComment(string row) => row is "#" or "%" or ['#' or '%', ' ', ..];

    /// <summary>A header that does not say id would pass for one more voter.</summary>
    private static void RequireNoHeader(TieList nodes)
    {
        string[] usual = ["name", "node", "nodes", "label", "nodeid", "node_id", "vertex"];
        if (nodes.Ids is [var top, _, ..] && !Numbers.TryReal(top, out _)
            && (usual.Any(heading => Text.Same(heading, top))
                || nodes.Ids.Skip(1).All(id => Numbers.TryReal(id, out _))))
        {
            throw new InputException($"{nodes.Name}: its first row begins with '{Text.Quote(top)}', which looks like a "
                + "heading. Call the column of the ids id.");
        }
    }
}
