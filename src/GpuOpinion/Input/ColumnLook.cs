namespace GpuOpinion.Input;

/// <summary>What a column's first rows look like.</summary>
/// <param name="Heading">Its heading.</param>
/// <param name="Values">Its numbers; none if it holds words too.</param>
/// <param name="IsWhole">Whether those rows are the whole table.</param>
internal sealed record ColumnLook(string Heading, double[] Values, bool IsWhole)
{
    private const int MostRows = 1000;

    /// <summary>Whether it only numbers the rows, from 0 or from 1.</summary>
    public bool IsRowNumbers => Values.Length > 0 && Values.Min() is 0 or 1
        && Values.Order().Select((value, i) => value - i).Distinct().Count() == 1;

    /// <summary>
    /// Whether it looks like a survey's weights: fractions on either side of 1 that average about 1, or that add up
    /// to 1. Ages, incomes and codes do neither.
    /// </summary>
    public bool IsLikeWeights => Values.Length > 1 && Values.Min() >= 0 && !Values.All(double.IsInteger)
        && ((Values.Average() is > 0.5 and < 1.5 && Values.Min() < 1 && Values.Max() > 1)
            || (IsWhole && Values.Length > 10 && Math.Abs(Values.Sum() - 1) < 0.005));

    /// <summary>Each column but one, if it has a heading of its own.</summary>
    public static ColumnLook[] Beside(Table table, string column)
    {
        HashSet<string> repeated =
            [.. table.Headings.CountBy(Text.Folded).Where(one => one.Value > 1).Select(one => one.Key)];
        bool IsOther(string heading) =>
            heading.Length > 0 && !repeated.Contains(Text.Folded(heading)) && !Text.Same(heading, column);
        int[] places = [.. Enumerable.Range(0, table.Headings.Count).Where(at => IsOther(table.Headings[at]))];
        string[][] rows = [.. table.Glance(places).Take(MostRows + 1)];
        double[] Numbers(int i)
        {
            IEnumerable<string> cells = rows.Select(row => row[i]).Where(cell => !SkippedRows.IsMissing(cell));
            double?[] values =
                [.. cells.Select(cell => Spelling.Of(cell)?.Value).TakeWhile(value => value is not null)];
            return values.Length == cells.Count() ? [.. values.OfType<double>()] : [];
        }

        bool isWhole = rows.Length <= MostRows;
        return [.. places.Select((place, i) => new ColumnLook(table.Headings[place], Numbers(i), isWhole))];
    }

    /// <summary>The likeliest column of weights or counts, by its heading or its look; null if there is none.</summary>
    public static ColumnLook? Amount(IEnumerable<ColumnLook> columns) => columns
        .Where(column => column.IsLikeWeights || (Headings.IsAmount(column.Heading) && column.Values.Length > 0))
        .OrderByDescending(column => Headings.IsWeight(column.Heading))
        .ThenByDescending(column => column.IsLikeWeights)
        .FirstOrDefault();
}
