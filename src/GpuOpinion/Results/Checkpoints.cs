using System.Collections.Concurrent;
using System.Globalization;
using System.IO.Hashing;
using System.Text;
using GpuOpinion.Ensembles;
using GpuOpinion.Kernels;

namespace GpuOpinion.Results;

/// <summary>
/// The saved states of unfinished runs, a file for each: a checksum, the step, the runner's bytes. The checksum also
/// covers the run, the scenario and the kind of arithmetic. A file that fails it only costs time: its run starts again.
/// </summary>
internal sealed class Checkpoints : ICheckpoints
{
    private const string Prefix = "checkpoint-";
    private const string Suffix = ".bin";

    /// <summary>Rises with any change to what runners save.</summary>
    private const int Layout = 1;

    private readonly ConcurrentDictionary<int, int> steps = [];
    private readonly Workspace workspace;
    private readonly string identity;

    public Checkpoints(Workspace workspace, Scenario scenario, Engine engine)
    {
        this.workspace = workspace;
        Interval = engine.Options.CheckpointInterval;
        identity = Invariant($"{Layout} {NoiseStream.Version} {engine.Current.Kind == Backend.Reference} ")
            + Invariant($"{(scenario with { Runs = 1 }).ToToml()}");
        foreach (string name in workspace.OwnFiles())
        {
            if (RunOf(name) is not { } run)
            {
                continue;
            }

            steps[run] = SavedStep(run);
            if (steps[run] == 0)
            {
                engine.Warn($"{workspace.PathOf(name)} is damaged or from another job; its run starts again.");
            }
        }
    }

    public TimeSpan Interval { get; }

    /// <summary>The run whose checkpoint has this name, if it is one.</summary>
    public static int? RunOf(string name) =>
        name.StartsWith(Prefix, StringComparison.Ordinal) && name.EndsWith(Suffix, StringComparison.Ordinal)
        && int.TryParse(
            name[Prefix.Length..^Suffix.Length],
            NumberStyles.None,
            CultureInfo.InvariantCulture,
            out int run) && name == NameOf(run)
            ? run
            : null;

    public int StepOf(int run) => steps.GetValueOrDefault(run);

    public void Load(int run, Action<Stream> read)
    {
        using FileStream stream = File.OpenRead(workspace.PathOf(NameOf(run)));
        stream.Position = 2 * sizeof(long);
        read(stream);
    }

    public void Save(int run, int step, Action<Stream> write)
    {
        workspace.Write(NameOf(run), stream =>
        {
            stream.WriteRaw<long>([0, step]);
            write(stream);
            long checksum = Checksum(run, stream);
            stream.Position = 0;
            stream.WriteRaw<long>([checksum]);
        });
        steps[run] = step;
    }

    /// <summary>Removes the checkpoints of runs whose rows are on the disk.</summary>
    public void DropBefore(int nextRun)
    {
        foreach (int run in steps.Keys.Where(run => run < nextRun))
        {
            steps.TryRemove(run, out _);
            workspace.Delete(NameOf(run));
        }
    }

    private static string NameOf(int run) => Invariant($"{Prefix}{run}{Suffix}");

    private int SavedStep(int run)
    {
        using FileStream stream = File.OpenRead(workspace.PathOf(NameOf(run)));
        Span<long> head = [0, 0];
        if (stream.Length > 2 * sizeof(long))
        {
            stream.ReadRaw(head);
        }

        return head[0] == Checksum(run, stream) ? (int)head[1] : 0;
    }

    private long Checksum(int run, Stream stream)
    {
        var hash = new XxHash3(run);
        hash.Append(Encoding.UTF8.GetBytes(identity));
        stream.Position = sizeof(long);
        hash.Append(stream);
        return (long)hash.GetCurrentHashAsUInt64();
    }
}
