using System.Globalization;

namespace GpuOpinion.Input;

/// <summary>The dates of settings and of our own files, which are always ISO.</summary>
internal static class Dates
{
    public const string Example = "2016-06-23";

    private const string Format = "yyyy-MM-dd";

    public static string Show(DateOnly date) => date.ToString(Format, CultureInfo.InvariantCulture);

    /// <summary>Null if the text is no such date.</summary>
    public static DateOnly? Iso(string text) =>
        DateOnly.TryParseExact(text.Trim(), Format, CultureInfo.InvariantCulture, default, out DateOnly date)
            ? date
            : null;
}
