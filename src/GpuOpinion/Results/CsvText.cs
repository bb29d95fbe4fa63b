using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using GpuOpinion.Pictures;

namespace GpuOpinion.Results;

/// <summary>
/// Small tables as CSV: LF, invariant, round-trip digits. A cell that starts with a user's text is made
/// <see cref="Inert"/>, so that none can become a formula.
/// </summary>
internal static class CsvText
{
    public static string Of(IEnumerable<string> header, IEnumerable<object?[]> rows)
    {
        using var text = new StringWriter(CultureInfo.InvariantCulture);
        using var csv = new CsvWriter(text, new CsvConfiguration(CultureInfo.InvariantCulture) { NewLine = "\n" });
        foreach (IEnumerable<object?> row in rows.Prepend<IEnumerable<object?>>(header))
        {
            foreach (object? cell in row)
            {
                csv.WriteField(
                    cell switch
                    {
                        double.NaN => "",
                        bool flag => flag ? "true" : "false",
                        _ => Convert.ToString(cell, CultureInfo.InvariantCulture),
                    });
            }

            csv.NextRecord();
        }

        return text.ToString();
    }

    /// <summary>With a space before a text that a spreadsheet would take for a formula.</summary>
    public static string Inert(string text) =>
        text is ['=' or '+' or '@', ..] || (text.StartsWith('-') && !IsNumbers(text)) ? " " + text : text;

    /// <summary>One row, for a table that grows line by line. Its cells hold no line ends.</summary>
    public static string Line(IEnumerable<string> cells)
    {
        static string Quoted(string cell) =>
            cell.AsSpan().ContainsAny(',', '"') ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : cell;
        return string.Join(',', cells.Select(Quoted));
    }

    /// <summary>Every point of every series of a figure, as one tidy table.</summary>
    public static string ToCsv(this Figure figure) => Of(
        ["panel", "series", "x", "y", "low", "high"],
        from panel in figure.Panels
        from series in panel.Series
        from i in Enumerable.Range(0, series.X.Length)
        select new object?[] { panel.Title, series.Label, series.X[i], series.Y[i], series.Low?[i], series.High?[i] });

    private static bool IsNumbers(string text) => text.Split(',').All(item => Input.Numbers.TryReal(item, out _));
}
