using System.Text.RegularExpressions;

namespace GpuOpinion.Input;

/// <summary>What the text of one number says about its marks.</summary>
/// <param name="Value">The number; if it is ambiguous, with its mark taken for a decimal one.</param>
/// <param name="Mark">The decimal mark that it shows or implies: '.', ',' or <see cref="NoMark"/>.</param>
/// <param name="IsAmbiguous">Whether that mark could also stand between thousands, as in 1,200.</param>
internal readonly partial record struct Spelling(double Value, char Mark, bool IsAmbiguous = false)
{
    public const char NoMark = '\0';

    /// <summary>An ambiguous number with its mark taken for a separator of thousands.</summary>
    public double AsThousands => Math.Round(1000 * Value);

    public static char Opposite(char mark) => mark switch
    {
        '.' => ',',
        ',' => '.',
        _ => NoMark,
    };

    /// <summary>Null if the text is no finite number.</summary>
    public static Spelling? Of(string text)
    {
        Match grouped = text.Length >= 5 && text[0] != '0' ? Grouped().Match(text) : Match.Empty;
        string separator = grouped.Groups["separator"].Value;
        bool ambiguous = separator is "." or "," && text.AsSpan().Count(separator[0]) == 1
            && !grouped.Groups["decimals"].Success;
        string plain = grouped.Success && !ambiguous ? text.Replace(separator, "", StringComparison.Ordinal) : text;
        if (!Numbers.TryReal(plain.Replace(',', '.'), out double value))
        {
            return null;
        }

        int at = plain.AsSpan().IndexOfAny('.', ',');
        char implied = grouped.Success ? Opposite(separator[0]) : NoMark;
        return new Spelling(value, at >= 0 ? plain[at] : implied, ambiguous);
    }

    /// <summary>Digits in threes, or as in India in twos before the last three.</summary>
    [GeneratedRegex(
        @"^[-+−–]?[1-9][0-9]{0,2}(?<separator>[.,'’ \u00A0\u2009\u202F])"
        + @"(([0-9]{3}\k<separator>)*|(?<=,)([0-9]{2},)+)[0-9]{3}(?<decimals>(?!\k<separator>)[.,][0-9]+)?$")]
    private static partial Regex Grouped();
}
