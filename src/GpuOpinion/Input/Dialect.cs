using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;

namespace GpuOpinion.Input;

/// <summary>One record of a table. Its cells can be read only until the next record is.</summary>
/// <param name="Line">The line on which it ends.</param>
/// <param name="Count">The number of its cells.</param>
/// <param name="Cell">The text of a cell, without its quotes.</param>
/// <param name="Raw">Its text as the file has it.</param>
internal readonly record struct Record(int Line, int Count, Func<int, string> Cell, string Raw);

/// <summary>How a table's lines fall into cells. A delimiter of ' ' stands for any run of white space.</summary>
internal sealed partial record Dialect(char Delimiter, char Quote = '"')
{
    private const int LongestCell = 65536;

    /// <summary>In the order tried. A header of one column fits all; the first leaves decimal commas whole.</summary>
    public static IReadOnlyList<Dialect> All { get; } = [new(';'), new(','), new('\t'), new('|'), new(' ')];

    /// <summary>Whether a quote within a value follows a backslash, and is not doubled.</summary>
    public bool UsesBackslash { get; init; }

    public bool IsSpaced => Delimiter == ' ';

    /// <summary>The cells of a single line.</summary>
    public string[] Split(string line)
    {
        try
        {
            return Records(new StringReader(line), "", 0).Select(Cells).FirstOrDefault() ?? [];
        }
        catch (InputException)
        {
            return [];
        }

        static string[] Cells(Record record) => [.. Enumerable.Range(0, record.Count).Select(record.Cell)];
    }

    /// <summary>The records of a text, which has been read up to the end of a line.</summary>
    public IEnumerable<Record> Records(TextReader reader, string name, int linesRead) =>
        IsSpaced ? SpacedRecords(reader, linesRead) : DelimitedRecords(reader, name, linesRead);

    private static IEnumerable<Record> SpacedRecords(TextReader reader, int line)
    {
        for (string? text = reader.ReadLine(); text is not null; text = reader.ReadLine())
        {
            MatchCollection words = Word().Matches(text);
            yield return new Record(++line, words.Count, at => Unquoted(Unquoted(words[at].Value, '"'), '\''), text);
        }
    }

    private static string Unquoted(string cell, char quote) =>
        cell.Length >= 2 && cell[0] == quote && cell[^1] == quote ? cell[1..^1].Trim() : cell;

    /// <summary>A quote that never closes would swallow the rows below it, so it is refused.</summary>
    private bool Next(CsvParser parser, string name, int line)
    {
        try
        {
            if (!parser.Read())
            {
                return false;
            }
        }
        catch (CsvHelperException error)
        {
            string cause = Invariant($"a value is longer than {LongestCell} characters; is a quote not closed?");
            throw new InputException(Invariant($"{name}, line {line}: {cause}"), error);
        }

        ReadOnlySpan<char> raw = parser.RawRecord;
        int quotes = raw.Count(Quote) - (UsesBackslash ? raw.Count(['\\', Quote]) : 0);
        if (quotes % 2 == 1 && raw.TrimEnd().ContainsAny('\n', '\r'))
        {
            throw new InputException(Invariant($"{name}, line {line}: a quote is never closed."));
        }

        return true;
    }

    private IEnumerable<Record> DelimitedRecords(TextReader reader, string name, int linesRead)
    {
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = Delimiter.ToString(),
            Quote = Quote,
            Escape = UsesBackslash ? '\\' : Quote,
            IgnoreBlankLines = false,
            TrimOptions = TrimOptions.Trim,
            BadDataFound = null,
            MaxFieldSize = LongestCell,
        };
        using var parser = new CsvParser(reader, configuration, leaveOpen: true);
        Func<int, string> cell = at => Unquoted(parser[at].Trim(), '\'');
        while (Next(parser, name, linesRead + parser.RawRow + 1))
        {
            yield return new Record(linesRead + parser.RawRow, parser.Count, cell, parser.RawRecord);
        }
    }

    [GeneratedRegex("""
        "(?:[^"\\]|\\.|"")*"(?=\s|$)|'[^']*'(?=\s|$)|[^ \t]+
        """)]
    private static partial Regex Word();
}
