using System.IO.Hashing;
using System.Text;
using GpuOpinion.Input;
using GpuOpinion.Models;
using GpuOpinion.Planning;
using GpuOpinion.Scenarios;

namespace GpuOpinion.Forecasts;

/// <summary>Past races, and the one scenario under which a study forecasts them all.</summary>
internal sealed class RaceSet
{
    /// <summary>Of the warnings about single races, so many are shown.</summary>
    private const int MostShown = 5;

    /// <exception cref="InputException">The scenario belongs to one race, or a race is not valid.</exception>
    public RaceSet(Scenario scenario, IReadOnlyList<PastRace> races)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        ArgumentNullException.ThrowIfNull(races);
        (Scenario, Races) = (Shared(scenario), races);
        if (Scenario.Campaigns.Count > 0 || Scenario.Polls.Count > 0)
        {
            string setting = Scenario.Polls.Count > 0 ? "polls" : "campaign";
            throw new InputException($"{setting}: its days belong to one race, so a study of many does not take it.");
        }

        if (races.CountBy(race => Text.Folded(race.Name)).FirstOrDefault(name => name.Value > 1).Key is { } repeated)
        {
            throw new InputException($"races: two are called '{Text.Quote(repeated)}'.");
        }

        Array.ForEach([.. races], Require);
    }

    /// <summary>What all races share.</summary>
    public Scenario Scenario { get; }

    public IReadOnlyList<PastRace> Races { get; }

    /// <summary>Tells sets of races apart, for resuming.</summary>
    public string Identity
    {
        get
        {
            var hash = new XxHash3();
            foreach (PastRace race in Races)
            {
                string result = Invariant($"{race.Name} {Dates.Show(race.VoteDate)} {race.Gap:R}");
                hash.Append(Encoding.UTF8.GetBytes(result + RealPollsToml.Of(race.Polls)));
            }

            return Invariant($"{Text.Counted(Races.Count, "race")}, hash {hash.GetCurrentHashAsUInt64():x16}");
        }
    }

    public static bool IsResult(double yes, double no) => yes >= 0 && no >= 0 && yes + no is > 0 and < double.MaxValue;

    /// <summary>
    /// Without the polls and dates of any one race. The paper's simulated polls were never asked for.
    /// </summary>
    public static Scenario Shared(Scenario s) => s with
    {
        RealPolls = [],
        VoteDate = null,
        Since = null,
        AsOf = null,
        Polls = s.Polls.SequenceEqual(new Scenario().Polls) ? [] : s.Polls,
    };

    /// <summary>Whether a race had a poll so many days before its vote, and before the day of the vote.</summary>
    public static bool IsPolled(PastRace race, int days) =>
        race.Polls.Any(poll => race.VoteDate.DayNumber - poll.Date.DayNumber >= Math.Max(1, days));

    /// <summary>The forecast of a race from so many days before its vote.</summary>
    public static Scenario Forecast(Scenario shared, PastRace race, int days) => shared with
    {
        RealPolls = race.Polls,
        VoteDate = race.VoteDate,
        AsOf = race.VoteDate.AddDays(-days),
        Record = null,
        Seed = SeedOf(shared, race),
    };

    /// <summary>
    /// Each race has a seed of its own, or all would share one error of sampling, which no mean would shrink.
    /// </summary>
    public static ulong SeedOf(Scenario shared, PastRace race) =>
        shared.Seed ^ XxHash32.HashToUInt32(Encoding.UTF8.GetBytes(Text.Folded(race.Name)));

    /// <exception cref="InputException">It is not valid; the message names the race.</exception>
    public static Plan Plan(Scenario shared, PastRace race, int days)
    {
        try
        {
            Plan plan = Planner.Checked(Forecast(shared, race, days));
            plan.WantsChecks = false;
            return plan;
        }
        catch (InputException error)
        {
            throw new InputException($"In {race.Title}: {error.Message}", error);
        }
    }

    /// <summary>The warnings of the races' forecasts: those that all share, and the first few of the rest.</summary>
    public IEnumerable<string> Warnings(int days)
    {
        PastRace[] polled = [.. Races.Where(race => IsPolled(race, days))];
        ILookup<bool, IGrouping<string, PastRace>> isShared = polled
            .SelectMany(race => Plan(Scenario, race, days).Warnings, (race, warning) => (race, warning))
            .GroupBy(one => one.warning, one => one.race)
            .ToLookup(races => races.Count() == polled.Length);
        int more = isShared[false].Count() - MostShown;
        string rest = $"Not shown: {Text.Counted(more, "more warning")} about single races. A forecast gives its own.";
        return
        [
            .. isShared[true].Select(races => races.Key),
            .. isShared[false].Take(MostShown).Select(races => $"In {races.First().Title}: {races.Key}"),
            .. more > 0 ? [rest] : (string[])[],
        ];
    }

    private static void Require(PastRace race)
    {
        if (!IsResult(race.Yes, race.No))
        {
            throw new InputException($"In {race.Title}: yes and no must not be negative, and one must be above 0.");
        }

        if (race.Polls.MinBy(poll => poll.Date) is { } first
            && race.VoteDate.DayNumber - first.Date.DayNumber is > RaceCalendar.MostDays and var days)
        {
            throw new InputException(Invariant($"In {race.Title}: {first.Title} is {days} days before the vote, ")
                + Invariant($"and the limit is {RaceCalendar.MostDays}. Check both dates, or leave that poll out."));
        }
    }
}
