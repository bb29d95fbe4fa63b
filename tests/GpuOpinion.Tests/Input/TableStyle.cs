using System.Globalization;
using System.Text;
using CsCheck;

namespace GpuOpinion.Tests;

/// <summary>A way to save a table, as a spreadsheet, R, NumPy or a person might.</summary>
internal sealed record TableStyle(
    Encoding Encoding, string Newline, string Delimiter, string Quote, string Writer, bool[] Flags)
{
    public static readonly Gen<TableStyle> Any = Gen.Select(
        AnyOf(
            new UTF8Encoding(false),
            new UTF8Encoding(true),
            Encoding.Unicode,
            Encoding.BigEndianUnicode,
            Encoding.Latin1),
        AnyOf("\n", "\r\n", "\r"),
        AnyOf(",", ";", "\t", " "),
        AnyOf("", "\"", "'"),
        AnyOf("sheet", "sheet", "numpy", "r"),
        Gen.Bool.Array[8],
        (encoding, newline, delimiter, quote, writer, flags) =>
            new TableStyle(encoding, newline, delimiter, quote, writer, flags));

    private bool DecimalCommas => Flags[0] && (Quote != "" || Delimiter != ",");

    /// <summary>
    /// Decimals are fractions and may become percentages; whole numbers may get thousands separators.
    /// </summary>
    public (string Text, Encoding Encoding) Save<T>(string[] header, IEnumerable<T[]> rows)
    {
        (bool upper, bool blanks, bool title) = (Flags[2], Flags[3] && header.Length > 1, Flags[4]);
        string top = Line(header.Select(name => upper ? name.ToUpperInvariant() : name), "note");
        IEnumerable<string> lines = rows
            .Select((row, i) =>
                (Writer == "r" ? $"\"{i + 1}\"{Delimiter}" : "") + Line(row.Select(cell => Cell(cell)), "région"))
            .Prepend(Writer == "numpy" ? "# " + top : top);
        lines = blanks ? lines.SelectMany(line => new[] { line, "" }) : lines;
        lines = blanks && Writer == "sheet" ? lines.Append(Line(header.Select(_ => ""), "")) : lines;
        return (
            string.Join(Newline, title ? lines.Prepend("Sondage d'été, 2026; vague 2").Prepend("") : lines), Encoding);
    }

    private string Cell(object value)
    {
        string text = value switch
        {
            decimal number when Flags[1] => Invariant($"{100 * number:0.0#######}%"),
            decimal number => Invariant($"{number:0.00000}"),
            long count when Flags[7] && (Quote != "" || Delimiter != ",") => Invariant($"{count:N0}"),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture),
        };
        return DecimalCommas && value is not string
            ? string.Concat(text.Select(c => c switch { '.' => ',', ',' => '.', _ => c }))
            : text;
    }

    private string Line(IEnumerable<string> cells, string note)
    {
        string quote = Writer == "r" && Quote != "" ? "\"" : Quote;
        string padding = Flags[5] && quote == "" ? " " : "";
        return string.Join(
            Delimiter,
            (Flags[6] ? cells.Prepend(note) : cells).Select(cell => padding + quote + cell + quote + padding));
    }
}
