using System.Text.Json.Nodes;
using GpuOpinion.Models;
using GpuOpinion.Planning;
using GpuOpinion.Statistics;

namespace GpuOpinion.Results;

/// <summary>A result folder whose job is whole, opened for reading.</summary>
internal sealed record FinishedFolder(string Folder, Scenario Scenario, Provenance Provenance, Assessment Assessment)
{
    /// <summary>The seed, and the number of its first run.</summary>
    public (ulong Seed, int FirstRun) Runs => (Scenario.Seed, Shard.Range(Provenance.Shard, Scenario.Runs).First);

    /// <exception cref="InputException">It is no result folder, or an unfinished one.</exception>
    public static FinishedFolder Open(string folder)
    {
        string summary = Path.Combine(folder, JobFiles.Summary);
        RequireNotUnfinished(folder);
        if (!File.Exists(summary))
        {
            throw new InputException(Directory.Exists(folder)
                ? $"{folder}: this is not a finished result folder; it has no {JobFiles.Summary}."
                : $"{folder}: there is no such folder.");
        }

        static (Provenance, Assessment) Parts(JsonObject json) => (Provenance.Read(json), AssessmentJson.Read(json));
        (Provenance provenance, Assessment assessment) = Json.Read(summary, Parts);
        Scenario scenario = new Scenario().WithFile(Path.Combine(folder, JobFiles.Scenario));
        return new FinishedFolder(folder, scenario, provenance, assessment);
    }

    public static void RequireNotUnfinished(string folder)
    {
        if (File.Exists(Path.Combine(folder, JobFiles.Unfinished)))
        {
            throw new InputException($"{folder}: the job there is unfinished. Finish it with --resume.");
        }
    }

    /// <summary>Streams every row, and fails unless they are all there.</summary>
    public void ReadRows(RowSink sink)
    {
        (int first, int end) = Shard.Range(Provenance.Shard, Scenario.Runs);
        Columns columns = Planner.Unchecked(Scenario).Columns;
        (int rows, _, string path, long excess) = RunsFile.Read(Folder, columns, first, end, sink);
        if (rows < end - first || excess > 0)
        {
            string cause = rows < end - first
                ? Invariant($"run {first + rows} is missing or damaged")
                : "there are more rows than runs";
            string place = Invariant($"{path}, line {rows + 2}");
            throw new InputException($"{place}: {cause}. The folder is not whole; --resume repairs it.");
        }
    }

    /// <summary>Null without a network. It fails unless they count every row.</summary>
    public NodeSums? ReadNodeSums(Plan plan)
    {
        (int first, int end) = Shard.Range(Provenance.Shard, Scenario.Runs);
        NodeSums? sums = NodeSumsFile.Read(Folder, plan);
        return sums is null || sums.Runs == end - first
            ? sums
            : throw new InputException($"{Path.Combine(Folder, NodeSumsFile.Name)} is missing or damaged. "
                + "The folder is not whole; --resume repairs it.");
    }

    public Ensemble ReadEnsemble()
    {
        if (Provenance.Shard is not null)
        {
            throw new InputException($"{Folder}: this is only shard {Provenance.Shard}. Merge the shards first.");
        }

        Plan plan = Planner.Unchecked(Scenario);
        var ensemble = new Ensemble(plan) { Nodes = ReadNodeSums(plan) };
        ReadRows(ensemble.Add);
        return ensemble.Close(Assessment);
    }
}
