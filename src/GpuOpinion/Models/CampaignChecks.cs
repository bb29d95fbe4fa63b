using GpuOpinion.Planning;
using GpuOpinion.Starts;

namespace GpuOpinion.Models;

/// <summary>The checks of a campaign's settings against the others.</summary>
internal static class CampaignChecks
{
    /// <summary>From this size on, a population's own noise is far below that of any poll or survey.</summary>
    private const long LargeElectorate = 1_000_000;

    public static void Require(Scenario s)
    {
        RequireOneOrEach("poll-sample", s.PollSample.Count, s.Polls.Count);
        RequireOneOrEach("poll-offset", s.PollOffset.Count, s.Polls.Count);
        RequireSides("initial-lead", s.InitialLead, s.InitialBins);
        if (s.Campaigns.FirstOrDefault(campaign => campaign.To > s.Time * (1 + 1e-12)) is { } late)
        {
            string which = Invariant($"the one from {late.From} to {late.To}");
            throw new InputException(Invariant($"campaign: {which} goes on after the vote at time {s.Time}."));
        }

        if (s.Record > s.TimeNodes)
        {
            string fault = Invariant($"{s.Record} instants are more than the {s.TimeNodes} time-nodes");
            throw new InputException($"record: {fault}.");
        }
    }

    /// <summary>Refuses a lead that would give a share to a side on which nobody starts.</summary>
    public static void RequireSides(string setting, double? lead, IReadOnlyList<OpinionBin> bins)
    {
        (double no, double yes) = Bins.Sides(new StartDistribution(bins).Bins);
        if ((no == 0 && lead < 1) || (yes == 0 && lead > -1))
        {
            throw new InputException(
                $"{setting}: nobody starts on the side of {(no == 0 ? "no" : "yes")}, "
                    + "so that side cannot be reweighted.");
        }
    }

    public static IEnumerable<string> Warnings(Plan plan)
    {
        Scenario s = plan.Scenario;
        if (plan.Pushes.HasNews && s.NewsDuration < plan.TimeStep * (1 - 1e-9))
        {
            yield return "A story is shorter than a step, but acts for all of it, which overstates the news. "
                + $"Raise news-duration or {s.StepSetting}.";
        }

        if (plan.Polls.Count == 0 && plan.Polls.AreDistorted && s.Race is null)
        {
            yield return "There are no polls, so poll-sample, poll-offset and poll-error do nothing.";
        }
    }

    /// <summary>What is no fault, but should be known by whoever reads the chance.</summary>
    public static IEnumerable<string> Notes(Plan plan)
    {
        if (plan.Scenario.Agents >= LargeElectorate && !plan.HasOutsideNoise)
        {
            yield return "This electorate's only uncertainty is its own size, far less than a real one's; "
                + "add some with initial-sample, poll-sample, poll-error or news.";
        }
    }

    private static void RequireOneOrEach(string setting, int values, int polls)
    {
        if (values > 1 && values != polls)
        {
            string fault = Invariant($"it has {values} values for {polls} poll(s)");
            throw new InputException($"{setting}: {fault}; give one, or one for each poll.");
        }
    }
}
