namespace GpuOpinion.Input;

/// <summary>One row of a table: its line, and the cells that were asked for.</summary>
internal readonly record struct Row(int Line, string[] Cells)
{
    /// <summary>Its first cell, which may name it.</summary>
    public string Label { get; init; } = "";

    /// <summary>Its cell in the table's <see cref="Table.TitleColumn"/>, if there is one.</summary>
    public string Title { get; init; } = "";

    /// <summary>Whether it has only one cell, in a table of several columns. A line of notes is so.</summary>
    public bool IsLone { get; init; }
}

/// <summary>A table of text under a header, as people, spreadsheets, R and NumPy save it. Rows are streamed.</summary>
internal sealed class Table
{
    private const int MostListed = 40;
    private const int MostLines = 5;
    private const int MostRemembered = 1000;

    private readonly TextFile file;
    private readonly Header header;
    private readonly List<string> warnings = [];

    /// <summary>The lines of which each of these things is said.</summary>
    private readonly OrderedDictionary<string, SortedSet<int>> remarks = [];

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

    /// <summary>A column whose text is passed on with each row, and has no bearing on how rows are read.</summary>
    public int? TitleColumn { get; set; }

    /// <summary>What separates the columns; null if there is only one.</summary>
    public char? Delimiter => Headings.Count > 1 ? header.Dialect.Delimiter : null;

    /// <summary>What was doubtful in the rows read so far.</summary>
    public IReadOnlyList<string> Warnings =>
        [.. file.Doubts, .. warnings, .. remarks.Select(remark => $"{Name}, {Lines(remark.Value)}: {remark.Key}")];

    /// <summary>As in " of the sheet 'wave 2'", if a workbook has several.</summary>
    public string OfSheet => file.Sheet is null ? "" : $" of the sheet '{Text.Quote(file.Sheet)}'";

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
            + $"The headings{table.OfSheet} are {table.ListedHeadings}.{near}"
            + string.Concat(file.Doubts.Select(doubt => " " + doubt));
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

    /// <summary>Warns of a line. All lines of which the same is said share one warning.</summary>
    public void Remark(int line, string remark)
    {
        remarks.TryAdd(remark, []);
        if (remarks[remark].Count < MostRemembered)
        {
            remarks[remark].Add(line);
        }
    }

    /// <summary>Some columns of every row but comments and blank ones. A cell that a row lacks is empty.</summary>
    public IEnumerable<Row> Rows(params int[] columns) => AllRows(columns).Select(RequireValues);

    /// <summary>The same for a look at columns that may go unused, so their formulas need no values.</summary>
    public IEnumerable<string[]> Glance(int[] columns) => AllRows(columns).Select(row => row.Cells);

    private Row RequireValues(Row row)
    {
        if (Array.Find(row.Cells, cell => cell.StartsWith(SheetOutline.Uncomputed)) is { } formula)
        {
            throw Fault(row.Line, $"the cell {formula[1..]} holds a formula with no stored value. Open the workbook "
                + "in a spreadsheet and save it, or replace its formulas by their values.");
        }

        return row;
    }

    private IEnumerable<Row> AllRows(int[] columns)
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
            if (!IsComment(record, columns))
            {
                RequireWidth(record, Headings.Count + shift);
                WarnOfSwallowedRows(record, Headings.Count + shift);
                yield return new Row(record.Line, Cells(record, columns, shift))
                {
                    Label = record.Cell(0),
                    Title = TitleColumn is { } title ? Cells(record, [title], shift)[0] : "",
                    IsLone = record.Count == 1 && Headings.Count > 1,
                };
            }
        }
    }

    private static string Lines(SortedSet<int> lines) => lines.Count == MostRemembered
        ? Invariant($"line {lines.Min} and many more")
        : $"line{(lines.Count > 1 ? "s" : "")} {Text.List(lines.Select(line => Invariant($"{line}")), MostLines)}";

    private static string[] Cells(Record record, int[] columns, int shift)
    {
        string[] cells = new string[columns.Length];
        for (int i = 0; i < cells.Length; i++)
        {
            cells[i] = columns[i] + shift < record.Count ? record.Cell(columns[i] + shift) : "";
        }

        return cells;
    }

    /// <summary>A value may hold line breaks. But if its lines look like rows, two stray quotes have met.</summary>
    private void WarnOfSwallowedRows(Record record, int width)
    {
        if (!record.Raw.AsSpan().TrimEnd().ContainsAny('\n', '\r'))
        {
            return;
        }

        string[] lines = record.Raw.TrimEnd('\r', '\n').ReplaceLineEndings("\n").Split('\n');
        if (lines.Count(line => line.Count(header.Dialect.Delimiter) + 1 == width) > 1)
        {
            Remark(record.Line - lines.Length + 1, "a quote opens here that takes in the rows below it, so they are "
                + "lost. If it is a stray one, remove it or double it.");
        }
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
    /// A comment's # is followed by a space, unlike a spreadsheet's #DIV/0!, and has no quote before it. A row may be
    /// labelled "# 3" in a column that is not read.
    /// </summary>
    private bool IsComment(Record record, int[] columns)
    {
        string first = record.Cell(0);
        bool isMarked = (first == "#" || first.StartsWith("# ", StringComparison.Ordinal))
            && record.Raw.AsSpan().TrimStart().StartsWith('#');
        if (!isMarked || !(header.Dialect.IsSpaced || columns.Any(at => at == 0 || at >= record.Count)))
        {
            return false;
        }

        bool IsNumber(int at) => Spelling.Of(at == 0 ? first[1..] : record.Cell(at)) is not null;
        bool isWide = record.Count == Headings.Count || (header.Dialect.IsSpaced && record.Count == Headings.Count + 1);
        if (isWide && Enumerable.Range(0, record.Count).Any(IsNumber))
        {
            Remark(record.Line, "this looks like a row, but begins with '# ' and is left out as a comment. "
                + "To keep it, put its first value in double quotes.");
        }

        return true;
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
            _ when record.Raw.Contains("\\\"", StringComparison.Ordinal) =>
                "Write a quote within a value as two quotes, and not after a backslash.",
            ' ' => "Between spaces, put text in quotes and write NA in an empty cell.",
            ',' => "Put a value that holds a comma in quotes; with decimal commas, separate the columns by semicolons.",
            _ => "Give every column a heading, and put a value that holds the separator in quotes.",
        };
        throw Fault(record.Line, Invariant($"{record.Count} values under {Headings.Count} headings. {remedy}"));
    }
}
