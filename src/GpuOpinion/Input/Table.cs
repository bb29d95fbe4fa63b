namespace GpuOpinion.Input;

/// <summary>One row of a table: its line, and the cells that were asked for.</summary>
internal readonly record struct Row(int Line, string[] Cells);

/// <summary>A table of text under a header, as people, spreadsheets, R and NumPy save it. Rows are streamed.</summary>
internal sealed class Table
{
    private const int MostListed = 40;

    private readonly TextFile file;
    private readonly Header header;
    private readonly List<string> warnings = [];

    public Table(TextFile file, Header header)
    {
        this.file = file;
        this.header = header;
        if (header.RowNames == RowNames.Bare)
        {
            Warn($"{Name} has a heading too few, so its first column is taken for row numbers.");
        }
    }

    public string Name => file.Name;

    public IReadOnlyList<string> Headings => header.Headings;

    /// <summary>What separates the columns; null if there is only one.</summary>
    public char? Delimiter => Headings.Count > 1 ? header.Dialect.Delimiter : null;

    /// <summary>What was doubtful in the rows read so far.</summary>
    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>The headings, for a message.</summary>
    public string ListedHeadings => Text.List(Headings.Where(name => name.Length > 0), MostListed);

    /// <summary>Says why no header names these columns, and lists the headings that the file has.</summary>
    public static string DescribeMissing(TextFile file, TableHead head, IReadOnlyList<string> columns)
    {
        Header? guess = head.Guess();
        if (guess is null)
        {
            string cause = head.IsEmpty ? "is empty, so it has no header" : "has no header";
            return $"{file.Name}: the file {cause}. Its first line should name the columns {Text.List(columns)}.";
        }

        var table = new Table(file, guess);
        string missing = columns.FirstOrDefault(column => !table.Has(column)) ?? columns[0];
        string near = Text.Suggest(missing, table.Headings.Where(name => !columns.Any(c => Text.Same(c, name))));
        return $"{table.Place(guess.Line)}: there is no column '{Text.Quote(missing)}'. "
            + $"The headings are {table.ListedHeadings}.{near}";
    }

    public bool Has(string column) => Headings.Any(name => Text.Same(name, column));

    /// <summary>Where a column stands that the header names, in any letter case.</summary>
    public int IndexOf(string column)
    {
        int[] places = [.. Enumerable.Range(0, Headings.Count).Where(at => Text.Same(Headings[at], column))];
        if (places.Length > 1)
        {
            throw Fault(header.Line, $"two columns are called '{Text.Quote(column)}'.");
        }

        return places[0];
    }

    public string Place(int line) => Invariant($"{Name}, line {line}");

    public InputException Fault(int line, string cause) => new($"{Place(line)}: {cause}");

    public void Warn(string warning)
    {
        if (!warnings.Contains(warning))
        {
            warnings.Add(warning);
        }
    }

    /// <summary>
    /// Some columns of every row but comments, totals and blank ones. A cell that a row lacks is empty.
    /// </summary>
    public IEnumerable<Row> Rows(params int[] columns)
    {
        using TextReader reader = file.Read();
        for (int line = 0; line < header.Line; line++)
        {
            reader.ReadLine();
        }

        int shift = header.RowNames == RowNames.None ? 0 : 1;
        int lastLine = 0;
        foreach (Record record in header.Dialect.Records(reader, Name, header.Line))
        {
            if (IsBlankFrom(record, 0))
            {
                continue;
            }

            // In a single column, a blank line between two rows is an empty cell.
            for (int line = lastLine + 1; Headings.Count == 1 && lastLine > 0 && line < record.Line; line++)
            {
                yield return new Row(line, Array.ConvertAll(columns, _ => ""));
            }

            lastLine = record.Line;
            if (!columns.Contains(0) && Input.Headings.IsSummary(record.Cell(0)))
            {
                Warn(
                    $"{Place(record.Line)}: the row '{Text.Quote(record.Cell(0))}' sums up the others, "
                        + "and is left out.");
            }
            else if (!IsComment(record, columns))
            {
                RequireWidth(record, Headings.Count + shift);
                yield return new Row(record.Line, Cells(record, columns, shift));
            }
        }
    }

    private static string[] Cells(Record record, int[] columns, int shift)
    {
        string[] cells = new string[columns.Length];
        for (int i = 0; i < cells.Length; i++)
        {
            cells[i] = columns[i] + shift < record.Count ? record.Cell(columns[i] + shift) : "";
        }

        return cells;
    }

    private static bool IsBlankFrom(Record record, int first)
    {
        int at = first;
        while (at < record.Count && record.Cell(at).Length == 0)
        {
            at++;
        }

        return at >= record.Count;
    }

    /// <summary>
    /// A comment's # is followed by a space, unlike a spreadsheet's #DIV/0!. A row may be labelled "# 3".
    /// </summary>
    private bool IsComment(Record record, int[] columns)
    {
        string first = record.Cell(0);
        bool marked = first == "#" || first.StartsWith("# ", StringComparison.Ordinal);
        return marked && (header.Dialect.IsSpaced || columns.Any(at => at == 0 || at >= record.Count));
    }

    private void RequireWidth(Record record, int width)
    {
        bool exact = header.Dialect.IsSpaced || header.RowNames != RowNames.None;
        if (record.Count == width || (!exact && IsBlankFrom(record, width)))
        {
            return;
        }

        string remedy = header.Dialect.Delimiter switch
        {
            ' ' => "Between spaces, put text in quotes and write NA in an empty cell.",
            ',' => "Put a value that holds a comma in quotes; with decimal commas, separate the columns by semicolons.",
            _ => "Give every column a heading, and put a value that holds the separator in quotes.",
        };
        throw Fault(record.Line, Invariant($"{record.Count} values under {Headings.Count} headings. {remedy}"));
    }
}
