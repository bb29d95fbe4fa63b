using System.Globalization;
using GpuOpinion.Input;

namespace GpuOpinion.Networks;

/// <summary>Reads a sparse square matrix. A row's number is the first of a pair, and the ids count from 1.</summary>
internal static class MatrixMarketReader
{
    /// <summary>Nodes without a tie cost the file nothing, so a size line is believed only up to these.</summary>
    private const int FreeNodes = 100_000, NodesPerTie = 10;

    private static readonly string[] WeightNames = ["weight", "value", "3"];

    public static void Read(TextFile file, TieList ties)
    {
        var cells = new RowSplitter(' ');
        string[] banner = cells.Cells(RowSplitter.Lines(file).First().Text.ToLowerInvariant());
        if (banner is not
            [.., "matrix", "coordinate", "pattern" or "real" or "integer" or "double", "general" or "symmetric"])
        {
            throw ties.Fault(1, "we read a matrix that is coordinate; pattern, real or integer; and general or "
                + "symmetric. Save it as a sparse one, as SciPy's mmwrite does a coo_matrix.");
        }

        if (ties.Source.WeightColumn is { } wanted
            && (banner[^2] == "pattern" || !WeightNames.Any(name => Text.Same(name, wanted))))
        {
            throw ties.NoWeights("column", banner[^2] == "pattern" ? [] : WeightNames[..1]);
        }

        ties.IsUndirected = banner[^1] == "symmetric";
        (int Line, int Nodes, int Entries)? size = null;
        int entries = 0;
        foreach ((int line, string row) in RowSplitter.Lines(file).Where(row => !RowSplitter.IsMarked(row.Text)))
        {
            cells.Split(row);
            int Whole(int at, int least, int most) =>
                int.TryParse(cells[at], null, out int number) && number >= least && number <= most
                ? number
                : throw ties.Fault(
                    line,
                    Invariant($"'{Text.Quote(cells[at].ToString())}' is no whole number from {least} to {most}."));
            if (size is not { Nodes: var nodes })
            {
                size = (line, Whole(0, 1, Graph.MostAgents), Whole(2, 0, int.MaxValue));
                if (!cells[0].SequenceEqual(cells[1]))
                {
                    throw ties.Fault(line, "the matrix is not square.");
                }

                continue;
            }

            entries++;
            (int first, int second) = (Whole(0, 1, nodes) - 1, Whole(1, 1, nodes) - 1);
            if (!(double.TryParse(cells[2], CultureInfo.InvariantCulture, out double value) && value == 0))
            {
                ties.SeeUnused(WeightNames[0], cells[2]);
                ties.Add(first, second, cells[2], line);
            }
        }

        AddNodes(ties, size ?? throw new InputException($"{ties.Name}: the matrix has no size line."), entries);
    }

    private static void AddNodes(TieList ties, (int Line, int Nodes, int Entries) size, int entries)
    {
        if (entries != size.Entries || size.Nodes > FreeNodes + ((long)NodesPerTie * entries))
        {
            throw ties.Fault(size.Line, Invariant($"this says {size.Nodes} nodes and {size.Entries} entries, ")
                + Invariant($"and the file has {entries} entries. It is cut short, or this line is wrong."));
        }

        for (int node = 1; node <= size.Nodes; node++)
        {
            ties.Node(Invariant($"{node}"), size.Line);
        }
    }
}
