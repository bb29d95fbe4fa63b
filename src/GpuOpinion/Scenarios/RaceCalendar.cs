using GpuOpinion.Input;

namespace GpuOpinion.Scenarios;

/// <summary>Turns a forecast's dates into times, and picks the polls that count.</summary>
internal static class RaceCalendar
{
    public const int MostDays = 1500;

    /// <summary>A row on the day of the vote with so many times the median sample is the result.</summary>
    private const double ResultSamples = 100;

    /// <summary>
    /// A forecast with its time, its steps, its campaigns' days and only the polls that count, in one order however
    /// they were given. Any other scenario stays as it is.
    /// </summary>
    /// <exception cref="InputException">The dates do not fit together, or leave no poll.</exception>
    public static Scenario InDays(Scenario s)
    {
        if (s.RealPolls.Count == 0)
        {
            return s.Race is null ? s : s with { Race = null };
        }

        DateOnly vote = s.VoteDate
            ?? throw new InputException($"vote-date: a forecast needs it; it takes a date such as {Dates.Example}.");
        if (s.AsOf > vote)
        {
            throw new InputException($"as-of: {Dates.Show(s.AsOf.Value)} is after the vote on {Dates.Show(vote)}.");
        }

        RealPoll[] timely =
            [.. InOrder(s.RealPolls.Where(poll => !(poll.Date < s.Since) && poll.Date <= (s.AsOf ?? vote)))];
        double median = timely.Select(poll => poll.Sample).Order().ElementAtOrDefault((timely.Length - 1) / 2);
        bool IsResult(RealPoll poll) => poll.Date == vote && poll.Sample > ResultSamples * median;
        RealPoll[] kept = [.. timely.Where(poll => !IsResult(poll))];
        RequireRace(s, kept, vote);

        int early = s.RealPolls.Count(poll => poll.Date < s.Since);
        Race race = Of(kept, s.AsOf ?? kept[^1].Date) with
        {
            Early = early,
            Late = s.RealPolls.Count - early - timely.Length,
            Results = new ValueList<RealPoll>(timely.Where(IsResult)),
        };
        int nodes = (race.DayOf(vote) * s.StepsPerDay) + 1;
        return s with
        {
            RealPolls = kept,
            Origin = s.Origin,
            Race = race,
            Time = race.DayOf(vote),
            TimeNodes = nodes,
            Record = s.Record > nodes ? nodes : s.Record,
            Campaigns = [.. s.Campaigns.Select(campaign => InDays(campaign, race, vote))],
        };
    }

    private static IEnumerable<RealPoll> InOrder(IEnumerable<RealPoll> polls) =>
        polls.OrderBy(poll => (poll.Date, poll.Sample, poll.Yes, poll.No))
            .ThenBy(poll => poll.Pollster, StringComparer.Ordinal);

    private static void RequireRace(Scenario s, RealPoll[] kept, DateOnly vote)
    {
        if (kept.Length == 0 || kept[0].Date == vote)
        {
            string since = s.Since is { } first ? $" from since ({Dates.Show(first)})" : "";
            string until =
                s.AsOf < vote ? $"up to as-of ({Dates.Show(s.AsOf.Value)})" : $"before the vote on {Dates.Show(vote)}";
            string[] ends = [.. s.RealPolls.Select(poll => Dates.Show(poll.Date)).Order(StringComparer.Ordinal)];
            throw new InputException(
                $"{PollsFile.Option}: there is no poll{since} {until}. The polls run from {ends[0]} to {ends[^1]}.");
        }

        int days = vote.DayNumber - kept[0].Date.DayNumber;
        if (days > MostDays)
        {
            throw new InputException(
                Invariant($"{PollsFile.Option}: {kept[0].Title} is {days} days before the vote, and the limit is ")
                + Invariant(
                    $"{MostDays}. Check vote-date, or give --since {Dates.Show(vote.AddDays(-MostDays))} or later."));
        }
    }

    private static Race Of(RealPoll[] kept, DateOnly asOf)
    {
        var pollsters = new List<string?>();
        var places = new Dictionary<string, int>();
        int PlaceOf(string? name)
        {
            if (!string.IsNullOrWhiteSpace(name) && !places.TryAdd(Text.Folded(name), pollsters.Count))
            {
                return places[Text.Folded(name)];
            }

            pollsters.Add(string.IsNullOrWhiteSpace(name) ? null : name);
            return pollsters.Count - 1;
        }

        Observation Seen(RealPoll poll) =>
            new(poll.Date.DayNumber - kept[0].Date.DayNumber, poll.Gap, poll.Variance, PlaceOf(poll.Pollster));
        var polls = new ValueList<Observation>(kept.Select(Seen));
        return new Race(kept[0].Date, asOf, polls, new ValueList<string?>(pollsters));
    }

    private static Campaign InDays(Campaign campaign, Race race, DateOnly vote)
    {
        double from = campaign.FromDate is { } first ? race.DayOf(first) : campaign.From;
        double to = campaign.ToDate is { } last ? race.DayOf(last) : campaign.To;
        if (!(from >= 0 && from < to && to <= race.DayOf(vote)))
        {
            throw new InputException(
                Invariant($"campaign: one runs from day {from} to day {to}. It must begin before it ends, and lie ")
                + Invariant($"between the first poll on {Dates.Show(race.FirstDay)} (day 0) and the vote on ")
                + Invariant($"{Dates.Show(vote)} (day {race.DayOf(vote)})."));
        }

        return campaign with { From = from, To = to };
    }
}
