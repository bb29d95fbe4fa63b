using GpuOpinion.Backends;
using GpuOpinion.Planning;
using GpuOpinion.Scenarios;
using GpuOpinion.Statistics;

namespace GpuOpinion.Ensembles;

/// <summary>What a forecast's weights say: how likely its polls are, and whether its chances can be trusted.</summary>
internal static class ForecastVerdict
{
    /// <summary>With a smaller part of the runs effective, the chances are in doubt.</summary>
    private const double FewEffective = 0.1;

    /// <summary>With fewer effective runs than this besides, nothing is known, not even how few they are.</summary>
    private const double Handful = 30;

    /// <summary>
    /// A misfit is worth a warning at so many times its mean, and so many standard deviations above it.
    /// </summary>
    private const double MisfitTimes = 2, MisfitDeviations = 6;

    /// <summary>The assessment with those, if the ensemble is a forecast.</summary>
    public static Assessment AddedTo(Assessment assessment, Plan plan, OutcomeTally tally)
    {
        if (Summary(plan, tally) is not { } forecast)
        {
            return assessment;
        }

        IEnumerable<string> misfit = Misfit(plan.Scenario.Race!, plan.Proposal!.Race);
        assessment = assessment with { Forecast = forecast, Warnings = [.. assessment.Warnings, .. misfit] };
        return AreFew(forecast.EffectiveRuns, tally.Runs) ? InDoubt(assessment, plan, tally) : assessment;
    }

    /// <summary>Whether so few runs are effective that the chances are in doubt.</summary>
    public static bool AreFew(double effective, int runs) => effective < FewEffective * runs;

    /// <summary>Null if the ensemble is no forecast.</summary>
    public static ForecastSummary? Summary(Plan plan, OutcomeTally tally)
    {
        if (Steering.Attach(plan)?.Race is not { } linear)
        {
            return null;
        }

        Race race = plan.Scenario.Race!;
        ValueCounts votes = tally.Distribution(0);
        double effective = EffectiveRuns(plan, tally);
        double relativeVariance = Math.Max(0, (votes.Count / effective) - 1);
        return new ForecastSummary
        {
            Polls = race.Polls.Count,
            AsOf = race.AsOf,
            VoteDate = plan.Scenario.VoteDate!.Value,
            EffectiveRuns = effective,
            LogLikelihood = linear.LogLikelihood + Portable.Log(votes.TotalWeight / votes.Count),
            LogLikelihoodStandardError = Math.Sqrt(relativeVariance / (votes.Count - 1)),
            Pollsters = plan.WantsChecks ? [.. Leans(race, linear)] : [],
        };
    }

    /// <summary>Weights that are all cut off are equal, and say nothing.</summary>
    private static double EffectiveRuns(Plan plan, OutcomeTally tally)
    {
        double largest = Portable.Log(tally.Columns[plan.Columns.Weight!.Value].Maximum);
        bool isCutOff = Math.Abs(largest) > 0.95 * Proposal.LargestLogWeight;
        return isCutOff ? 1 : tally.Distribution(0).EffectiveRuns;
    }

    private static IEnumerable<PollsterLean> Leans(Race race, LinearRace linear) =>
        from own in race.Polls.CountBy(poll => poll.Pollster)
        let name = race.Pollsters[own.Key]
        where name is not null
        let lean = linear.LeanOf(own.Key)
        orderby own.Value descending
        select new PollsterLean(name, own.Value, lean.Mean, Interval.Around(lean.Mean, Math.Sqrt(lean.Variance)));

    private static IEnumerable<string> Misfit(Race race, LinearRace linear)
    {
        int polls = race.Polls.Count;
        if (linear.Misfit > Math.Max(MisfitTimes * polls, polls + (MisfitDeviations * Math.Sqrt(2 * polls))))
        {
            yield return Invariant(
                $"The polls scatter {Math.Sqrt(linear.Misfit / polls):0.0} times as widely as these ")
                + "settings allow, so the forecast may be too sure. Check the file, or raise poll-noise, "
                + "pollster-error or news.";
        }
    }

    /// <summary>The checks' own runs are as lopsided, so their advice gives way.</summary>
    private static Assessment InDoubt(Assessment assessment, Plan plan, OutcomeTally tally)
    {
        double effective = assessment.Forecast!.EffectiveRuns;
        Columns columns = plan.Columns;
        int[] decided = [0, .. columns.In(columns.Groups), .. columns.Seats is { } seats ? [seats] : (int[])[]];
        Dictionary<string, double> shares =
            decided.ToDictionary(column => columns.Names[column], column => tally.Distribution(column).PositiveShare);
        shares[Assessment.Split] = tally.SplitShare;
        Chance Doubted(KeyValuePair<string, double> share)
        {
            Chance chance = assessment.Chances.GetValueOrDefault(share.Key, tally.Sampled(share.Value));
            return chance with { InDoubt = true, Interval = effective < Handful ? new(0, 1) : chance.Interval };
        }

        string warning = Invariant($"The chances are in doubt, since only {effective:N0} of {tally.Runs:N0} runs are ")
            + "effective. Runs are steered toward the polls through the swing and the news, but not through the "
            + "agents' own noise. Use more agents; for years of polls, more cells or a later since; or else settings "
            + "under which these polls are less of a surprise.";
        return assessment with
        {
            Chances = shares.ToDictionary(share => share.Key, Doubted),
            Warnings = [.. Misfit(plan.Scenario.Race!, plan.Proposal!.Race), warning],
        };
    }
}
