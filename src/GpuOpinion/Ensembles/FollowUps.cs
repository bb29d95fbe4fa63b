using GpuOpinion.Models;
using GpuOpinion.Planning;
using GpuOpinion.Statistics;

namespace GpuOpinion.Ensembles;

/// <summary>Runs a model's check after its ensemble, if it has one.</summary>
internal static class FollowUps
{
    /// <summary>The part of a job's progress that is left for the ensemble itself.</summary>
    public static ProgressScope Before(Plan plan, ProgressScope scope) =>
        Of(plan) is { } followUp ? scope.Split(plan.Cost, followUp.Plan.Cost)[0] : scope;

    /// <summary>What a shard must say, since only the whole ensemble is checked.</summary>
    public static IEnumerable<string> NotesOfAShard(Plan plan) =>
        Of(plan) is null ? [] : ["The grid is checked when the shards are merged. Until then the chance may be off."];

    /// <summary>Checks a finished ensemble, and gives the engine the warning, if there is one.</summary>
    public static (GridCheck? Check, string? Warning) Run(
        Engine engine, Plan plan, OutcomeTally tally, ProgressScope scope)
    {
        (GridCheck? check, string? warning) = Run(plan, tally, (own, firstRun, deliver) =>
        {
            ProgressScope part = scope.Split(plan.Cost, own.Cost)[1] with { Stage = "grid check" };
            engine.Simulate(own, firstRun, own.Scenario.Runs, deliver, null, part);
        });
        if (warning is not null)
        {
            engine.Warn(warning);
        }

        return (check, warning);
    }

    /// <summary>Checks a finished ensemble.</summary>
    public static (GridCheck? Check, string? Warning) Run(Plan plan, OutcomeTally tally, Simulator simulate)
    {
        if (Of(plan) is not { } followUp)
        {
            return default;
        }

        var own = new OutcomeTally(followUp.Plan);
        simulate(followUp.Plan, 0, rows => own.Add(rows));
        return followUp.Judge(tally, own);
    }

    private static IFollowUp? Of(Plan plan) => ModelRules.Of(plan.Scenario).FollowUp(plan);
}
