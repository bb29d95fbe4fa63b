using GpuOpinion.Models;
using GpuOpinion.Networks;
using GpuOpinion.Planning;

namespace GpuOpinion.Backends;

/// <summary>Lighter jobs that take the same paths as a real one, on which a back end can be checked or timed.</summary>
internal static class Brief
{
    private const double MostSubSteps = 8;

    /// <summary>
    /// With at most so many agents. Groups that are cut down become equal, so that none is empty, and a network keeps
    /// the ties among its first.
    /// </summary>
    public static Plan WithAgents(Plan plan, int most)
    {
        Scenario s = plan.Scenario;
        if (plan.SimulatedAgents <= most)
        {
            return plan;
        }

        Graph? part = (plan as NetworkPlan)?.Graph.Among([.. Enumerable.Range(0, most)]);
        return Planner.Unchecked(s with
        {
            Agents = most,
            Groups = [.. s.Groups.Select(one => one with { Share = 1 })],
            Network = NetworkKind.None,
            Ties = part is null ? null : new FileNetwork(part, []),
        });
    }

    /// <summary>Itself, unless each of its steps is very many sub-steps.</summary>
    public static Plan WithShortSteps(Plan plan, int steps) =>
        plan.MostSubSteps.Total <= 4 * MostSubSteps ? plan : FirstSteps(plan, steps);

    /// <summary>Five steps or more of few sub-steps, with one of each kind of event that the job has.</summary>
    public static Plan FirstSteps(Plan plan, int steps)
    {
        Scenario s = plan.Scenario;
        double step = plan.TimeStep * Math.Min(1, MostSubSteps / plan.MostSubSteps.Total);
        return Planner.Unchecked(s with
        {
            Time = steps * step,
            TimeNodes = steps + 1,
            Polls = s.Polls.Count > 0 ? [2.5 * step] : [],
            PollSample = [.. s.PollSample.Take(s.Polls.Count > 0 ? 1 : 0)],
            PollOffset = [.. s.PollOffset.Take(s.Polls.Count > 0 ? 1 : 0)],
            Campaigns = [.. s.Campaigns.Select(campaign => campaign with { From = 1.5 * step, To = 4.5 * step })],
            Record = s.Record is null ? null : 3,
            Race = s.Race is null ? null : s.Race with
            {
                Polls = [new(0, 0.02, 1e-3, 0), new(2 * step, 0.03, 1e-3, 0)],
                Pollsters = [null],
            },
        });
    }
}
