using GpuOpinion.Input;
using Tomlyn.Syntax;

namespace GpuOpinion.Scenarios;

/// <summary>Real polls in a scenario file, which so stands without the table that they came from.</summary>
internal static class RealPollsToml
{
    public const string Key = "real-polls";

    public static string Of(IReadOnlyList<RealPoll> polls)
    {
        static string Line(RealPoll poll) =>
            $"  [{Dates.Show(poll.Date)}, {Numbers.Show(poll.Sample)}, "
            + $"{Numbers.Toml(poll.Yes)}, {Numbers.Toml(poll.No)}"
            + (poll.Pollster is null ? "],\n" : $", {Text.Toml(poll.Pollster)}],\n");
        return $"[\n{string.Concat(polls.Select(Line))}]";
    }

    public static RealPoll[] Read(ValueSyntax? value)
    {
        static InputException Refusal() => new($"{Key}: it takes a list of [date, sample, yes, no, pollster].");
        static double Number(string text) => Numbers.TryReal(text, out double x) ? x : throw Refusal();
        static RealPoll Poll(ArrayItemSyntax item) =>
            (item.Value as ArraySyntax)?.Items.Select(cell => TomlText.Plain(cell.Value)).ToArray()
                is { Length: 4 or 5 } cells && Dates.Iso(cells[0]) is { } date
                ? new(date, Number(cells[1]), Number(cells[2]), Number(cells[3]), cells.ElementAtOrDefault(4))
                : throw Refusal();

        RealPoll[] polls = [.. (value as ArraySyntax ?? throw Refusal()).Items.Select(Poll)];
        Check(polls);
        return polls;
    }

    public static void Check(IReadOnlyList<RealPoll> polls)
    {
        if (polls.Count > RealPoll.Most)
        {
            throw new InputException(Invariant($"{Key}: there are more polls than the limit of {RealPoll.Most}."));
        }

        if (polls.FirstOrDefault(poll => !poll.IsValid) is { } odd)
        {
            throw new InputException($"{Key}: {odd.Title} is not allowed; a poll takes a sample from 1 to 1e10, shares "
                + Invariant(
                    $"above 0 that add up to 1.02 at most, and a name of up to {RealPoll.LongestName} characters."));
        }
    }
}
