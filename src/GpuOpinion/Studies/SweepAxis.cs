using System.Globalization;
using System.Text.RegularExpressions;
using GpuOpinion.Input;
using GpuOpinion.Scenarios;

namespace GpuOpinion;

/// <summary>One axis of a sweep.</summary>
/// <param name="Name">A numeric setting such as <c>mu</c>, or a poll's time: <c>poll-1</c>, <c>poll-2</c>, … or <c>last-poll</c>.</param>
/// <param name="Values">The values that it takes.</param>
public sealed partial record SweepAxis(string Name, IReadOnlyList<double> Values)
{
    private const string LastPoll = "last-poll";

    internal string Key => Parameters.Normalise(Name);

    /// <summary>The name and its meaning, for an axis of a plot.</summary>
    internal string Label => Setting is { } setting ? $"{Key} ({setting.Meaning[..1].ToLowerInvariant()}{setting.Meaning[1..]})" : $"{Key} (time of the poll)";

    /// <summary>Repeated values are most often a range that was meant as FROM:STEP:TO or FROM:TO:STEP.</summary>
    internal string? Warning => Values.Distinct().Count() == Values.Count
        ? null
        : Invariant($"vary: {Key} has {Values.Count} points but only {Values.Distinct().Count()} different values, ")
            + Invariant($"from {Values[0]} to {Values[^1]}, so points repeat. A range is FROM:TO:COUNT, with no step.");

    private Parameter? Setting => Parameters.All.FirstOrDefault(parameter => parameter.Name == Key && parameter.IsNumeric);

    /// <summary>Reads NAME=A,B,C, or NAME=FROM:TO:COUNT for evenly spaced values, which are rounded if the setting is a count.</summary>
    /// <exception cref="InputException">The text has neither form.</exception>
    public static SweepAxis Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        try
        {
            (string name, string values) = text.Split('=') is [var left, var right] ? (left.Trim(), right.Replace("_", "")) : throw new FormatException();
            if (values.Split(':') is not [var first, var last, var number])
            {
                return new SweepAxis(name, [.. values.Split(',').Select(Numbers.Real)]);
            }

            (decimal from, decimal to, int count) = ((decimal)Numbers.Real(first), (decimal)Numbers.Real(last), Numbers.Whole<int>(number));
            bool whole = new SweepAxis(name, []).Setting is { IsWhole: true };

            // In decimal, so that 0:1:11 gives 0.3 and not its neighbour.
            double At(int i) => double.Parse(Invariant($"{from + ((to - from) * i / (count - 1)):G15}"), CultureInfo.InvariantCulture);
            return count is >= 2 and <= Sweep.MostPoints
                ? new SweepAxis(name, [.. Enumerable.Range(0, count).Select(i => whole ? Math.Round(At(i)) : At(i))])
                : throw new FormatException();
        }
        catch (Exception error) when (error is FormatException or OverflowException)
        {
            throw new InputException(Invariant(
                $"vary: '{Text.Quote(text)}' is not allowed; it takes NAME=A,B,C or NAME=FROM:TO:COUNT, with numbers and a COUNT from 2 to {Sweep.MostPoints}."));
        }
    }

    /// <summary>The axis as <see cref="Parse"/> reads it.</summary>
    public override string ToString() => $"{Key}={string.Join(',', Values.Select(Numbers.Show))}";

    /// <summary>What the axis changes in a scenario, the same for all names of one poll.</summary>
    internal string Target(Scenario scenario) => Setting?.Name ?? Invariant($"poll-{Poll(scenario) + 1}");

    internal Scenario Apply(Scenario scenario, double value)
    {
        if (Setting is { } setting)
        {
            setting.RequireUse(scenario);
            return setting.Set(scenario, Numbers.Show(value));
        }

        int poll = Poll(scenario);
        return scenario with { Polls = [.. scenario.Polls.Select((time, i) => i == poll ? value : time)] };
    }

    [GeneratedRegex(@"^polls?[-.]?([0-9]{1,3})$")]
    private static partial Regex NumberedPoll();

    private int Poll(Scenario scenario)
    {
        int count = scenario.Polls.Count;
        int number = Key == LastPoll || (Key == "polls" && count == 1) ? count
            : NumberedPoll().Match(Key) is { Success: true } match ? int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)
            : throw new InputException($"vary: '{Text.Quote(Name)}' is not a numeric setting or one poll's time."
                + Text.SuggestOrList(Name, [.. Parameters.All.Where(p => p.IsNumeric).Select(p => p.Name), "poll-1", "poll-2", LastPoll]));
        return number >= 1 && number <= count ? number - 1 : throw new InputException(Invariant($"vary: there is no {Key}; the scenario has {count} poll(s)."));
    }
}
