using GpuOpinion.Input;
using GpuOpinion.Models;
using GpuOpinion.Planning;
using GpuOpinion.Results;
using GpuOpinion.Scenarios;
using GpuOpinion.Studies;

namespace GpuOpinion;

/// <summary>
/// An ensemble at each point of a grid. All points share the scenario's seed, so their differences carry little noise.
/// </summary>
/// <param name="Scenario">The settings that do not vary.</param>
/// <param name="Axes">What varies. The last axis changes fastest, and the grid may have up to 10⁴ points.</param>
public sealed record Sweep(Scenario Scenario, IReadOnlyList<SweepAxis> Axes)
{
    private const string Kind = "sweep";

    /// <summary>Joins all shards of a sweep into the folder that one job would have written.</summary>
    /// <exception cref="InputException">A shard is missing, doubled, unfinished or of another sweep.</exception>
    public static IReadOnlyList<SweepPoint> Merge(
        Engine engine,
        IReadOnlyList<string> shards,
        Output output,
        IProgress<RunProgress>? progress = null,
        CancellationToken cancellation = default) =>
        Read(shards).Join(engine, shards, output, new ProgressScope(progress, cancellation)).Points;

    /// <summary>
    /// Validates every point, then runs them. With an output it writes the table and its plot, and can be resumed.
    /// A shard computes its share of every point's runs, and leaves the table to <see cref="Merge"/>.
    /// </summary>
    /// <exception cref="InputException">A point is not valid or does not fit, or the folder cannot be used.</exception>
    public IReadOnlyList<SweepPoint> Run(
        Engine engine,
        Output? output = null,
        IProgress<RunProgress>? progress = null,
        CancellationToken cancellation = default) =>
        Compute(engine, output, new ProgressScope(progress, cancellation)).Points;

    /// <summary>Where the chances cross 50% along each axis, given the points that this sweep returned.</summary>
    public IReadOnlyList<ChanceCrossing> Crossings(IReadOnlyList<SweepPoint> points)
    {
        ArgumentNullException.ThrowIfNull(points);
        return new SweepResult(Axes, points, isShard: false).Report.Crossings;
    }

    internal SweepResult Compute(Engine engine, Output? output, ProgressScope scope)
    {
        ArgumentNullException.ThrowIfNull(engine);
        var grid = new SweepGrid(Scenario, Axes, SweepGrid.MostFolders);
        PlannedPoint[] points = Planned(grid);
        Array.ForEach(points, point => point.Check(plan => Shard.Range(output?.Shard, plan.Scenario.Runs)));
        if (output is not null)
        {
            Workspace.RequireUsable(output);
        }

        engine.Warn([.. grid.Warnings, .. points.SelectMany(point => ForecastChecks.OfSwept(point.Plan, grid.Keys))]);

        Array.ForEach(points, point => point.Check(engine.Prepare));
        return Visit(
            engine, output, points, scope, (study, i, part) => study.Summarise(PointName(i), points[i].Plan, part));
    }

    /// <summary>The sweep of which these folders are shards.</summary>
    internal static Sweep Read(IReadOnlyList<string> shards)
    {
        StudyIdentity[] identities =
            [.. shards.Select(folder => StudyIdentity.Read(Path.Combine(folder, JobFiles.Study)))];
        StudyIdentity? first = identities.FirstOrDefault();
        if (first?.Kind != Kind)
        {
            throw new InputException("merge: it needs the shards of an ensemble or of a sweep.");
        }

        foreach ((string folder, StudyIdentity other) in shards.Zip(identities))
        {
            ShardSet.RequireMatch(shards[0], folder, [.. first.Differences(other)]);
        }

        string[] axes = first.Settings.GetValueOrDefault("vary", "").Split(' ');
        return new Sweep(first.Scenario, [.. axes.Select(SweepAxis.Parse)]);
    }

    internal SweepResult Join(Engine engine, IReadOnlyList<string> shards, Output output, ProgressScope scope)
    {
        ShardSet.RequireSeparate(output);
        PlannedPoint[] grid = Planned(new SweepGrid(Scenario, Axes, SweepGrid.MostFolders));
        FinishedFolder[][] parts =
        [
            .. grid.Select(
                (_, i) => ShardSet.Open([.. shards.Select(folder => StudyFolder.EnsemblePath(folder, PointName(i)))])),
        ];
        return Visit(engine, output, grid, scope, (study, i, part) =>
        {
            using EnsembleWriter writer = study.Writer(PointName(i), grid[i].Plan, OutputMode.Overwrite);
            return writer.Merge(parts[i], part).Vote;
        });
    }

    private static string PointName(int index) => Invariant($"point-{index:0000}");

    private static PlannedPoint[] Planned(SweepGrid grid) =>
        [.. grid.Points().Select(point => new PlannedPoint(point, point.Plan()))];

    private SweepResult Visit(
        Engine engine,
        Output? output,
        PlannedPoint[] grid,
        ProgressScope scope,
        Func<StudyFolder, int, ProgressScope, VoteSummary> summarise)
    {
        var settings = new Dictionary<string, string> { ["vary"] = string.Join(' ', Axes) };
        var identity = new StudyIdentity(Kind, Scenario, settings, output?.Shard);
        using var study = new StudyFolder(engine, output, JobFiles.Sweep, identity);
        VoteSummary[] votes =
        [
            .. scope.Split(grid.Select(point => point.Plan.Cost)).Select((part, i) =>
                summarise(study, i, part with { Stage = Invariant($"point {i + 1} of {grid.Length}") })),
        ];
        string[] keys = [.. Axes.Select(axis => axis.Key)];
        int[]? origins = new Curves(keys, [.. grid.Select(at => at.Point.Cells)]).Origins();
        SweepPoint Finished(PlannedPoint at, int i) => new(
            [.. at.Point.Cells.Select(Numbers.Real)],
            at.Plan.Scenario,
            votes[i],
            votes[0],
            origins is null ? null : votes[origins[i]]);
        var result = new SweepResult(Axes, [.. grid.Select(Finished)], isShard: output?.Shard is not null);
        if (study.Workspace is { } workspace && output?.Shard is null)
        {
            result.Write(workspace, Scenario, engine.Warn);
        }

        return result;
    }

    private sealed record PlannedPoint(DesignPoint Point, Plan Plan)
    {
        /// <summary>Says at which point an input was refused.</summary>
        public void Check(Action<Plan> check) => TomlText.At(Point.Place, () => check(Plan));
    }
}
