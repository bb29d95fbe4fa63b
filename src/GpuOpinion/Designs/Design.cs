using System.Diagnostics;
using GpuOpinion.Backends.Gpu;
using GpuOpinion.Designs;
using GpuOpinion.Ensembles;
using GpuOpinion.Results;
using GpuOpinion.Scenarios;
using GpuOpinion.Studies;

namespace GpuOpinion;

/// <summary>
/// An ensemble at each of up to 10⁶ points, in bounded memory. Its folder has all runs in one table, runs.csv, and each
/// point's statistics in sweep.csv. Run k of a point is what an ensemble of that scenario alone would give.
/// </summary>
public sealed class Design
{
    private readonly Scenario basis;
    private readonly Func<IPointSource> open;

    private Design(Scenario basis, Func<IPointSource> open)
    {
        ArgumentNullException.ThrowIfNull(basis);
        (this.basis, this.open) = (basis, open);
    }

    /// <summary>A point for each row of a table whose columns are settings. Running the design reads it.</summary>
    /// <param name="scenario">What the table leaves out, or leaves empty.</param>
    /// <param name="path">A CSV file, or - for standard input.</param>
    public static Design FromFile(Scenario scenario, string path) => FromFile(scenario, path, []);

    /// <summary>The points of a <see cref="Sweep"/>, without a folder for each.</summary>
    public static Design FromAxes(Scenario scenario, IReadOnlyList<SweepAxis> axes) =>
        new(scenario, () => new SweepGrid(scenario, axes, SweepGrid.MostRows));

    /// <summary>Joins all shards of a design into the folder that one job would have written.</summary>
    /// <exception cref="InputException">A shard is missing, doubled, unfinished or of another design.</exception>
    public static DesignSummary Merge(
        Engine engine, IReadOnlyList<string> shards, Output output, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(engine);
        ArgumentNullException.ThrowIfNull(shards);
        ArgumentNullException.ThrowIfNull(output);
        return DesignShards.Merge(engine, shards, output, new ProgressScope(null, cancellation));
    }

    /// <summary>Validates every point, then runs them. It can be resumed. A shard has a share of the points.</summary>
    /// <exception cref="InputException">A point is not valid or does not fit, or the folder cannot be used.</exception>
    /// <exception cref="BackendException">A named GPU back end failed.</exception>
    /// <exception cref="IOException">The disk failed or is full.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public DesignSummary Run(
        Engine engine, Output output, IProgress<RunProgress>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(engine);
        ArgumentNullException.ThrowIfNull(output);
        Workspace.RequireUsable(output);
        IPointSource source = open();
        using var file = source as IDisposable;
        var outline = new DesignOutline(basis, source, engine, cancellation);
        Range range = DesignFolder.Range(output.Shard, outline.Count);
        using var folder = new DesignFolder(engine, output, outline.Identity(output.Shard));
        Provenance Own() => Provenance.Of(engine, output.Shard) with { CarriesStart = outline.CarriesStart };
        Provenance? before = folder.Earlier(Own());
        var earlier = new EarlierWork(output.Folder, outline, source.Points().Take(range));
        int left = earlier.Begun is null ? 0 : range.End.GetOffset(outline.Count) - earlier.Begun.Point.Index;
        Choose(engine, outline, left);
        Provenance begun = before is null ? Own() : left == 0 ? before : Provenance.Join([before, Own()], engine.Warn);
        var clock = new Stopwatch();

        // The engine may fall back to the CPU on the way.
        Provenance Now() => clock.IsRunning ? begun.Plus(Own() with { Seconds = clock.Elapsed.TotalSeconds }) : begun;
        void Note() => folder.Workspace.Refresh(JobFiles.Unfinished, Json.Write(Now().ToJson()));
        folder.Begin(outline.BasisToml, begun);
        using (var tables = new DesignTables(output.Folder, outline, earlier, Note))
        {
            try
            {
                if (earlier.Begun is { } next)
                {
                    var job = new DesignJob(engine, outline, tables, range, new(progress, cancellation));
                    clock.Start();
                    job.Run(
                        earlier.Origins(source, range.End),
                        next,
                        source.Points().Take((next.Point.Index + 1)..range.End));
                }
            }
            catch (Exception error) when (error is OperationCanceledException or BackendException or InputException)
            {
                tables.Sync();
                throw;
            }

            tables.Sync();
        }

        return folder.Finish(Now());
    }

    /// <summary>Refuses settings that were asked for by name, if no row has a use for them.</summary>
    internal static Design FromFile(Scenario scenario, string path, IReadOnlyList<Parameter> named) =>
        new(scenario, () => new DesignFile(scenario, path, named));

    /// <summary>A GPU takes several small points at once, so it is timed on as many runs.</summary>
    private static void Choose(Engine engine, DesignOutline outline, int points)
    {
        int together = SideBySide.Suits(outline.Largest) ? Math.Min(points, GpuBackend.FewestQueues) : 1;
        engine.Choose(outline.Largest, together * outline.Largest.Scenario.Runs, outline.Cost * points / outline.Count);
    }
}
