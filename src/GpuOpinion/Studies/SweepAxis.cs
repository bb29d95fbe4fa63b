using GpuOpinion.Studies;
using GpuOpinion.Input;
using GpuOpinion.Scenarios;

namespace GpuOpinion;

/// <summary>One axis of a sweep.</summary>
/// <param name="Name">
/// A numeric setting such as <c>mu</c>; a poll's time, <c>poll-1</c> or <c>last-poll</c>; its <c>poll-offset-1</c> or
/// <c>poll-sample-1</c>; <c>campaign-1-from</c>, <c>-to</c>, <c>-strength</c> or <c>-start</c>, which moves both
/// ends; or a group's key, such as <c>group-zealots-share</c>.
/// </param>
/// <param name="Values">The values that it takes.</param>
public sealed record SweepAxis(string Name, IReadOnlyList<double> Values)
{
    internal string Key => Parameters.OfHeading(Name);

    /// <summary>Repeated values are most often a range that was meant as FROM:STEP:TO or FROM:TO:STEP.</summary>
    internal string? Warning => Values.Distinct().Count() == Values.Count
        ? null
        : Invariant($"vary: {Key} has {Values.Count} points but only {Values.Distinct().Count()} different values, ")
            + Invariant($"from {Values[0]} to {Values[^1]}, so points repeat. A range is FROM:TO:COUNT, with no step.");

    /// <summary>
    /// Reads NAME=A,B,C, or NAME=FROM:TO:COUNT for evenly spaced values, which are rounded if the setting is a count.
    /// </summary>
    /// <exception cref="InputException">The text has neither form.</exception>
    public static SweepAxis Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        int sign = text.LastIndexOf('=');
        var axis = new SweepAxis(text[..Math.Max(0, sign)].Trim(), []);
        double[]? values = sign < 0 ? null : axis.ValuesOf(text[(sign + 1)..].Replace("_", ""));
        if (values is null)
        {
            throw new InputException(
                $"vary: '{Text.Quote(text)}' is not allowed; it takes NAME=A,B,C or NAME=FROM:TO:COUNT, "
                + Invariant($"with numbers and a COUNT from 2 to {SweepGrid.MostRows}. ")
                + "Other kinds of value go in a design table.");
        }

        return axis with { Values = values };
    }

    /// <summary>The axis as <see cref="Parse"/> reads it.</summary>
    public override string ToString() => $"{Key}={string.Join(',', Values.Select(Numbers.Show))}";

    internal AxisTarget Target(Scenario scenario) => AxisTarget.Of(Name, scenario);

    /// <summary>Null if the text is neither a list nor a range.</summary>
    private double[]? ValuesOf(string text)
    {
        bool isRange = text.Contains(':');
        double[] numbers =
            [.. text.Split(isRange ? ':' : ',').Select(part => Numbers.TryReal(part, out double x) ? x : double.NaN)];
        if (numbers.Any(double.IsNaN))
        {
            return null;
        }

        if (!isRange)
        {
            return numbers;
        }

        bool counted = numbers is [_, _, >= 2 and <= SweepGrid.MostRows] && double.IsInteger(numbers[2]);
        if (!counted || numbers.Any(number => Math.Abs(number) > 1e20))
        {
            return null;
        }

        // In decimal, so that 0:1:11 gives 0.3 and not its neighbour.
        (decimal from, decimal to, int count) = ((decimal)numbers[0], (decimal)numbers[1], (int)numbers[2]);
        double At(int i) => Numbers.Real(Invariant($"{from + (to - from) * i / (count - 1):G15}"));
        return [.. Enumerable.Range(0, count).Select(i => AxisTarget.IsWhole(Key) ? Math.Round(At(i)) : At(i))];
    }
}
