using System.Text.RegularExpressions;

namespace GpuOpinion.Input;

/// <summary>Whether each row starts with a name that has no heading, as R's write.table leaves it.</summary>
internal enum RowNames
{
    None,
    Quoted,
    Bare,
}

/// <summary>A table's header: its line, its headings, and how the rows below it are written.</summary>
internal sealed record Header(int Line, string[] Headings, Dialect Dialect, RowNames RowNames);

/// <summary>The first lines of a file, among which the header is looked for.</summary>
internal sealed partial class TableHead
{
    /// <summary>How many lines of title and notes may stand above the header.</summary>
    private const int HeaderLines = 100;

    /// <summary>How many lines a header may take whose headings hold line breaks.</summary>
    private const int LongestHeader = 20;

    /// <summary>How many rows below a header show how the table is written.</summary>
    private const int SampleRows = 20;

    private const int MostCharacters = 1 << 21;

    private readonly List<string> lines = [];
    private readonly bool usesBackslash;

    public TableHead(TextFile file)
    {
        using TextReader reader = file.Read();
        char[] text = new char[Math.Min(MostCharacters, file.Length + 1)];
        int length = reader.ReadBlock(text);
        foreach (ReadOnlySpan<char> line in Lines(new string(text, 0, length)).Take(HeaderLines + SampleRows))
        {
            lines.Add(line.Trim('\uFEFF').ToString());
        }

        usesBackslash = EscapedQuote().IsMatch(text.AsSpan(0, length));
        bool lastIsCut = length == MostCharacters && lines.Count < HeaderLines + SampleRows;
        if (lastIsCut)
        {
            lines.RemoveAt(lines.Count - 1);
        }
    }

    public bool IsEmpty => lines.All(string.IsNullOrWhiteSpace);

    /// <summary>The header that names all these columns; null if there is none.</summary>
    public Header? Find(IReadOnlyList<string> columns)
    {
        bool Names(Header header) => columns.All(column => header.Headings.Any(name => Text.Same(name, column)));

        // A title or a comment can hold the same words, so such a line must also fit the rows below it.
        Header[] candidates = [.. Candidates().Where(Names).Select(WithRows)];
        return candidates.FirstOrDefault(header => IsPlain(header) && Fits(header))
            ?? candidates.FirstOrDefault(IsPlain)
            ?? candidates.LastOrDefault(Fits)
            ?? candidates.LastOrDefault(header => !header.Dialect.IsSpaced);
    }

    /// <summary>The line that looks most like a header, whatever it names; null if none does.</summary>
    public Header? Guess()
    {
        int firstRow = Candidates().FirstOrDefault(IsNumbers)?.Line ?? int.MaxValue;
        Header[] wordy = [.. Candidates().Where(header => header.Line < firstRow && IsWords(header)).Select(WithRows)];
        Header[] fitting = [.. wordy.Where(Fits)];
        return fitting.FirstOrDefault(header => header.Headings.Count(name => name.Length > 0) > 1)
            ?? fitting.FirstOrDefault()
            ?? wordy.Where(header => !header.Dialect.IsSpaced).MaxBy(header => header.Headings.Length);
    }

    private static IEnumerable<string> Lines(string text)
    {
        using var reader = new StringReader(text);
        for (string? line = reader.ReadLine(); line is not null; line = reader.ReadLine())
        {
            yield return line;
        }
    }

    private static bool IsNumbers(Header header) =>
        header.Headings.Any(IsNumber) && header.Headings.All(name => name.Length == 0 || IsNumber(name));

    private static bool IsWords(Header header) => header.Headings.Any(name => name.Any(char.IsLetter));

    private static bool IsNumber(string text) => Numbers.TryReal(text.Replace(',', '.'), out _);

    private static bool IsComment(string line) => (line + " ").StartsWith("# ", StringComparison.Ordinal);

    /// <summary>Names that R would give rows: in quotes, or else words or rising numbers.</summary>
    private static RowNames RowNamesOf(string[] rows, Dialect dialect, int headings)
    {
        string[][] cells = [.. rows.Select(dialect.Split)];
        if (cells.Any(row => row.Length != headings + 1) || cells.All(row => row[^1].Length == 0))
        {
            return RowNames.None;
        }

        string[] names = [.. cells.Select(row => row[0])];
        if (names.Distinct().Count() < names.Length)
        {
            return RowNames.None;
        }

        static bool IsQuoted(string row, string name) => row.StartsWith($"\"{name}\"", StringComparison.Ordinal);
        bool quoted = rows.Zip(names, IsQuoted).All(each => each);
        if (quoted && names.All(name => name.All(char.IsDigit) || !IsNumber(name)))
        {
            return RowNames.Quoted;
        }

        // Between commas, one cell too many is more likely a decimal comma.
        bool counted = names.Select((name, i) => name == Invariant($"{i + 1}")).All(matches => matches);
        bool commaIsClear = dialect.Delimiter != ',' || (headings > 1 && rows.Any(row => row.Contains('.')));
        return counted && commaIsClear && rows.Length > 1 ? RowNames.Bare : RowNames.None;
    }

