using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace GpuOpinion.Results;

/// <summary>Small tables as CSV: LF, invariant, round-trip digits. No user's text is ever a cell, so none can become a formula.</summary>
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
                    cell switch { double.NaN => "", bool flag => flag ? "true" : "false", _ => Convert.ToString(cell, CultureInfo.InvariantCulture) });
            }

            csv.NextRecord();
        }

        return text.ToString();
    }
}
