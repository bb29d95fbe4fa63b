using System.Globalization;
using System.Numerics;

namespace GpuOpinion.Input;

/// <summary>Numbers as text, the same in every locale.</summary>
internal static class Numbers
{
    /// <summary>
    /// A finite number with a decimal point, perhaps a typographic minus, and perhaps a percent sign.
    /// </summary>
    /// <exception cref="FormatException">It is not one; the message is a hint, or empty.</exception>
    public static double Real(string text)
    {
        if (!TryReal(text, out double value))
        {
            throw new FormatException(text.Contains(',') ? " Write decimals with a point." : "");
        }

        return value;
    }

    public static bool TryReal(string text, out double value)
    {
        string plain = text.Trim().Replace('−', '-').Replace('–', '-');

        // Shifting the exponent gives exactly the number that 0.07 would, which dividing 7 by 100 need not.
        plain = plain.EndsWith('%') ? plain[..^1].TrimEnd() + "e-2" : plain;
        bool parsed = double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out value);
        value += 0.0; // Turns −0 into 0.
        return parsed && double.IsFinite(value);
    }

    /// <summary>A whole number written as 10000, 10_000 or 1e4.</summary>
    /// <exception cref="FormatException">It is not one, or does not fit the type.</exception>
    public static T Whole<T>(string text)
        where T : struct, IBinaryInteger<T>
    {
        if (!TryWhole(text, out T value))
        {
            throw new FormatException("");
        }

        return value;
    }

    public static bool TryWhole<T>(string text, out T value)
        where T : struct, IBinaryInteger<T> =>
        T.TryParse(text.Replace("_", ""), NumberStyles.Float, CultureInfo.InvariantCulture, out value);

    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string Show(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    /// <summary>As <see cref="Show"/>, but always a TOML float.</summary>
    public static string Toml(double value)
    {
        string text = Show(value + 0.0);
        return text.All(c => char.IsAsciiDigit(c) || c == '-') ? text + ".0" : text;
    }

    /// <summary>A value to the second digit of its uncertainty.</summary>
    public static string Rounded(double value, double uncertainty)
    {
        int digits = uncertainty > 0 ? Math.Clamp(1 - (int)Math.Floor(Math.Log10(uncertainty)), 0, 12) : 4;
        string text = value.ToString("F" + digits, CultureInfo.InvariantCulture);
        bool isZero = text.All(c => c is '-' or '0' or '.');
        return double.IsNaN(value) ? "-" : isZero ? text.TrimStart('-') : text;
    }
}
