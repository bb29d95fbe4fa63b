using GpuOpinion.Input;

namespace GpuOpinion.Starts;

/// <summary>The answers that a question allows, from the firmest no to the firmest yes.</summary>
internal abstract record AnswerScale
{
    public const string Allowed =
        "LOW:HIGH from the firmest no to the firmest yes, or two or more labels in that order, separated by commas";

    /// <exception cref="InputException">The text is no scale.</exception>
    public static AnswerScale Parse(string text)
    {
        string[] ends = text.Split(':');
        if (ends.Length == 2 && Numbers.TryReal(ends[0], out double low) && Numbers.TryReal(ends[1], out double high))
        {
            if (low != high && Math.Max(Math.Abs(low), Math.Abs(high)) <= 1e15)
            {
                return new NumberScale(low, high);
            }
        }

        string[] labels = new Dialect(',').Split(text);
        bool distinct = labels.DistinctBy(LabelScale.Key).Count() == labels.Length;
        if (labels.Length is < 2 or > Bins.Most || labels.Contains("") || !distinct)
        {
            string hint = distinct ? "" : " A label stands twice.";
            throw new InputException($"initial-scale: '{Text.Quote(text)}' is not allowed; it takes {Allowed}.{hint}");
        }

        return new LabelScale(labels);
    }
}

/// <summary>Numbers between two ends. Low is the no, and may be the larger.</summary>
internal sealed record NumberScale(double Low, double High) : AnswerScale
{
    /// <summary>
    /// The number of whole points on it; 0 if its ends are not whole, or too far apart for a bin each.
    /// </summary>
    public int Points => double.IsInteger(Low) && double.IsInteger(High) && Math.Abs(High - Low) < Bins.Most
        ? (int)Math.Abs(High - Low) + 1
        : 0;

    public double Largest => Math.Max(Math.Abs(Low), Math.Abs(High));

    /// <summary>The opinion that a number stands for. The ends and the middle are exact despite rounding.</summary>
    public double Opinion(double value)
    {
        double opinion = ((value - Low) - (High - value)) / (High - Low);
        double nearest = Math.Round(opinion) + 0.0;
        return Math.Abs(opinion - nearest) < 1e-12 ? nearest : opinion;
    }

    public override string ToString() => $"{Numbers.Show(Low)}:{Numbers.Show(High)}";
}

/// <summary>Words or codes, each a point of its own.</summary>
internal sealed record LabelScale(IReadOnlyList<string> Labels) : AnswerScale
{
    /// <summary>The same for all spellings of one label, such as "yes" and "Yes", or "2" and "2.0".</summary>
    public static string Key(string label) =>
        Numbers.TryReal(label.Replace(',', '.'), out double code) ? Numbers.Show(code) : Text.Folded(label);

    /// <summary>A label as it stands in a list of them.</summary>
    public static string Listed(string label) => label.AsSpan().ContainsAny(',', '"')
        ? $"\"{label.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
        : label;

    public override string ToString() => string.Join(',', Labels.Select(Listed));
}
