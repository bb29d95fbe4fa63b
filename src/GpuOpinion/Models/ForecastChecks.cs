using GpuOpinion.Input;
using GpuOpinion.Planning;
using GpuOpinion.Scenarios;

namespace GpuOpinion.Models;

/// <summary>The checks of a forecast's settings against the others, once its dates are days.</summary>
internal static class ForecastChecks
{
    /// <summary>The stories, national and local, that the host draws for each run.</summary>
    private const double MostStories = 4e6;

    public static void Require(Scenario s)
    {
        if (s.Race is not { } race)
        {
            string? dated = ForecastParameters.Days.FirstOrDefault(day => day.Show(s) is not null)?.Name;
            dated ??= s.Campaigns.Any(campaign => campaign.HasDates) ? "campaign" : null;
            if (dated is not null)
            {
                throw new InputException($"{dated}: a date needs a {PollsFile.Option}, and none is given.");
            }

            return;
        }

        if (s.InitialSample is not null)
        {
            throw new InputException(
                $"initial-sample: a forecast does not take it. Add the survey to the {PollsFile.Option}, as a poll.");
        }

        if (s.Polls.Count > 0 && s.Polls[0] <= race.DayOf(race.AsOf))
        {
            throw new InputException(
                Invariant($"polls: simulated polls must follow as-of, and day {s.Polls[0]} does not. As-of is ")
                + Invariant($"{Dates.Show(race.AsOf)}, which is day {race.DayOf(race.AsOf)}, ")
                + Invariant($"and the vote is on day {s.Time}."));
        }

        double stories = s.News + s.LocalNews > 0 ? Math.Min(s.TimeNodes, s.Time / s.NewsDuration) : 0;
        if (stories * (1 + (s.LocalNews > 0 ? s.Groups.Count : 0)) > MostStories)
        {
            throw new InputException(
                Invariant($"news-duration: a forecast takes up to {MostStories:0e0} stories, ")
                + "counting each group's. Raise it.");
        }
    }

    public static IEnumerable<string> Warnings(Plan plan)
    {
        Scenario s = plan.Scenario;
        if (s.Race is null)
        {
            return s is { PollsterError: 0, PollNoise: 0, StepsPerDay: 1 }
                ? []
                : [$"There is no {PollsFile.Option}, so pollster-error, poll-noise and steps-per-day do nothing."];
        }

        IEnumerable<string> results = s.Race.Results.Select(row => Invariant(
            $"The row of {Dates.Show(row.Date)} with a sample of {row.Sample:N0} is taken for the result, ")
            + "and left out.");
        return [.. results, .. OddPolls.Warnings(s), .. OfSettings(plan)];
    }

    /// <summary>What is doubtful whatever the polls.</summary>
    public static IEnumerable<string> OfSettings(Plan plan)
    {
        Scenario s = plan.Scenario;
        if (s.InitialSwing == 0)
        {
            yield return "initial-swing is 0, so the start counts as known and no poll can correct it. "
                + "The preset election has 0.5.";
        }

        if (PapersDefaults(plan) is [_, ..] defaults)
        {
            yield return $"Time is in days here, and the paper's defaults make no sense in days: "
                + $"{Text.List(defaults)}. "
                + "Give other values, or start from the preset election.";
        }

        if (s.Polls.Count == 0 && (s.PollSample.Count > 0 || s.PollOffset.Any(offset => offset != 0)))
        {
            yield return "There are no simulated polls, so poll-sample and poll-offset do nothing.";
        }

        if (s.Polls.Count > 0 && plan.Society.PollStrength == 0)
        {
            yield return "poll-strength is 0, so the simulated polls move nobody, whatever they publish.";
        }
    }

    /// <summary>What a forecast's reader should know of its campaigns, its simulated polls and its sweeps.</summary>
    public static IEnumerable<string> Notes(Scenario s, bool isSwept = false)
    {
        if (s.IsForecast && (isSwept || s.Campaigns.Count > 0 || s.Polls.Count > 0))
        {
            yield return "What a change does to this forecast is an experiment on the model: no race tells a "
                + "campaign's strength, and in the preset election polls move nobody.";
        }
    }

    /// <summary>For a point of a sweep, given the settings that vary.</summary>
    public static IEnumerable<string> OfSwept(Plan plan, IReadOnlyList<string> keys)
    {
        bool IsSwept(int number) => keys.Any(key => key.StartsWith("campaign", StringComparison.Ordinal)
            && (string.Concat(key.Where(char.IsAsciiDigit)) is var digits && digits.Length > 0
                ? Numbers.Whole<int>(digits) == number
                : number == 1 || key == "campaign"));
        Scenario s = plan.Scenario;
        if (s.Race is { } race
            && s.Campaigns.Where((one, i) => one.From < race.DayOf(race.AsOf) && IsSwept(i + 1)).Any())
        {
            yield return $"A campaign that is swept begins before as-of, {Dates.Show(race.AsOf)}. Up to that day it is "
                + "only history, which the polls have already absorbed, so the sweep does not show what it buys. "
                + "Begin it later, or give an earlier as-of.";
        }
    }

    private static string[] PapersDefaults(Plan plan)
    {
        (Scenario s, var paper) = (plan.Scenario, new Scenario());
        IReadOnlyList<GroupPlan> groups = plan.Society.Groups;
        bool pollsLast = plan.Society.PollStrength > 0 && s.PollShape != PollShape.Impulse;
        (string Name, bool Acts)[] settings =
        [
            ("alpha", groups.Any(group => group.Alpha == paper.Alpha)),
            ("mu", groups.Any(group => group.Mu == paper.Mu)),
            ("poll-strength", groups.Any(group => group.PollStrength == paper.PollStrength)),
            ("poll-duration", pollsLast && s.PollDuration == paper.PollDuration),
            ("news-duration", plan.Pushes.HasNews && s.NewsDuration == paper.NewsDuration),
        ];
        return
        [
            .. settings.Where(one => one.Acts).Select(one => $"{one.Name} = {Parameters.Find(one.Name).Show(paper)}"),
        ];
    }
}
