namespace GpuOpinion.Input;

/// <summary>A column of numbers in a table.</summary>
/// <param name="Index">Where it stands.</param>
/// <param name="Largest">The largest size that makes sense in it.</param>
/// <param name="IsRelative">Whether only the ratios of its numbers matter.</param>
internal sealed record NumberColumn(int Index, double Largest = double.PositiveInfinity, bool IsRelative = false)
{
    /// <summary>Whether it counts people, so that 2,000 and 2.000 are both thousands.</summary>
    public bool IsHeadcount { get; init; }
}

/// <summary>
/// Parses the numbers of one table, which may use decimal points or decimal commas, but not both. Whether 1,200 is
/// above a thousand is settled by the table's other numbers; where they cannot settle it, it warns or refuses.
/// </summary>
internal sealed class NumberReader(Table table, params NumberColumn[] columns)
{
    private readonly HashSet<NumberColumn> settled = [];
    private char mark = Spelling.NoMark;

    /// <summary>Null if the text is no finite number.</summary>
    public double? Read(string text, int line, NumberColumn column)
    {
        if (Spelling.Of(text) is not { } number)
        {
            return null;
        }

        if (number.IsAmbiguous && column.IsHeadcount)
        {
            return number.AsThousands;
        }

        if (IsOpen(number, column))
        {
            if (settled.Add(column))
            {
                Settle(number, Subject(text, line, column), column);
            }

            return number.Mark == mark ? number.Value : number.AsThousands;
        }

        if (number.Mark != Spelling.NoMark && mark != Spelling.NoMark && number.Mark != mark)
        {
            string others = $"other numbers have '{mark}' as their decimal mark";
            throw new InputException($"{Subject(text, line, column)}, but {others}. Use one mark.");
        }

        mark = number.Mark == Spelling.NoMark ? mark : number.Mark;
        return number.Value;
    }

    /// <summary>Refuses what is no finite number.</summary>
    public double Require(string text, int line, NumberColumn column)
    {
        double? value = Read(text, line, column);
        if (value is null)
        {
            throw text.Length == 0
                ? table.Fault(line, $"{Heading(column)} is empty.")
                : new InputException($"{Subject(text, line, column)}, which is not a finite number.");
        }

        return value.Value;
    }

    /// <summary>A weight or a count; null if it is missing.</summary>
    public double? ReadWeight(string text, int line, NumberColumn column)
    {
        if (SkippedRows.IsMissing(text))
        {
            return null;
        }

        double weight = Require(text, line, column);
        if (weight is < 0 or > 1e100)
        {
            throw new InputException($"{Subject(text, line, column)}, but a weight is a number from 0 to 1e100.");
        }

        return weight;
    }

    private static bool IsOpen(Spelling number, NumberColumn column) =>
        number.IsAmbiguous && Math.Abs(number.AsThousands) <= column.Largest;

    private string Heading(NumberColumn column) => Text.Quote(table.Headings[column.Index]);

    private string Subject(string text, int line, NumberColumn column) =>
        $"{table.Place(line)}: {Heading(column)} is '{Text.Quote(text)}'";

    /// <summary>Chooses the decimal mark at a column's first ambiguous number.</summary>
    private void Settle(Spelling number, string subject, NumberColumn column)
    {
        Evidence evidence = Gather(column);
        string doubt = $"{subject}, where '{number.Mark}' could mark decimals or thousands";
        const string remedy = "Remove the thousands separators, or add a decimal.";
        bool usual = (table.Delimiter, number.Mark) is (',', '.') or (';', ',');
        bool hundredsBeside = evidence.LargestWhole is >= 100 and < 1000;
        bool decimalsBeside = table.Delimiter != ',' && number.Mark == ',';
        bool doubtful;
        if (evidence.Mark == Spelling.NoMark && evidence.HasBothMarks)
        {
            throw new InputException($"{doubt}. {remedy}");
        }

        if (evidence.Mark != Spelling.NoMark || usual || (column.IsRelative && evidence.LargestWhole == 0))
        {
            mark = evidence.Mark == Spelling.NoMark ? number.Mark : evidence.Mark;
            doubtful = mark == number.Mark && evidence.LargestWhole is >= 10 and < 1000;
        }
        else if (hundredsBeside || decimalsBeside)
        {
            mark = hundredsBeside ? Spelling.Opposite(number.Mark) : number.Mark;
            doubtful = true;
        }
        else
        {
            throw new InputException($"{doubt}. {remedy}");
        }

        if (doubtful)
        {
            double value = mark == number.Mark ? number.Value : number.AsThousands;
            table.Warn($"{doubt}; it is read as {Numbers.Show(value)}. {remedy}");
        }
    }

    /// <summary>Reads the table once more, up to the first number of this column that leaves no doubt.</summary>
    private Evidence Gather(NumberColumn column)
    {
        char known = mark;
        double largestWhole = 0;
        var ambiguousMarks = new HashSet<char>();
        foreach (Row row in table.Rows([.. columns.Select(other => other.Index)]))
        {
            foreach ((NumberColumn other, string text) in columns.Zip(row.Cells))
            {
                Spelling number = other.IsHeadcount ? default : Spelling.Of(text) ?? default;
                if (IsOpen(number, other))
                {
                    ambiguousMarks.Add(number.Mark);
                }
                else if (number.Mark != Spelling.NoMark)
                {
                    known = known == Spelling.NoMark ? number.Mark : known;
                    if (other == column)
                    {
                        return new Evidence(known, 0, false);
                    }
                }
                else if (other == column)
                {
                    largestWhole = Math.Max(largestWhole, Math.Abs(number.Value));
                }
            }
        }

        return new Evidence(known, largestWhole, ambiguousMarks.Count > 1);
    }

    /// <summary>
    /// A certain decimal mark; the column's largest number without a mark; whether 1.200 meets 1,200.
    /// </summary>
    private readonly record struct Evidence(char Mark, double LargestWhole, bool HasBothMarks);
}
