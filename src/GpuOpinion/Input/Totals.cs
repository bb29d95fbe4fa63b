using System.Text.RegularExpressions;

namespace GpuOpinion.Input;

/// <summary>
/// Leaves out the rows of a table that sum up the others. A row does so because its numbers add up, whatever it is
/// called, unless they could well do so by chance. Such a row stays, with a warning.
/// </summary>
/// <param name="table">Hears the warnings.</param>
/// <param name="numbers">Reads its numbers.</param>
internal sealed partial class Totals(Table table, NumberReader numbers)
{
    /// <summary>Up to so many rows, any may be a total. In a longer table, the first and the last few may.</summary>
    private const int MostRows = 2048, LastRows = 4;

    /// <summary>How often a true row may add up by chance: in amounts, in values, and as a part's total.</summary>
    private const double AmountsByChance = 0.1, ValuesByChance = 0.02, PartsByChance = 0.001;

    /// <summary>The cells of a row that say how much it stands for, which a total adds up.</summary>
    public (int Cell, NumberColumn Column)[] Amounts { get; init; } = [];

    /// <summary>Its other numbers, which a total may add up, count or average.</summary>
    public (int Cell, NumberColumn Column)[] Values { get; init; } = [];

    /// <summary>Whether a row can be told to be a true one from its cells alone.</summary>
    public Func<Row, bool> IsTrue { get; init; } = _ => false;

    /// <summary>Whether a row that holds the means of the values is a total. A design's centre is none.</summary>
    public bool MayAverage { get; init; } = true;

    /// <summary>The other rows, in order.</summary>
    public IEnumerable<Row> Without(IEnumerable<Row> rows)
    {
        var waiting = new Queue<Entry>();
        var rest = new RowSums(Amounts.Length + Values.Length, Amounts.Length > 0);
        Entry? first = null;
        foreach (Row row in rows)
        {
            waiting.Enqueue(Read(row));
            while (waiting.Count > (first is null ? MostRows : LastRows))
            {
                Entry entry = waiting.Dequeue();
                rest.Add(first is null ? null : entry);
                first ??= entry;
                yield return entry.Row;
            }
        }

        List<Entry> last = [.. waiting];
        RemoveTotals(last, rest.With(first is null ? [] : [first]));
        if (first is not null && Judge(first, rest.With(last)) == Finding.Total)
        {
            string label = Text.Quote(first.Row.Label);
            throw table.Fault(first.Row.Line, $"the row '{label}' sums up the others. Remove it.");
        }

        foreach (Entry entry in last)
        {
            yield return entry.Row;
        }
    }

    /// <summary>A name alone makes no total. It only settles a row that adds up, as it might by chance.</summary>
    [GeneratedRegex(@"\b(totals?|sum|mean|average)\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    internal static partial Regex Announced();

    private Entry Read(Row row)
    {
        double[] values = new double[Amounts.Length + Values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            (int cell, NumberColumn column) = i < Amounts.Length ? Amounts[i] : Values[i - Amounts.Length];
            values[i] = numbers.Read(row.Cells[cell], row.Line, column) ?? double.NaN;
        }

        return new Entry(row, values);
    }

    /// <summary>The totals of parts go first, and then those of the whole, which may stand in several rows.</summary>
    private void RemoveTotals(List<Entry> rows, RowSums before)
    {
        for (int at = 0; Amounts.Length > 0 && before.Rows == 0 && at < rows.Count; at++)
        {
            if (SumsAPart(rows, at, -1) || SumsAPart(rows, at, 1))
            {
                LeaveOut(rows, at--, 1);
            }
        }

        for (int count = Math.Min(LastRows, rows.Count - 1); count > 0; count--)
        {
            RowSums others = before.With(rows[..^count]);
            if (rows[^count..].All(row => Judge(row, others) == Finding.Total))
            {
                LeaveOut(rows, rows.Count - count, count);
                return;
            }
        }

        // Of the others, only the largest can be the sum of the rest, and only the first their mean.
        Entry? largest = Amounts.Length > 0 ? rows.MaxBy(row => row.Numbers[0]) : null;
        foreach (Entry row in new[] { largest, before.Rows == 0 ? rows.FirstOrDefault() : null }.OfType<Entry>())
        {
            Finding finding = Judge(row, before.With(rows.Except([row])));
            if (finding == Finding.Total)
            {
                LeaveOut(rows, rows.IndexOf(row), 1);
                return;
            }

            if (finding == Finding.Perhaps)
            {
                table.Warn($"{table.Place(row.Row.Line)}: the row '{Text.Quote(row.Row.Label)}' is as large as all "
                    + "the others together. It is kept; if it is their total, remove it.");
            }
        }
    }

    private void LeaveOut(List<Entry> rows, int at, int count)
    {
        foreach (Row row in rows[at..(at + count)].Select(entry => entry.Row))
        {
            table.Warn($"{table.Place(row.Line)}: the row '{Text.Quote(row.Label)}' sums up others, and is left out.");
        }

        rows.RemoveRange(at, count);
    }

    /// <summary>Whether a row's amount is exactly that of two or more rows just above it, or just below.</summary>
    private bool SumsAPart(List<Entry> rows, int at, int direction)
    {
        (double amount, double sum, int parts) = (rows[at].Numbers[0], 0, 0);
        for (int next = at + direction; next >= 0 && next < rows.Count && sum < amount; next += direction)
        {
            (sum, parts) = (sum + rows[next].Numbers[0], parts + 1);
        }

        if (parts < 2 || parts >= rows.Count - 1 || !(Math.Abs(sum - amount) < 1e-9 * amount) || IsTrue(rows[at].Row))
        {
            return false;
        }

        // The sum must hit the amount within the parts' last digit, and has a part's size to miss it by.
        double unit = Enumerable.Range(1, parts).Min(far => RowSums.Unit(rows[at + (far * direction)].Numbers[0]));
        return unit * parts / amount * rows.Count < PartsByChance;
    }

    private Finding Judge(Entry row, RowSums others)
    {
        if (others.Rows < 2 || IsTrue(row.Row) || row.Numbers.All(double.IsNaN))
        {
            return Finding.Row;
        }

        // Shares that make up 100% with this one are all there is.
        bool hasAmount = Amounts.Length > 0 && !double.IsNaN(row.Numbers[0]);
        double byChance = hasAmount && row.Numbers[0] is 50 or 0.5 ? double.NaN : 1;
        for (int i = 0; i < row.Numbers.Length; i++)
        {
            double own = double.IsNaN(row.Numbers[i]) ? 1
                : i < Amounts.Length ? others.ChanceOfSum(i, row.Numbers[i])
                : others.ChanceOfSummary(i, row.Numbers[i], MayAverage);

            // Seats go with sizes, so a second amount adds up whenever the first does.
            byChance *= i > 0 && i < Amounts.Length ? Math.Ceiling(own) : own;
        }

        bool standsApart = others.AreNumbered && row.Row.Label.Any(char.IsLetter);
        bool isNamed = (hasAmount || !others.AreAnnounced) && Announced().IsMatch(row.Row.Label);
        bool isRare = byChance <= (hasAmount ? AmountsByChance : ValuesByChance) + 1e-9;
        return double.IsNaN(byChance) ? Finding.Row
            : isRare || standsApart || isNamed ? Finding.Total
            : hasAmount ? Finding.Perhaps
            : Finding.Row;
    }

    private enum Finding
    {
        Row,
        Perhaps,
        Total,
    }

    /// <summary>A row with its amounts and then its values; NaN where it has none.</summary>
    internal sealed record Entry(Row Row, double[] Numbers);
}
