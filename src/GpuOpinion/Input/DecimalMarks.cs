using System.Text.RegularExpressions;

namespace GpuOpinion.Input;

/// <summary>Parses the numbers of one file, which may use decimal points or decimal commas, but not both.</summary>
internal sealed partial class DecimalMarks(string path, bool commasSeparate)
{
    private char mark;
    private bool markIsCertain;
    private string? doubt;

    public double Parse(string text, int line, string column)
    {
        if (!Numbers.TryReal(text.Replace(',', '.'), out double value))
        {
            throw new InputException($"{Place(line, column)} " + (text.Length == 0 ? "is empty." : $"is '{Text.Quote(text)}', which is not a finite number."));
        }

        int at = text.AsSpan().IndexOfAny('.', ',');
        if (at >= 0)
        {
            if (mark != 0 && mark != text[at])
            {
                throw new InputException(
                    $"{Place(line, column)} is '{Text.Quote(text)}', but numbers before it have '{mark}' as their decimal mark. Use one mark, and no thousands separators.");
            }

            mark = text[at];
            if (!Thousands().IsMatch(text))
            {
                markIsCertain = true;
            }
            else if (commasSeparate == (mark == ','))
            {
                doubt ??= $"{Place(line, column)} is '{text}', where '{mark}' could mark decimals or thousands. Remove thousands separators, or add a decimal.";
            }
        }

        return value;
    }

    /// <summary>Refuses a file in which 1,234 or 1.234 is ambiguous and no other number settles it.</summary>
    public void RequireNoDoubt()
    {
        if (doubt is not null && !markIsCertain)
        {
            throw new InputException(doubt);
        }
    }

    [GeneratedRegex(@"^[1-9]\d{0,2}[.,]\d{3}$")]
    private static partial Regex Thousands();

    private string Place(int line, string column) => Invariant($"{path}, line {line}: {column}");
}
