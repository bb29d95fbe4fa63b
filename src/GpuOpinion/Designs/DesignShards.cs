using GpuOpinion.Input;
using GpuOpinion.Results;
using GpuOpinion.Studies;

namespace GpuOpinion.Designs;

/// <summary>Joins the shards of a design, whose tables follow one another.</summary>
internal static class DesignShards
{
    public static DesignSummary Merge(Engine engine, IReadOnlyList<string> folders, Output output, ProgressScope scope)
    {
        ShardSet.RequireSeparate(output);
        if (folders.Count == 0)
        {
            throw new InputException("merge: it needs the shards' folders.");
        }

        Part[] parts = [.. folders.Select(Open).OrderBy(part => part.Shard.Index)];
        Part model = parts[0];
        foreach (Part part in parts)
        {
            string[] differences =
            [
                .. model.Identity.Differences(part.Identity),
                .. model.Provenance.Conflicts(part.Provenance),
                .. HeaderOf(model) == HeaderOf(part) ? [] : new[] { "the columns that their releases write" },
            ];
            ShardSet.RequireMatch(model.Folder, part.Folder, differences);
        }

        ShardSet.RequireEachOnce([.. parts.Select(part => (part.Folder, part.Shard))]);
        Provenance provenance = Provenance.Join([.. parts.Select(part => part.Provenance)], engine.Warn);
        provenance = provenance with { Shard = null };
        string scenario = TextFile.ReadSmall(Path.Combine(model.Folder, JobFiles.Scenario));
        using var folder = new DesignFolder(engine, output, model.Identity with { Shard = null });
        folder.Begin(scenario, provenance);
        foreach (string name in DesignFolder.Tables)
        {
            folder.Workspace.Write(name, whole => Concatenate(parts, name, whole, scope));
        }

        return folder.Finish(provenance);
    }

    private static Part Open(string folder)
    {
        FinishedFolder.RequireNotUnfinished(folder);
        var identity = StudyIdentity.Read(Path.Combine(folder, JobFiles.Study));
        if (identity is not { Kind: DesignFolder.Kind, Shard: { } shard })
        {
            throw new InputException($"merge: {folder} is not a shard of a design or of a compact sweep.");
        }

        (Provenance provenance, string checksum) = Json.Read(
            Path.Combine(folder, JobFiles.Sweep.Marker),
            json => (Provenance.Read(json), json.Get<string>(DesignFolder.ChecksumKey)));
        if (checksum != DesignFolder.Checksum(folder))
        {
            throw new InputException($"merge: the tables in {folder} have changed since they were written. "
                + "Compute that shard again, with --overwrite.");
        }

        return new Part(folder, identity, shard, provenance);
    }

    private static string? HeaderOf(Part part) =>
        File.ReadLines(Path.Combine(part.Folder, DesignTables.PointsName)).FirstOrDefault();

    private static void Concatenate(Part[] parts, string name, Stream whole, ProgressScope scope)
    {
        foreach (Part part in parts)
        {
            scope.Token.ThrowIfCancellationRequested();
            using FileStream table = File.OpenRead(Path.Combine(part.Folder, name));
            bool inHeader = part != parts[0];
            while (inHeader)
            {
                inHeader = table.ReadByte() is not ('\n' or -1);
            }

            table.CopyTo(whole);
        }
    }

    private sealed record Part(string Folder, StudyIdentity Identity, Shard Shard, Provenance Provenance);
}
