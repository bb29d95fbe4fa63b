using System.Text.RegularExpressions;
using GpuOpinion.Input;
using GpuOpinion.Models;
using GpuOpinion.Scenarios;

namespace GpuOpinion;

/// <summary>One axis of a sweep.</summary>
/// <param name="Name">
/// A numeric setting such as <c>mu</c>, or a poll's time: <c>poll-1</c>, <c>poll-2</c>, … or <c>last-poll</c>.
/// </param>
/// <param name="Values">The values that it takes.</param>
public sealed partial record SweepAxis(string Name, IReadOnlyList<double> Values)
{
    private const string LastPoll = "last-poll";

    internal string Key => Parameters.Normalise(Name);

    /// <summary>The name and its meaning, for an axis of a plot.</summary>
    internal string Label => Setting is { } setting
        ? $"{Key} ({setting.Meaning[..1].ToLowerInvariant()}{setting.Meaning[1..]})"
        : $"{Key} (time of the poll)";

    /// <summary>Repeated values are most often a range that was meant as FROM:STEP:TO or FROM:TO:STEP.</summary>
    internal string? Warning => Values.Distinct().Count() == Values.Count
        ? null
        : Invariant($"vary: {Key} has {Values.Count} points but only {Values.Distinct().Count()} different values, ")
            + Invariant($"from {Values[0]} to {Values[^1]}, so points repeat. A range is FROM:TO:COUNT, with no step.");

    private Parameter? Setting =>
        Parameters.All.FirstOrDefault(parameter => parameter.Name == Key && parameter.IsNumeric);

    /// <summary>
    /// Reads NAME=A,B,C, or NAME=FROM:TO:COUNT for evenly spaced values, which are rounded if the setting is a count.
    /// </summary>
    /// <exception cref="InputException">The text has neither form.</exception>
    public static SweepAxis Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        string[] sides = text.Split('=');
        var axis = new SweepAxis(sides[0].Trim(), []);
        double[]? values = sides.Length == 2 ? axis.ValuesOf(sides[1].Replace("_", "")) : null;
        if (values is null)
        {
            throw new InputException(
                $"vary: '{Text.Quote(text)}' is not allowed; it takes NAME=A,B,C or NAME=FROM:TO:COUNT, "
                + Invariant($"with numbers and a COUNT from 2 to {Sweep.MostPoints}."));
        }

        return axis with { Values = values };
    }

    /// <summary>The axis as <see cref="Parse"/> reads it.</summary>
    public override string ToString() => $"{Key}={string.Join(',', Values.Select(Numbers.Show))}";

    /// <summary>What the axis changes in a scenario, the same for all names of one poll.</summary>
    internal string Target(Scenario scenario) => Setting?.Name ?? Invariant($"poll-{Poll(scenario) + 1}");

    internal Scenario Apply(Scenario scenario, double value)
    {
        if (Setting is { } setting)
        {
            UsedSettings.RequireUse(setting, scenario);
            return setting.Set(scenario, Numbers.Show(value));
        }

        int poll = Poll(scenario);
        return scenario with { Polls = [.. scenario.Polls.Select((time, i) => i == poll ? value : time)] };
    }

    [GeneratedRegex(@"^polls?[-.]?([0-9]{1,3})$")]
    private static partial Regex NumberedPoll();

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

        bool counted = numbers is [_, _, >= 2 and <= Sweep.MostPoints] && double.IsInteger(numbers[2]);
        if (!counted || numbers.Any(number => Math.Abs(number) > 1e20))
        {
            return null;
        }

        // In decimal, so that 0:1:11 gives 0.3 and not its neighbour.
        (decimal from, decimal to, int count) = ((decimal)numbers[0], (decimal)numbers[1], (int)numbers[2]);
        double At(int i) => Numbers.Real(Invariant($"{from + (to - from) * i / (count - 1):G15}"));
        return [.. Enumerable.Range(0, count).Select(i => Setting is { IsWhole: true } ? Math.Round(At(i)) : At(i))];
    }

    private int Poll(Scenario scenario)
    {
        int count = scenario.Polls.Count;
        bool last = Key == LastPoll || (Key == "polls" && count == 1);
        Match numbered = NumberedPoll().Match(Key);
        if (!last && !numbered.Success)
        {
            IEnumerable<string> settings = Parameters.All.Where(p => p.IsNumeric).Select(p => p.Name);
            throw new InputException($"vary: '{Text.Quote(Name)}' is not a numeric setting or one poll's time."
                + Text.SuggestOrList(Name, [.. settings, "poll-1", "poll-2", LastPoll]));
        }

        int number = last ? count : Numbers.Whole<int>(numbered.Groups[1].Value);
        if (number < 1 || number > count)
        {
            throw new InputException(Invariant($"vary: there is no {Key}; the scenario has {count} poll(s)."));
        }

        return number - 1;
    }
}
