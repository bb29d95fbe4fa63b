using System.Globalization;
using Fastenshtein;

namespace GpuOpinion.Input;

/// <summary>Names, and users' text on its way into messages.</summary>
internal static class Text
{
    private const int LongestQuote = 60;

    public static string Name<T>(T value)
        where T : struct, Enum => value.ToString().ToLowerInvariant();

    public static IEnumerable<string> Names<T>()
        where T : struct, Enum => Enum.GetNames<T>().Select(name => name.ToLowerInvariant());

    /// <exception cref="FormatException">The text names no member; the message is a suggestion, or empty.</exception>
    public static T Choose<T>(string text)
        where T : struct, Enum
    {
        if (!Names<T>().Contains(text.ToLowerInvariant()))
        {
            throw new FormatException(Suggest(text, Names<T>()));
        }

        return Enum.Parse<T>(text, ignoreCase: true);
    }

    /// <summary>
    /// A heading or label without what varies in typing it: letter case, kinds of space and of apostrophe, and whether
    /// an accent is a character of its own.
    /// </summary>
    public static string Folded(string text)
    {
        string plain = System.Text.Ascii.IsValid(text) ? text : Accents.Decomposed(text).Replace('’', '\'');
        return string.Join(' ', plain.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)).ToUpperInvariant();
    }

    public static bool Same(string a, string b) => Folded(a) == Folded(b);

    /// <summary>The first few items, with commas between them.</summary>
    public static string List(IEnumerable<string> items, int most = int.MaxValue)
    {
        string[] all = [.. items];
        string rest = all.Length > most ? Invariant($" and {all.Length - most} more") : "";
        return string.Join(", ", all.Take(most).Select(Quote)) + rest;
    }

    /// <summary>As in "1 row" and "3 rows".</summary>
    public static string Counted(long count, string thing) => Invariant($"{count} {thing}{(count == 1 ? "" : "s")}");

    /// <summary>A TOML string.</summary>
    public static string Toml(string text)
    {
        static string Escaped(char c) =>
            c is '"' or '\\' || char.IsControl(c) ? Invariant($"\\u{(int)c:X4}") : c.ToString();
        return $"\"{string.Concat(text.Select(Escaped))}\"";
    }

    /// <summary>A value as it must be typed in a shell.</summary>
    public static string Typed(string value) =>
        value.Length > 0 && value.All(c => char.IsLetterOrDigit(c) || "_-.,:/".Contains(c))
            ? value
            : $"'{value.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    /// <summary>A value short enough for a message, on one line.</summary>
    public static string Quote(string text) =>
        Printable(text.Length > LongestQuote ? text[..LongestQuote] + "…" : text);

    /// <summary>
    /// Replaces what a terminal would obey, or a picture could not hold: control and formatting characters.
    /// </summary>
    public static string Printable(string text) =>
        string.Concat(
            text.Select(c =>
                char.IsControl(c) || c >= '\uFFFE' || char.GetUnicodeCategory(c) == UnicodeCategory.Format ? '?' : c));

    /// <summary>" Did you mean …?" if one of the names is close, otherwise nothing.</summary>
    public static string Suggest(string typed, IEnumerable<string> names)
    {
        string word = Quote(typed).ToLowerInvariant();
        int Distance(string name) => Levenshtein.Distance(word, Quote(name).ToLowerInvariant());
        string? nearest = names.Where(name => name.Length > 0).MinBy(Distance);
        bool close = nearest is not null && Distance(nearest) <= Math.Max(2, nearest.Length / 3);
        return close ? $" Did you mean '{Quote(nearest!)}'?" : "";
    }

    public static string SuggestOrList(string typed, IEnumerable<string> names) =>
        Suggest(typed, names) is { Length: > 0 } suggestion
            ? suggestion
            : $" The choices are {string.Join(", ", names)}.";

    public static string Bytes(double bytes) =>
        bytes >= 1e9 ? Invariant($"{bytes / 1e9:0.0#} GB") : Invariant($"{bytes / 1e6:0.#} MB");
}
