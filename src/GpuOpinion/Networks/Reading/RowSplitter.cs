using System.Text;
using GpuOpinion.Input;

namespace GpuOpinion.Networks;

/// <summary>
/// Cuts the lines of a list into cells. A list may have 10⁸ rows, no header, and ids that look like comments or
/// totals, so it does not go through <see cref="Table"/>.
/// </summary>
/// <param name="delimiter">A space stands for any run of spaces and tabs.</param>
internal sealed class RowSplitter(char delimiter)
{
    private const int Sample = 200, LongestRow = 1 << 20;

    private readonly List<ReadOnlyMemory<char>> cells = [];

    /// <summary>Without any empty ones at the end.</summary>
    public int Count => cells.Count;

    /// <summary>Empty beyond the last.</summary>
    public ReadOnlySpan<char> this[int index] => index < cells.Count ? cells[index].Span : [];

    /// <summary>For the first delimiter that gives most of a file's first rows two cells or more.</summary>
    public static RowSplitter For(TextFile file, char otherwise)
    {
        string[] rows =
            [.. Lines(file).Select(row => WithoutDictionary(row.Text)).Where(row => !IsMarked(row)).Take(Sample)];
        bool Fits(RowSplitter splitter, string row)
        {
            splitter.Split(row);
            string[] words = splitter[0].ToString().Split(' ', '\t');
            return splitter.Count > 1
                && !(words.Length > 1 && words.All(word => word.Length > 0 && word.All(char.IsAsciiDigit)));
        }

        // Where most rows have only an id and empty cells, no delimiter gives two.
        char[] marks = ['\t', ';', ',', '|', ' '];
        bool HoldsMostly(Func<string, bool> test) => 2 * rows.Count(test) > rows.Length;
        return marks.Select(mark => new RowSplitter(mark))
            .FirstOrDefault(splitter => HoldsMostly(row => Fits(splitter, row)))
            ?? new(marks.FirstOrDefault(mark => mark != ' ' && HoldsMostly(row => row.Contains(mark)), otherwise));
    }

    /// <summary>The lines that are not blank, without Excel's hint at their delimiter.</summary>
    public static IEnumerable<(int Line, string Text)> Lines(TextFile file)
    {
        using TextReader reader = file.Read();
        int line = 0;
        for (string? text = reader.ReadLine(); text is not null; text = reader.ReadLine())
        {
            int first = ++line;
            while (text.Contains('"') && !IsMarked(text) && IsOpen(text))
            {
                line++;
                text = text.Length < LongestRow && reader.ReadLine() is { } more
                    ? $"{text} {more}"
                    : throw new InputException(Invariant($"{file.Name}, line {first}: a quote is never closed."));
            }

            if (!string.IsNullOrWhiteSpace(text)
                && !(first == 1 && text.TrimEnd() is ['s', 'e', 'p', '=', ..] and { Length: <= 5 }))
            {
                yield return (first, text);
            }
        }
    }

    /// <summary>Whether a line begins as a comment does.</summary>
    public static bool IsMarked(string row) => row.AsSpan().TrimStart() is ['#' or '%', ..];

    /// <summary>A row up to the dictionary of attributes with which NetworkX may end it.</summary>
    public static string WithoutDictionary(string row) =>
        row.AsSpan().TrimEnd() is [.., '}'] && row.IndexOf('{', StringComparison.Ordinal) is > 0 and var at
        && row[at + 1] is '\'' or '}' or '"' && !char.IsLetterOrDigit(row[at - 1])
            ? row[..at]
            : row;

    public void Split(string row)
    {
        cells.Clear();
        row = delimiter == ' ' && row is [.., ',' or ';'] ? row[..^1] : row;
        for (int at = 0; at < row.Length; at++)
        {
            while (at < row.Length && row[at] is ' ' or '\t' or '\uFEFF' && (delimiter == ' ' || row[at] != delimiter))
            {
                at++;
            }

            int from = at;
            string? quoted = at < row.Length && row[at] == '"' ? Unquoted(row, ref at) : null;
            while (at < row.Length && row[at] != delimiter && !(delimiter == ' ' && row[at] == '\t'))
            {
                at++;
            }

            cells.Add((quoted?.AsMemory() ?? row.AsMemory(from, at - from)).Trim());
        }

        while (cells is [.., { IsEmpty: true }])
        {
            cells.RemoveAt(cells.Count - 1);
        }
    }

    public string[] Cells(string row)
    {
        Split(row);
        return [.. cells.Select(cell => cell.ToString())];
    }

    /// <summary>
    /// Whether a quote that begins a cell is still open at the end. One within a cell is only a letter.
    /// </summary>
    private static bool IsOpen(string row)
    {
        for (int at = row.IndexOf('"', StringComparison.Ordinal); at >= 0; at = row.IndexOf('"', at))
        {
            if (at > 0 && row[at - 1] is not (',' or ';' or '\t' or '|' or ' '))
            {
                at++;
            }
            else if (Unquoted(row, ref at) is null)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Moves past the closing quote; null if there is none.</summary>
    private static string? Unquoted(string row, ref int at)
    {
        var text = new StringBuilder();
        for (int from = at + 1; row.IndexOf('"', from) is >= 0 and var end; from = end + 2)
        {
            text.Append(row, from, end - from);
            if (end + 1 == row.Length || row[end + 1] != '"')
            {
                at = end + 1;
                return text.ToString();
            }

            text.Append('"');
        }

        return null;
    }
}
