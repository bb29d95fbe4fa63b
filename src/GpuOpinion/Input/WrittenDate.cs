using System.Globalization;
using System.Text.RegularExpressions;

namespace GpuOpinion.Input;

/// <summary>What the text of a date says by itself. Of a range, it is the last day.</summary>
/// <param name="Year">Null if it has none.</param>
/// <param name="Month">The month; the first number, if the order is open.</param>
/// <param name="Day">The day; the second number, if the order is open.</param>
/// <param name="IsOpen">Whether day and month could be either way round, as in 3/1/12.</param>
internal readonly partial record struct WrittenDate(int? Year, int Month, int Day, bool IsOpen = false)
{
    /// <summary>A year of two digits from this on is of the 1900s.</summary>
    private const int Pivot = 50;

    /// <summary>The numbers that a spreadsheet gives the days from 1954 to 2064.</summary>
    private const int FirstSerial = 20_000, LastSerial = 60_000;

    private const string Small = "[0-9]{1,2}";
    private const string AnyYear = "(?<year>[0-9]{4}|[0-9]{2})";

    /// <summary>Nothing, or the first day of a range and its dash.</summary>
    private const string Before = @"^(.*-\s*)?";

    private static readonly string[] Months = CultureInfo.InvariantCulture.DateTimeFormat.MonthNames;

    /// <summary>Null if the text is no date.</summary>
    public static WrittenDate? Of(string text)
    {
        string plain = Plain(text);
        if (int.TryParse(plain, CultureInfo.InvariantCulture, out int serial)
            && serial is >= FirstSerial and <= LastSerial)
        {
            var date = DateTime.FromOADate(serial);
            return new(date.Year, date.Month, date.Day);
        }

        Regex[] forms = plain is [>= 'a' and <= 'z', ..] ? [MonthFirst()] : [YearFirst(), DayFirst(), Dotted(), Open()];
        Match? found = forms.Select(form => form.Match(plain)).FirstOrDefault(match => match.Success);
        if (found is null)
        {
            return null;
        }

        int? Number(string part) => found.Groups[part].Success ? Numbers.Whole<int>(found.Groups[part].Value) : null;
        int? year = Number("year");
        year += year < Pivot ? 2000 : year < 100 ? 1900 : 0;
        int month = Number("month") ?? MonthOf(found.Groups["name"].Value);
        return month == 0 ? null : new(year, month, Number("day")!.Value, found.Groups["open"].Success);
    }

    /// <summary>The first two numbers of each date in a text whose order is open.</summary>
    public static IEnumerable<(int First, int Second)> OpenPairs(string text) => OpenPair().Matches(Plain(text))
        .Select(pair => (Numbers.Whole<int>(pair.Groups["a"].Value), Numbers.Whole<int>(pair.Groups["b"].Value)));

    /// <summary>From 1; 0 if the word is no month or its beginning.</summary>
    private static int MonthOf(string word) =>
        1 + Array.FindIndex(Months, month => month.StartsWith(word, StringComparison.OrdinalIgnoreCase));

    /// <summary>In lower case, with one kind of dash, and without what does not tell the day.</summary>
    private static string Plain(string text)
    {
        const int longest = 100;
        string lower = text.Length > longest ? "" : text.ToLowerInvariant();
        string bare = Dash().Replace(Padding().Replace(lower, " "), "-");
        return string.Join(' ', bare.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
    }

    /// <summary>Footnotes, times of day, weekdays, endings such as "rd", and commas.</summary>
    [GeneratedRegex(@"\[.*?\]|[*†,]|(?<=[0-9])(st|nd|rd|th)\b|\bof\b"
        + @"|[t\s][0-9]{1,2}:[0-9:.]+\s*([ap]m)?\s*(z|utc|[-+][0-9]{2}:?[0-9]{2})?\s*$"
        + @"|\b(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?\b\.?")]
    private static partial Regex Padding();

    [GeneratedRegex(@"[‐‑‒–—−]|\b(to|until|through)\b")]
    private static partial Regex Dash();

    /// <summary>2016-06-23, 2016/6/23 or 20160623.</summary>
    [GeneratedRegex($@"^(.*[-/]\s*)?(?<year>[0-9]{{4}})(?<mark>[-/.])(?<month>{Small})\k<mark>(?<day>{Small})$"
        + "|^(?<year>[0-9]{4})(?<month>[0-9]{2})(?<day>[0-9]{2})$")]
    private static partial Regex YearFirst();

    /// <summary>20–23 June 2016, 27 Aug–4 Sep, 23-Jun-16 or 23jun2016.</summary>
    [GeneratedRegex($@"{Before}(?<day>{Small})\.?[-/ ]?(?<name>[a-z]{{3,}})\.?([-/ ]?'?{AnyYear})?$")]
    private static partial Regex DayFirst();

    /// <summary>June 20–23, 2016, or Oct. 28 – Nov. 1.</summary>
    [GeneratedRegex(
        $@"{Before}(?<name>[a-z]{{3,}})\.? ?({Small} ?- ?)?(?<day>{Small})( (?<year>[0-9]{{4}}))?$")]
    private static partial Regex MonthFirst();

    /// <summary>23.06.2016 or 20.–23.6., in which the day is always first.</summary>
    [GeneratedRegex($@"{Before}(?<day>{Small})\. ?(?<month>{Small})\. ?{AnyYear}?$")]
    private static partial Regex Dotted();

    /// <summary>3/1/12, 10/28 – 11/1 or 03-01-2012.</summary>
    [GeneratedRegex($@"{Before}(?<month>{Small})(?<open>/)(?<day>{Small})(/{AnyYear})?$"
        + $@"|^(.* - )?(?<month>{Small})(?<open>-)(?<day>{Small})-{AnyYear}$")]
    private static partial Regex Open();

    [GeneratedRegex($"(?<![0-9/])(?<a>{Small})/(?<b>{Small})(?![0-9])"
        + $"|(?<![-0-9/])(?<a>{Small})-(?<b>{Small})-[0-9]")]
    private static partial Regex OpenPair();
}
