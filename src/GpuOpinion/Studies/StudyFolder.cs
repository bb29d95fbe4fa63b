using GpuOpinion.Planning;
using GpuOpinion.Results;

namespace GpuOpinion.Studies;

/// <summary>
/// Where a study gets its ensembles. With an output, each is a result folder under ensembles/, so a study resumes by
/// starting again and finding them done. Without one they live in memory.
/// </summary>
internal sealed class StudyFolder : IDisposable
{
    private readonly Engine engine;
    private readonly Scenario scenario;
    private readonly Shard? shard;
    private readonly string marker, identity = "";
    private bool changed;

    public StudyFolder(Engine engine, Output? output, FileSet files, StudyIdentity identity)
    {
        (this.engine, scenario, shard, marker) = (engine, identity.Scenario, output?.Shard, files.Marker);
        if (output is null)
        {
            return;
        }

        Workspace = new Workspace(output, files);
        try
        {
            if (Workspace.Has(JobFiles.Study))
            {
                var saved = StudyIdentity.Read(Workspace.PathOf(JobFiles.Study));
                Resuming.RequireSameJob(
                    output.Folder,
                    [
                        .. saved.Differences(identity),
                        .. Resuming.Difference("shard", saved.Shard?.ToString(), shard?.ToString()),
                    ]);
            }
            else if (Workspace.OwnFiles() is [var stray, ..])
            {
                throw new InputException(
                    $"resume: {output.Folder} holds {stray} but no {JobFiles.Study}, so there is no study to resume. "
                        + "Give --overwrite to replace it.");
            }

            this.identity = Json.Write(identity.ToJson());
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>The study's own folder; null if it has none.</summary>
    public Workspace? Workspace { get; }

    /// <summary>The study's own files that hold finished work, and so outlast a change.</summary>
    public IReadOnlyList<string> Lasting { get; init; } = [];

    public static string EnsemblePath(string study, string name) => Path.Combine(study, JobFiles.Ensembles, name);

    /// <summary>Refuses a shard, for the studies whose steps depend on whole ensembles.</summary>
    public static void RequireWhole(Output? output, string kind)
    {
        if (output?.Shard is not null)
        {
            throw new InputException($"shard: {kind} cannot be split into shards.");
        }

        if (output is not null)
        {
            Workspace.RequireUsable(output);
        }
    }

    /// <summary>An ensemble's statistics, in bounded memory if there is a folder.</summary>
    public VoteSummary Summarise(string name, Plan plan, ProgressScope scope)
    {
        if (Workspace is null)
        {
            return Ensemble.Run(engine, plan, scope).Summary;
        }

        engine.Prepare(plan);
        using EnsembleWriter writer = Writer(name, plan, OutputMode.Resume);
        return writer.Simulate(scope).Vote;
    }

    /// <summary>An ensemble's outcomes.</summary>
    public Ensemble Collect(string name, Plan plan, ProgressScope scope)
    {
        if (Workspace is null)
        {
            return Ensemble.Run(engine, plan, scope);
        }

        Summarise(name, plan, scope);
        return ResultFolder.Read(EnsemblePath(Workspace.Folder, name));
    }

    public EnsembleWriter Writer(string name, Plan plan, OutputMode mode) =>
        new(
            engine,
            plan,
            new Output(EnsemblePath(Workspace!.Folder, name)) { Mode = mode, Shard = shard })
        {
            IsInStudy = true,
            BeforeChange = MarkUnfinished,
        };

    /// <summary>
    /// Waits for the first ensemble that changes, so that a refused resumption leaves a finished study finished.
    /// </summary>
    public void MarkUnfinished()
    {
        if (!changed)
        {
            Workspace!.Delete(marker);
            Array.ForEach(
                Workspace.OwnFiles().Except([JobFiles.Study, scenario.Ties?.Name ?? "", .. Lasting]).ToArray(),
                Workspace.Delete);
            Workspace.Keep(scenario);
            Workspace.Write(JobFiles.Study, identity);
            changed = true;
        }
    }

    public void Dispose() => Workspace?.Dispose();
}
