using GpuOpinion.Planning;
using GpuOpinion.Scenarios;
using GpuOpinion.Starts;

namespace GpuOpinion.Models;

/// <summary>Turns a scenario into its model's plan, with the checks that hold for every model.</summary>
internal static class Planner
{
    /// <summary>A sum of so many discrete increments has a normal's distribution function to within 10⁻³.</summary>
    public const int FewestDiscreteSteps = 20;

    private const int MostSubSteps = 10_000;

    /// <exception cref="InputException">The scenario is not valid.</exception>
    public static Plan Checked(Scenario scenario)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        foreach (Parameter parameter in Parameters.All)
        {
            parameter.Check(scenario);
        }

        scenario = NodeGroups.Joined(RaceCalendar.InDays(scenario));
        NetworkChecks.Require(scenario);
        var model = ModelRules.Of(scenario);
        model.Require(scenario);
        ForecastChecks.Require(scenario);
        RequirePollsBeforeTheVote(scenario);
        CampaignChecks.Require(scenario);
        SocietyChecks.Require(scenario);
        NetworkChecks.RequireRoomInGroups(scenario);
        Plan plan = model.Plan(scenario);
        RequireFewSubSteps(plan, model.GridSetting);
        plan.Warnings =
        [
            .. Warnings(plan),
            .. ForecastChecks.Warnings(plan),
            .. CampaignChecks.Warnings(plan),
            .. SampleChecks.Warnings(plan),
            .. SocietyChecks.Warnings(scenario),
            .. model.Warnings(plan),
        ];
        return plan;
    }

    /// <summary>
    /// Only for a variant of a scenario that <see cref="Checked"/> accepted. A plan's own keeps its steps.
    /// </summary>
    public static Plan Unchecked(Scenario scenario) =>
        ModelRules.Of(scenario).Plan(
            NodeGroups.Joined(scenario.Race is null ? RaceCalendar.InDays(scenario) : scenario));

    private static void RequirePollsBeforeTheVote(Scenario s)
    {
        if (s.Polls.Count > 0 && s.Polls[^1] >= s.Time)
        {
            throw new InputException(Invariant($"polls: {s.Polls[^1]} is not before the vote at time {s.Time}; ")
                + "it takes times between 0 and time, or none.");
        }
    }

    private static void RequireFewSubSteps(Plan plan, string grid)
    {
        SubSteps needed = plan.MostSubSteps;
        if (needed.Total <= MostSubSteps)
        {
            return;
        }

        (string Setting, double SubSteps)[] causes =
        [
            ("mu", needed.Diffusion),
            ("alpha", needed.Compromise),
            ("poll-strength", needed.Polls),
            ("news", needed.News),
            ("campaign", needed.Campaigns),
        ];
        string cause = causes.MaxBy(one => one.SubSteps).Setting;
        bool sudden = cause == "poll-strength" && plan.Scenario.PollShape == PollShape.Impulse;
        throw new InputException(
            Invariant($"{cause}: the density would need up to {Math.Ceiling(needed.Total):0} sub-steps a step, ")
            + Invariant($"and the limit is {MostSubSteps}. Lower {cause} or {grid}, or ")
            + (sudden ? "choose another poll-shape." : $"raise {plan.Scenario.StepSetting} for this time."));
    }

    private static IEnumerable<string> Warnings(Plan plan)
    {
        Scenario s = plan.Scenario;
        foreach (string doubt in s.Origin.Warnings)
        {
            yield return doubt;
        }

        double no = plan.Society.Groups.Sum(group => Bins.Sides(group.Start.Bins).No);
        double yes = plan.Society.Groups.Sum(group => Bins.Sides(group.Start.Bins).Yes);
        if (no == 0 || yes == 0)
        {
            yield return $"Nobody starts on the side of {(no == 0 ? "no" : "yes")}: opinions run from -1 (no) to 1 "
                + "(yes). If the start is on another scale, such as 0 to 1, give it as initial-scale.";
        }

        if (s.Increments == Increments.Discrete && plan.Steps < FewestDiscreteSteps)
        {
            yield return Invariant($"Discrete increments need {FewestDiscreteSteps} steps or more to add up like ")
                + Invariant(
                    $"normal ones, and there are {plan.Steps}. Raise {s.StepSetting}, or use gaussian increments.");
        }

        double[] late = [.. s.Polls.Where((_, poll) => !plan.Polls.Acts(poll))];
        if (late.Length > 0)
        {
            yield return Invariant(
                $"The poll at {late[0]} falls in the last step, so it is reported and does nothing. ")
                + $"Take it earlier, or raise {s.StepSetting}.";
        }
    }
}
