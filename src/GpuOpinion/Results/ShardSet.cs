using GpuOpinion.Models;
using GpuOpinion.Planning;

namespace GpuOpinion.Results;

/// <summary>Checks that some folders are all the shards of one ensemble, once each.</summary>
internal static class ShardSet
{
    /// <summary>The shards in order, every row checked.</summary>
    public static FinishedFolder[] Open(IReadOnlyList<string> folders)
    {
        if (folders.Count == 0)
        {
            throw new InputException("merge: it needs the shards' folders.");
        }

        FinishedFolder[] shards = [.. folders.Select(FinishedFolder.Open)];
        if (shards.FirstOrDefault(part => part.Provenance.Shard is null) is { } whole)
        {
            throw new InputException($"merge: {whole.Folder} is a whole ensemble, not a shard.");
        }

        FinishedFolder model = shards[0];
        foreach (FinishedFolder part in shards)
        {
            string[] differences =
            [
                .. UsedSettings.Differences(model.Scenario, part.Scenario),
                .. model.Provenance.Conflicts(part.Provenance),
            ];
            RequireMatch(model.Folder, part.Folder, differences);
        }

        RequireEachOnce([.. shards.Select(part => (part.Folder, ShardOf(part)))]);
        Array.ForEach(shards, part => part.ReadRows(_ => { }));
        Plan plan = Planner.Unchecked(model.Scenario);
        Array.ForEach(shards, part => part.ReadNodeSums(plan));
        return [.. shards.OrderBy(part => ShardOf(part).Index)];
    }

    /// <summary>Refuses shards that are not all the parts of one whole.</summary>
    public static void RequireEachOnce(IReadOnlyList<(string Folder, Shard Shard)> parts)
    {
        int count = parts[0].Shard.Count;
        var seen = new Dictionary<int, string>();
        foreach ((string folder, Shard shard) in parts)
        {
            string ours = Invariant($"{count}");
            string theirs = Invariant($"{shard.Count}");
            IEnumerable<string> differences = Resuming.Difference("the number of shards", ours, theirs);
            RequireMatch(parts[0].Folder, folder, [.. differences]);
            if (!seen.TryAdd(shard.Index, folder))
            {
                throw new InputException($"merge: shard {shard} is there twice, in {seen[shard.Index]} and {folder}.");
            }
        }

        IEnumerable<int> missing = Enumerable.Range(0, count).Where(index => !seen.ContainsKey(index));
        if (missing.Any())
        {
            string listed = string.Join(", ", missing.Take(10).Select(index => new Shard(index, count)));
            int lacking = count - seen.Count;
            throw new InputException(Invariant($"merge: {lacking} of {count} shards are missing: {listed}."));
        }
    }

    /// <summary>Refuses two shards, of an ensemble or of a sweep, that differ in anything.</summary>
    public static void RequireMatch(string first, string other, string[] differences)
    {
        if (differences.Length > 0)
        {
            string listed = string.Join(", ", differences);
            throw new InputException($"merge: {first} and {other} do not match; they differ in {listed}.");
        }
    }

    /// <summary>Refuses an output that would destroy a shard, or that asks for what merging cannot do.</summary>
    public static void RequireSeparate(Output output)
    {
        Workspace.RequireUsable(output);
        if (output.Mode == OutputMode.Resume || output.Shard is not null)
        {
            throw new InputException("merge: it can neither resume nor write a shard. Overwrite an unfinished merge.");
        }

        // Going by content, not by path, also catches a shard that is reached through a link.
        string[] records = [JobFiles.Summary, JobFiles.Unfinished, JobFiles.Study];
        static bool IsOfShard(string path) => File.Exists(path) && Json.Read(path, json => json["shard"] is not null);
        if (records.Any(name => IsOfShard(Path.Combine(output.Folder, name))))
        {
            throw new InputException($"out: {output.Folder} is itself a shard. Merge into another folder.");
        }
    }

    private static Shard ShardOf(FinishedFolder part) => part.Provenance.Shard!;
}
