using GpuOpinion.Accuracy;
using GpuOpinion.Backends;
using GpuOpinion.Backends.Cpu;
using GpuOpinion.Planning;
using GpuOpinion.Statistics;

namespace GpuOpinion.Ensembles;

/// <summary>
/// Checks the step and the grid of one ensemble. That is always done on the cpu back end, so every back end's ensemble
/// gets the same findings.
/// </summary>
internal sealed class Checker(Plan plan, EngineOptions options)
{
    public const string OffNote =
        "The checks of the step and the grid are off, so the intervals allow for sampling alone.";

    private readonly Lazy<Ladder?> ladder =
        new(() => options.Checks == Checks.All && Ladder.IsNeeded(plan) ? new Ladder(plan) : null);

    /// <summary>Runs a ladder on so many threads. The stretch of the progress is the ladder's own.</summary>
    /// <exception cref="InputException">The cpu back end cannot run it.</exception>
    public static Findings Measure(Ladder ladder, int threads, ProgressScope scope)
    {
        using var cpu = new CpuBackend(threads);
        ProgressScope[] shares = scope.Split(ladder.Rungs.Select(rung => rung.Cost));
        Dictionary<Plan, ProgressScope> parts = ladder.Rungs.Zip(shares).ToDictionary();
        return new Findings(ladder, rung =>
        {
            var rows = new List<double>();
            IReadOnlyList<IRunner> runners = cpu.CreateRunners(rung, rung.Scenario.Runs);
            try
            {
                new Scheduler(rung, 0, rung.Scenario.Runs, null, parts[rung]).Run(runners, rows.AddRange);
            }
            finally
            {
                Backends.Gpu.GpuDevice.Release(runners);
            }

            return [.. rows];
        });
    }

    /// <summary>A check that the cpu back end refuses costs the ensemble nothing but a warning.</summary>
    public static Assessment Guarded(Func<Assessment> check)
    {
        try
        {
            return check();
        }
        catch (InputException refusal)
        {
            const string warning = "The step could not be checked, so the intervals allow for sampling alone.";
            return new Assessment { Warnings = [$"{warning} The check runs on cpu, which says: {refusal.Message}"] };
        }
    }

    /// <summary>What a shard gets, since only the whole ensemble is checked.</summary>
    public Assessment OfShard(OutcomeTally tally)
    {
        const string note =
            "The step and the grid are checked when the shards are merged. Until then the chance may be off.";
        return ForecastVerdict.AddedTo(Unchecked(ladder.Value is null ? null : note), plan, tally);
    }

    /// <summary>The part of a job's progress that is left for the ensemble itself.</summary>
    public ProgressScope Before(ProgressScope scope) => Parts(scope)[0];

    /// <summary>Checks the finished ensemble, on all the threads that the options grant.</summary>
    public Assessment Check(OutcomeTally tally, ProgressScope scope) =>
        Check(tally, own => Measure(own, BackendChoice.Threads(options), Parts(scope)[1] with { Stage = "checks" }));

    /// <summary>Checks the finished ensemble with the findings that a caller gets for its ladder.</summary>
    public Assessment Check(OutcomeTally tally, Func<Ladder, Findings> measure)
    {
        Assessment Judged(Ladder own) => Guarded(() => new Judge(plan, tally, measure(own)).Assess());
        Assessment assessment = ladder.Value is null ? Unchecked(null) : Judged(ladder.Value);
        assessment = ForecastVerdict.AddedTo(assessment, plan, tally);
        return options.Checks == Checks.All
            ? ArithmeticDoubt.AddedTo(assessment, plan, tally, options.Backend)
            : assessment;
    }

    private Assessment Unchecked(string? note) =>
        new() { Notes = options.Checks == Checks.None ? [OffNote] : note is null ? [] : [note] };

    private ProgressScope[] Parts(ProgressScope scope) => scope.Split(plan.Cost, ladder.Value?.Cost ?? 0);
}
