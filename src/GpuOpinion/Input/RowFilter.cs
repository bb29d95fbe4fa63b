namespace GpuOpinion.Input;

/// <summary>
/// Keeps the rows of a table that have HEADING=VALUE. Of several conditions, a row must meet one for each heading.
/// </summary>
internal sealed class RowFilter
{
    public const string Allowed = "HEADING=VALUE; if it is repeated, a row must match one value of each heading";

    private const int MostRemembered = 2000, MostListed = 12;

    private readonly string option;
    private readonly Table table;
    private readonly Condition[] conditions;

    /// <param name="option">What messages call it.</param>
    /// <param name="conditions">Each as HEADING=VALUE.</param>
    /// <param name="table">The table.</param>
    public RowFilter(string option, IEnumerable<string> conditions, Table table)
    {
        (this.option, this.table) = (option, table);
        this.conditions =
        [
            .. conditions
                .Select(condition => Sides(option, condition))
                .GroupBy(sides => ColumnOf(sides.Heading), sides => sides.Value)
                .Select(values => new Condition(values.Key, [.. values])),
        ];
    }

    /// <summary>The columns whose cells <see cref="Keeps"/> needs.</summary>
    public int[] Columns => [.. conditions.Select(condition => condition.Column)];

    /// <summary>The rows that it has not kept.</summary>
    public int Others { get; private set; }

    public static (string Heading, string Value) Sides(string option, string condition) =>
        condition.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } heading, var value]
            ? (heading.Trim('"'), value.Trim('"'))
            : throw new InputException($"{option}: '{Text.Quote(condition)}' is not allowed; it takes {Allowed}.");

    public bool Keeps(ReadOnlySpan<string> cells)
    {
        bool keeps = true;
        for (int i = 0; i < conditions.Length; i++)
        {
            keeps &= conditions[i].IsMetBy(cells[i]);
        }

        Others += keeps ? 0 : 1;
        return keeps;
    }

    /// <summary>After the last row: a value that no row had is most likely misspelt.</summary>
    public void RequireMatches()
    {
        foreach (Condition condition in conditions)
        {
            if (condition.Unmet is [var value, ..])
            {
                string near = Text.Suggest(value, condition.Seen);
                throw new InputException(
                    $"{option}: no row of {table.Name} has {Text.Quote(table.Headings[condition.Column])}="
                    + $"{Text.Quote(value)}. It has {Text.List(condition.Seen, MostListed)}.{near}");
            }
        }
    }

    private int ColumnOf(string heading) => table.Has(heading)
        ? table.IndexOf(heading)
        : throw new InputException($"{option}: {table.Name} has no column '{Text.Quote(heading)}'. "
            + $"The headings are {table.ListedHeadings}.{Text.Suggest(heading, table.Headings)}");

    private sealed record Condition(int Column, string[] Values)
    {
        private readonly Dictionary<string, bool> verdicts = [];

        public List<string> Unmet { get; } = [.. Values];

        public IEnumerable<string> Seen => verdicts.Keys;

        public bool IsMetBy(string cell)
        {
            if (verdicts.TryGetValue(cell, out bool isMet))
            {
                return isMet;
            }

            // 2016 is also 2016.0, as pandas writes it beside an empty cell.
            bool Matches(string value) => Text.Same(cell, value)
                || (Numbers.TryReal(cell, out double own) && Numbers.TryReal(value, out double other) && own == other);
            Unmet.RemoveAll(Matches);
            isMet = Values.Any(Matches);
            if (verdicts.Count < MostRemembered)
            {
                verdicts[cell] = isMet;
            }

            return isMet;
        }
    }
}
