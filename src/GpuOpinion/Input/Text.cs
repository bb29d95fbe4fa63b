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
        where T : struct, Enum =>
        Names<T>().Contains(text.ToLowerInvariant()) ? Enum.Parse<T>(text, ignoreCase: true) : throw new FormatException(Suggest(text, Names<T>()));

    /// <summary>A value short enough for a message, on one line.</summary>
    public static string Quote(string text) => Printable(text.Length > LongestQuote ? text[..LongestQuote] + "…" : text);

    /// <summary>Replaces what a terminal would obey, or a picture could not hold: control and formatting characters.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(c => char.IsControl(c) || c >= '\uFFFE' || char.GetUnicodeCategory(c) == UnicodeCategory.Format ? '?' : c));

    /// <summary>" Did you mean …?" if one of the names is close, otherwise nothing.</summary>
    public static string Suggest(string typed, IEnumerable<string> names)
    {
        string word = Quote(typed).ToLowerInvariant();
        string? nearest = names.MinBy(name => Levenshtein.Distance(word, name));
        bool close = nearest is not null && Levenshtein.Distance(word, nearest) <= Math.Max(2, nearest.Length / 3);
        return close ? $" Did you mean '{nearest}'?" : "";
    }

    public static string SuggestOrList(string typed, IEnumerable<string> names) =>
        Suggest(typed, names) is { Length: > 0 } suggestion ? suggestion : $" The choices are {string.Join(", ", names)}.";

    public static string Bytes(double bytes) => bytes >= 1e9 ? Invariant($"{bytes / 1e9:0.0#} GB") : Invariant($"{bytes / 1e6:0.#} MB");
}