    /// <summary>Every line under every dialect. NumPy writes its header behind "# ".</summary>
    private IEnumerable<Header> Candidates() =>
        from at in Enumerable.Range(0, Math.Min(HeaderLines, lines.Count))
        from last in new[] { EndOfQuote(at), at }.Distinct()
        let whole = string.Join(' ', lines[at..(last + 1)])
        let isMarked = whole.StartsWith('#') && !whole.StartsWith("#\"", StringComparison.Ordinal)
        let line = isMarked ? Uncommented(whole) : whole
        where line.Trim().Length > 0
        from plain in Dialect.All
        let dialect = line.StartsWith('\'') ? plain with { Quote = '\'' } : plain with { UsesBackslash = usesBackslash }
        select new Header(last + 1, dialect.Split(line), dialect, RowNames.None);

    /// <summary>The line that closes a quoted cell which one leaves open; otherwise that one.</summary>
    private int EndOfQuote(int first)
    {
        bool isOpen = OpenQuote().IsMatch(lines[first]) && lines[first].Count('"') % 2 == 1;
        for (int at = first + 1; isOpen && at < Math.Min(lines.Count, first + LongestHeader); at++)
        {
            if (lines[at].Count('"') % 2 == 1)
            {
                return at;
            }
        }

        return first;
    }

    [GeneratedRegex("(^|[,;|\t])\"([^\"]|\"\")*$")]
    private static partial Regex OpenQuote();

    /// <summary>Where quotes are doubled, none stands between a backslash and more of its value.</summary>
    [GeneratedRegex(@"\\""(?!"")[^,;|\t\r\n]")]
    private static partial Regex EscapedQuote();

    /// <summary>A column may itself be called "#".</summary>
    private static string Uncommented(string line)
    {
        string rest = line[1..].TrimStart(' ');
        return rest.Length == 0 || Dialect.All.Any(dialect => dialect.Delimiter == rest[0]) ? line : rest;
    }

    private bool IsPlain(Header header) => !header.Dialect.IsSpaced && !lines[header.Line - 1].StartsWith('#');

    private string[] RowsBelow(Header header) =>
        [.. lines.Skip(header.Line).Where(line => line.Trim().Length > 0 && !IsComment(line)).Take(SampleRows)];

    /// <summary>Whether the first row has a cell for each heading.</summary>
    private bool Fits(Header header)
    {
        string? first = RowsBelow(header).FirstOrDefault();
        if (first is null || header.RowNames != RowNames.None)
        {
            return true;
        }

        // Under one heading, a row that another dialect splits like its header belongs to that dialect.
        bool splitsOtherwise = header.Headings.Length == 1 && Dialect.All.Any(other =>
            other.Split(first).Length > 1 && other.Split(first).Length == other.Split(header.Headings[0]).Length);
        return header.Dialect.Split(first).Length == header.Headings.Length && !splitsOtherwise;
    }

    /// <summary>Lets the rows settle what the header cannot: their delimiter, and whether they have names.</summary>
    private Header WithRows(Header header)
    {
        string[] rows = RowsBelow(header);
        int count = header.Headings.Length;
        Dialect[] others = [.. Dialect.All.Select(dialect => dialect with { Quote = header.Dialect.Quote })];
        foreach (Dialect dialect in count == 1 ? others : [header.Dialect])
        {
            RowNames names = RowNamesOf(rows, dialect, count);
            if (names != RowNames.None)
            {
                return header with { Dialect = dialect, RowNames = names };
            }
        }

        // NumPy copies its header as it is given, whatever it puts between the numbers.
        bool SplitsInto(Dialect dialect, int cells) => rows.All(row => dialect.Split(row).Length == cells);
        bool Numeric(Dialect dialect) => SplitsInto(dialect, count) && dialect.Split(rows[0]).All(IsNumber);
        bool mismatched = count > 1 && rows.Length > 0 && lines[header.Line - 1].StartsWith('#')
            && SplitsInto(header.Dialect, 1);
        return mismatched ? header with { Dialect = others.FirstOrDefault(Numeric) ?? header.Dialect } : header;
    }
}
