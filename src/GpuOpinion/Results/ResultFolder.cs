using GpuOpinion.Input;
using GpuOpinion.Models;
using GpuOpinion.Planning;
using GpuOpinion.Results;

namespace GpuOpinion;

/// <summary>Ensembles on disk: runs.csv, summary.json, scenario.toml and the histogram.</summary>
public static class ResultFolder
{
    /// <summary>
    /// Runs an ensemble into a folder, in bounded memory. Finished runs reach the disk every second, so after a
    /// cancellation or a crash <see cref="OutputMode.Resume"/> finishes with the bytes of an uninterrupted job.
    /// </summary>
    /// <exception cref="InputException">
    /// The scenario is not valid or does not fit, or the folder cannot be used.
    /// </exception>
    /// <exception cref="BackendException">A named GPU back end failed.</exception>
    /// <exception cref="IOException">The disk failed or is full.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static RunSummary Run(
        Engine engine,
        Scenario scenario,
        Output output,
        IProgress<RunProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(engine);
        ArgumentNullException.ThrowIfNull(output);
        Plan plan = Planner.Checked(scenario);
        Shard.Range(output.Shard, scenario.Runs);
        Workspace.RequireUsable(output);
        RequireNodesKept(scenario, output);
        engine.Prepare(plan);
        using var writer = new EnsembleWriter(engine, plan, output);
        return writer.Simulate(new ProgressScope(progress, cancellation));
    }

    /// <summary>
    /// Joins all shards of an ensemble into the folder that one job would have written. The engine checks its step
    /// and its grid.
    /// </summary>
    /// <exception cref="InputException">A shard is missing, doubled, unfinished or of another ensemble.</exception>
    public static RunSummary Merge(
        Engine engine,
        IReadOnlyList<string> shards,
        Output output,
        IProgress<RunProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(engine);
        ArgumentNullException.ThrowIfNull(output);
        ShardSet.RequireSeparate(output);
        FinishedFolder[] parts = ShardSet.Open(shards);
        using var writer = new EnsembleWriter(engine, Planner.Checked(parts[0].Scenario), output);
        return writer.Merge(parts, new ProgressScope(progress, cancellation));
    }

    /// <summary>Reads a finished folder into memory.</summary>
    /// <exception cref="InputException">
    /// It is not a result folder, or is unfinished, damaged or only a shard.
    /// </exception>
    public static Ensemble Read(string folder) => FinishedFolder.Open(folder).ReadEnsemble();

    /// <summary>Reads the votes of a finished folder, or the column <c>vote</c> of a CSV file.</summary>
    /// <exception cref="InputException">
    /// They cannot be read; the message gives the file, the line and the cause.
    /// </exception>
    /// <remarks><see cref="VoteFile"/> takes options, and gives the warnings.</remarks>
    public static IReadOnlyList<double> ReadVotes(string path) => new VoteFile(path).Read();

    /// <summary>A user's table of nodes is very likely to have the name of the one that we write.</summary>
    private static void RequireNodesKept(Scenario scenario, Output output)
    {
        string ours = Path.Combine(output.Folder, NetworkReport.Table);
        if (scenario.Origin.Network.Nodes is { } theirs
            && Path.GetFullPath(TextFile.AtHome(theirs)) == Path.GetFullPath(ours))
        {
            throw new InputException(
                $"out: the results would replace {theirs}, which this job reads. Choose another folder.");
        }
    }
}
