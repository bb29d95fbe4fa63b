using System.IO.Hashing;
using System.Text.Json.Nodes;
using GpuOpinion.Input;
using GpuOpinion.Results;
using GpuOpinion.Studies;

namespace GpuOpinion.Designs;

/// <summary>A design's folder while it is being written. It is whole once sweep.json is there.</summary>
internal sealed class DesignFolder(Engine engine, Output output, StudyIdentity identity) : IDisposable
{
    public const string Kind = "design";
    public const string ColumnsKey = "columns";
    public const string PointsKey = "points";
    public const string ChecksumKey = "checksum";

    public static readonly string[] Tables = [RunsFile.Name, DesignTables.PointsName];

    private static readonly string[] Lasting = [.. Tables, JobFiles.Unfinished];

    private readonly StudyFolder study = new(engine, output, JobFiles.Design, identity) { Lasting = Lasting };

    public Workspace Workspace => study.Workspace!;

    /// <summary>The points of a shard, or of the whole. With more shards than points, some have none.</summary>
    public static Range Range(Shard? shard, int points)
    {
        if (shard is { IsValid: false })
        {
            throw new InputException($"shard: '{shard}' is not allowed; it takes I/N, with I from 0 to N - 1.");
        }

        (int first, int end) = shard?.Part(points) ?? (0, points);
        return first..end;
    }

    /// <summary>Of both tables, by which merging knows that a shard is as it was written.</summary>
    public static string Checksum(string folder)
    {
        var hash = new XxHash128();
        foreach (string path in Tables.Select(name => Path.Combine(folder, name)).Where(File.Exists))
        {
            using FileStream table = File.OpenRead(path);
            hash.Append(table);
        }

        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }

    /// <summary>What has worked on this folder before, if anything.</summary>
    /// <exception cref="InputException">Its rows cannot stand beside this job's own.</exception>
    public Provenance? Earlier(Provenance own)
    {
        string? record = new[] { JobFiles.Unfinished, JobFiles.Design.Marker }.FirstOrDefault(Workspace.Has);
        Provenance? earlier = record is null ? null : Json.Read(Workspace.PathOf(record), Provenance.Read);
        Resuming.RequireSameJob(output.Folder, [.. earlier?.Conflicts(own) ?? []]);
        return earlier;
    }

    public void Begin(string scenario, Provenance provenance)
    {
        study.MarkUnfinished();
        Workspace.Write(JobFiles.Unfinished, Json.Write(provenance.ToJson()));
        Workspace.Write(JobFiles.Scenario, scenario);
    }

    public DesignSummary Finish(Provenance provenance)
    {
        string[] keys = identity.Settings[ColumnsKey].Split(' ');
        int all = Numbers.Whole<int>(identity.Settings[PointsKey]);
        int points = Range(output.Shard, all).GetOffsetAndLength(all).Length;
        var summary = new DesignSummary(Workspace.PathOf(DesignTables.PointsName), keys, points, provenance);
        JsonObject json = summary.ToJson();
        if (output.Shard is not null)
        {
            json[ChecksumKey] = Checksum(output.Folder);
        }
        else
        {
            summary.Report.WriteCrossings(Workspace);
        }

        Workspace.Write(JobFiles.Design.Marker, Json.Write(json));
        Workspace.Delete(JobFiles.Unfinished);
        if (summary.WarnedPoints > 0)
        {
            engine.Warn(Invariant($"{summary.WarnedPoints} of {summary.Points} points have a warning, ")
                + $"in the last column of {DesignTables.PointsName}.");
        }

        if (output.Shard is null)
        {
            Workspace.Draw(new SweepFigure(summary.Report, identity.Scenario).ToFigure(), engine.Warn);
        }

        return summary;
    }

    public void Dispose() => study.Dispose();
}
