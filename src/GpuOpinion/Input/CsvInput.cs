using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace GpuOpinion.Input;

/// <summary>One row of a user's table: its line, its numbers, and the text that they came from.</summary>
internal sealed record CsvRow(int Line, double[] Values, string[] Cells);

/// <summary>Reads named columns of numbers from a CSV file as people and spreadsheets save it.</summary>
internal static class CsvInput
{
    /// <summary>How many lines of title and notes may stand above the header.</summary>
    private const int HeaderLines = 100;

    private const int LongestField = 65536;

    /// <summary>In the order tried. A header of one column fits them all; the first then leaves decimal commas whole.</summary>
    private static readonly string[] Delimiters = [";", ",", "\t", "|"];

    public static IEnumerable<CsvRow> Read(string path, long limit, params string[] columns)
    {
        using StreamReader reader = TextFile.Open(path, limit);
        (int headerLine, string delimiter, string[] header) = FindHeader(reader, path, columns);
        int[] places = [.. columns.Select(column => Array.IndexOf(header, column))];
        using CsvParser parser = Parser(reader, delimiter);
        var marks = new DecimalMarks(path, commasSeparate: delimiter == ",");
        while (Next(parser, path, headerLine))
        {
            string[] cells = parser.Record!;
            int line = headerLine + parser.RawRow;

            // A comment's # is followed by a space, and a spreadsheet's #DIV/0! is not. A row may also be labelled "# 3".
            bool comment = (cells[0] + " ").StartsWith("# ", StringComparison.Ordinal) && places.Any(at => at == 0 || at >= cells.Length);
            if (comment || cells.All(string.IsNullOrWhiteSpace))
            {
                continue;
            }

            if (cells.Skip(header.Length).Any(cell => !string.IsNullOrWhiteSpace(cell)))
            {
                throw new InputException(Invariant(
                    $"{path}, line {line}: {cells.Length} values under {header.Length} headings. With decimal commas, separate the columns by semicolons."));
            }

            string[] texts = [.. places.Select(at => at < cells.Length ? cells[at].Trim() : "")];
            yield return new CsvRow(line, [.. texts.Select((text, i) => marks.Parse(text, line, columns[i]))], texts);
        }

        marks.RequireNoDoubt();
    }

    private static CsvParser Parser(TextReader reader, string delimiter) => new(
        reader,
        new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = delimiter,
            IgnoreBlankLines = false,
            TrimOptions = TrimOptions.Trim,
            BadDataFound = null,
            MaxFieldSize = LongestField,
        },
        leaveOpen: true);

    /// <summary>Reads a row. A quote that never closes would swallow the rows below it, so it is refused.</summary>
    private static bool Next(CsvParser parser, string path, int headerLine)
    {
        int line = headerLine + parser.RawRow + 1;
        try
        {
            bool found = parser.Read();
            return found && parser.RawRecord.AsSpan().Count('"') % 2 == 1 && parser.RawRecord.AsSpan().TrimEnd().ContainsAny('\n', '\r')
                ? throw new InputException(Invariant($"{path}, line {line}: a quote is never closed."))
                : found;
        }
        catch (CsvHelperException error)
        {
            throw new InputException(Invariant($"{path}, line {line}: a value is longer than {LongestField} characters; is a quote not closed?"), error);
        }
    }

    /// <summary>The header is the first line that names all the columns, under whichever delimiter makes it do so.</summary>
    private static (int Line, string Delimiter, string[] Header) FindHeader(StreamReader reader, string path, string[] columns)
    {
        var seen = new List<string>();
        for (int line = 1; line <= HeaderLines && reader.ReadLine() is { Length: <= LongestField } text; line++)
        {
            foreach (string delimiter in Delimiters)
            {
                using CsvParser parser = Parser(new StringReader(text), delimiter);
                string[] header = parser.Read() ? [.. parser.Record!.Select(cell => cell.Trim().Trim('\uFEFF').ToLowerInvariant())] : [];
                if (columns.All(header.Contains))
                {
                    return columns.FirstOrDefault(column => header.Count(name => name == column) > 1) is { } twice
                        ? throw new InputException(Invariant($"{path}, line {line}: two columns are called '{twice}'."))
                        : (line, delimiter, header);
                }

                seen.AddRange(header);
            }
        }

        string missing = columns.FirstOrDefault(column => !seen.Contains(column)) ?? columns[0];
        string? near = seen.FirstOrDefault(name => !columns.Contains(name) && Text.Suggest(name, [missing]).Length > 0);
        throw new InputException($"{path}, line 1 onward: found no header with the columns {string.Join(", ", columns)}."
            + (near is null ? "" : $" Is '{Text.Quote(near)}' meant to be '{missing}'?"));
    }
}
