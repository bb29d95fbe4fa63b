using GpuOpinion.Input;

namespace GpuOpinion.Starts;

/// <summary>Reads a start from bins: a row for each, with from, to and a share.</summary>
internal static class BinTable
{
    public static StartReading Read(Table table, string weight, AnswerScale? scale)
    {
        if (scale is LabelScale)
        {
            throw new InputException($"initial-scale: {table.Name} holds bins, whose edges take a scale LOW:HIGH.");
        }

        var range = scale as NumberScale;
        List<(int Line, OpinionBin Bin)> rows = Rows(table, weight, range?.Largest ?? 1);
        if (rows.Count == 0)
        {
            throw new InputException($"{table.Name}: there are no bins under the header.");
        }

        if (rows.Count > 1 && rows.All(row => row.Bin.From == row.Bin.To))
        {
            return ReadPoints(table, weight, range, rows[0].Line);
        }

        OpinionBin[] bins = Bins.Joined(rows.Select(row => range is null ? row.Bin : Mapped(table, row, range)));
        if (range is null && bins.Any(bin => bin.From < -1 || bin.To > 1))
        {
            throw OffTheScale(table, rows);
        }

        Bins.Check(bins, table.Name, i => Invariant($"line {rows[i].Line}"));
        (double no, double yes) = Bins.Sides(bins);
        return new StartReading
        {
            Bins = [.. bins.OrderBy(bin => bin.From)],
            Answers = bins.Length,
            Yes = yes,
            No = no,
            Source = $"{Text.Counted(bins.Length, "bin")}{table.OfSheet} on {range ?? new(-1, 1)}",
            Warnings = table.Warnings,
        };
    }

    private static List<(int Line, OpinionBin Bin)> Rows(Table table, string weight, double largestEdge)
    {
        NumberColumn[] columns =
        [
            new(table.IndexOf("from"), largestEdge),
            new(table.IndexOf("to"), largestEdge),
            new(table.IndexOf(weight), IsRelative: true),
        ];
        var numbers = new NumberReader(table, columns);
        var signs = new PercentSigns(table, "shares");
        var rows = new List<(int, OpinionBin)>();
        IEnumerable<Row> all = table.Rows([.. columns.Select(column => column.Index)]).Take(Bins.Most + 2);

        // A total has no edges of its own, or those of the whole scale.
        (double? least, double? most) = (all.Min(row => EdgeOf(row, 0)), all.Max(row => EdgeOf(row, 1)));
        bool HasEdges(Row row) => EdgeOf(row, 0) is not null && (EdgeOf(row, 0), EdgeOf(row, 1)) != (least, most);
        var totals = new Totals(table, numbers) { Amounts = [(2, columns[2])], IsTrue = HasEdges };
        foreach ((int line, string[] cells) in totals.Without(all))
        {
            // On a scale such as 0:100, an edge of 40% is 40.
            double Edge(int at) =>
                numbers.Require(largestEdge > 1 ? cells[at].TrimEnd('%') : cells[at], line, columns[at]);
            var bin = new OpinionBin(Edge(0), Edge(1), numbers.Require(cells[2], line, columns[2]));
            if (bin.Share != 0)
            {
                signs.Require(cells[2], line);
            }

            rows.Add((line, bin));
        }

        return rows;
    }

    private static double? EdgeOf(Row row, int side) => Spelling.Of(row.Cells[side])?.Value;

    /// <summary>Rows whose from equals their to are a frequency table of answers.</summary>
    private static StartReading ReadPoints(Table table, string weight, NumberScale? range, int line)
    {
        if (range is null)
        {
            string scale = StartAdvice.ScaleOf(table, "from");
            throw table.Fault(line, "from must be below to, but in every row they are equal. "
                + $"The headings are {table.ListedHeadings}. To read the rows as answers, add: "
                + $"--initial-column from --initial-weight {Text.Typed(weight)} --initial-scale {scale}");
        }

        return AnswerTable.Read(table, "from", weight, range);
    }

    private static OpinionBin Mapped(Table table, (int Line, OpinionBin Bin) row, NumberScale range)
    {
        (double from, double to, double share) = row.Bin;
        double first = range.Opinion(from);
        double second = range.Opinion(to);
        if (Math.Max(Math.Abs(first), Math.Abs(second)) > 1 + 1e-6)
        {
            throw table.Fault(row.Line, Invariant($"the bin from {from} to {to} does not lie on the scale {range}."));
        }

        // On a descending scale the edges may come in either order.
        bool swapped = range.Low > range.High && first > second;
        return swapped ? new OpinionBin(second, first, share) : new OpinionBin(first, second, share);
    }

    private static InputException OffTheScale(Table table, List<(int Line, OpinionBin Bin)> rows)
    {
        (int line, OpinionBin bin) = rows.MaxBy(row => Math.Max(-row.Bin.From, row.Bin.To));
        var seen = new NumberScale(rows.Min(row => row.Bin.From), rows.Max(row => row.Bin.To));
        return table.Fault(line, Invariant($"the bin from {bin.From} to {bin.To} does not lie within -1 and 1. ")
            + $"If the edges are on another scale, give it from the firmest no to the firmest yes: "
            + $"--initial-scale {seen}");
    }
}
