using System.Text.Json.Nodes;
using GpuOpinion.Input;
using GpuOpinion.Scenarios;

namespace GpuOpinion.Cli;

/// <summary>A forecast's first lines: the polls that it rests on, and what was left out.</summary>
internal sealed class PollsReport(Scenario given)
{
    private readonly Scenario? dated = InDays(given);

    public IEnumerable<string> Lines
    {
        get
        {
            if (dated?.Race is not { } race)
            {
                yield break;
            }

            string by = Pollsters > 0 ? $" by {Text.Counted(Pollsters, "pollster")}" : "";
            string source = given.Origin.PollsReading is { } reading ? $" ({reading.Form})" : "";
            yield return $"polls: {Text.Counted(race.Polls.Count, "poll")}{by} on {Text.Counted(Days, "day")}{source}";
            yield return $"polls: day 0 is {Dates.Show(race.FirstDay)}; as of {Day(race.AsOf)}; "
                + $"the vote is on {Day(dated.VoteDate!.Value)}";
            if (LeftOut.Count > 0)
            {
                yield return "polls: left out are " + Counts(LeftOut);
            }
        }
    }

    /// <summary>Null if it is no forecast.</summary>
    public JsonObject? Json => dated?.Race is not { } race ? null : new JsonObject
    {
        ["polls"] = race.Polls.Count,
        ["pollsters"] = Pollsters,
        ["days"] = Days,
        ["first_day"] = Dates.Show(race.FirstDay),
        ["left_out"] = new JsonObject(LeftOut.ToDictionary(kind => kind.Key, JsonNode? (kind) => kind.Value)),
    };

    private int Pollsters => dated!.Race!.Pollsters.Count(name => name is not null);

    private int Days => dated!.Race!.Polls.DistinctBy(poll => poll.Time).Count();

    private List<KeyValuePair<string, int>> LeftOut
    {
        get
        {
            Race race = dated!.Race!;
            var ofDates = new Dictionary<string, int>
            {
                ["before since"] = race.Early,
                [dated.AsOf is null ? "after the vote" : "after as-of"] = race.Late,
                ["as the result"] = race.Results.Count,
            };
            return
            [
                .. given.Origin.PollsReading?.LeftOut ?? new Dictionary<string, int>(),
                .. ofDates.Where(kind => kind.Value > 0),
            ];
        }
    }

    public static string Counts(IEnumerable<KeyValuePair<string, int>> leftOut) =>
        string.Join(", ", leftOut.Select(kind => Invariant($"{kind.Value} {kind.Key}")));

    /// <summary>Null if its dates do not fit, which the command says in its turn.</summary>
    private static Scenario? InDays(Scenario scenario)
    {
        try
        {
            return RaceCalendar.InDays(scenario);
        }
        catch (InputException)
        {
            return null;
        }
    }

    private string Day(DateOnly date) => Invariant($"{Dates.Show(date)} (day {dated!.Race!.DayOf(date)})");
}
