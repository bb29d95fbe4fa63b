using GpuOpinion.Statistics;
using GpuOpinion.Input;
using GpuOpinion.Models;
using GpuOpinion.Planning;
using GpuOpinion.Results;
using GpuOpinion.Studies;

namespace GpuOpinion;

/// <summary>One point of a sweep's grid.</summary>
public sealed class SweepPoint
{
    internal SweepPoint(IReadOnlyList<double> values, Scenario scenario, VoteSummary vote, VoteSummary first)
    {
        (Values, Scenario, Vote) = (values, scenario, vote);
        (ChanceDifference, ChanceDifferenceInterval) = PairedChance.Between(first, vote);
    }

    /// <summary>Its value on each axis.</summary>
    public IReadOnlyList<double> Values { get; }

    /// <summary>What was run there.</summary>
    public Scenario Scenario { get; }

    /// <summary>The statistics of its vote.</summary>
    public VoteSummary Vote { get; }

    /// <summary>The chance that yes wins here, less that at the first point, over the runs that both have.</summary>
    public double ChanceDifference { get; }

    /// <summary>Its 95% interval, which pairs the runs and so leaves out the noise that they share.</summary>
    public Interval ChanceDifferenceInterval { get; }
}

/// <summary>
/// An ensemble at each point of a grid. All points share the scenario's seed, so their differences carry little noise.
/// </summary>
/// <param name="Scenario">The settings that do not vary.</param>
/// <param name="Axes">What varies. The last axis changes fastest, and the grid may have up to 10⁴ points.</param>
public sealed record Sweep(Scenario Scenario, IReadOnlyList<SweepAxis> Axes)
{
    internal const int MostPoints = 10_000;

    private const string Kind = "sweep";

    /// <summary>Joins all shards of a sweep into the folder that one job would have written.</summary>
    /// <exception cref="InputException">A shard is missing, doubled, unfinished or of another sweep.</exception>
    public static IReadOnlyList<SweepPoint> Merge(
        Engine engine, IReadOnlyList<string> shards, Output output, IProgress<RunProgress>? progress =
            null, CancellationToken cancellation = default) =>
        Read(shards).Join(engine, shards, output, new ProgressScope(progress, cancellation));

    /// <summary>
    /// Validates every point, then runs them. With an output it writes the table and its plot, and can be resumed.
    /// A shard computes its share of every point's runs, and leaves the table to <see cref="Merge"/>.
    /// </summary>
    /// <exception cref="InputException">A point is not valid or does not fit, or the folder cannot be used.</exception>
    public IReadOnlyList<SweepPoint> Run(
        Engine engine, Output? output =
            null, IProgress<RunProgress>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(engine);
        (double[] Values, Plan Plan)[] grid = Grid(plan => Shard.Range(output?.Shard, plan.Scenario.Runs));
        if (output is not null)
        {
            Workspace.RequireUsable(output);
        }

        foreach (string warning in Axes.Select(axis => axis.Warning).OfType<string>())
        {
            engine.Warn(warning);
        }

        Array.ForEach(grid, point => AtPoint(point.Values, () => engine.Prepare(point.Plan)));
        return Visit(
            engine,
            output,
            grid,
            new ProgressScope(progress, cancellation),
            (study, i, part) => study.Summarise(PointName(i), grid[i].Plan, part));
    }

    /// <summary>The sweep of which these folders are shards.</summary>
    internal static Sweep Read(IReadOnlyList<string> shards)
    {
        StudyIdentity[] identities =
            [.. shards.Select(folder => StudyIdentity.Read(Path.Combine(folder, StudyFolder.IdentityName)))];
        StudyIdentity? first = identities.FirstOrDefault();
        if (first?.Kind != Kind)
        {
            throw new InputException("merge: it needs the shards of an ensemble or of a sweep.");
        }

        foreach ((string folder, StudyIdentity other) in shards.Zip(identities))
        {
            ShardSet.RequireMatch(shards[0], folder, [.. first.Differences(other)]);
        }

        return new Sweep(
            first.Scenario, [.. first.Settings.GetValueOrDefault("vary", "").Split(' ').Select(SweepAxis.Parse)]);
    }

    internal IReadOnlyList<SweepPoint> Join(
        Engine engine, IReadOnlyList<string> shards, Output output, ProgressScope scope)
    {
        ShardSet.RequireSeparate(output);
        (double[] Values, Plan Plan)[] grid = Grid(_ => { });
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

    private SweepPoint[] Visit(
        Engine engine, Output? output, (
            double[] Values,
            Plan Plan)[] grid, ProgressScope scope, Func<StudyFolder, int, ProgressScope, VoteSummary> summarise)
    {
        var identity = new StudyIdentity(
            Kind, Scenario, new Dictionary<string, string> { ["vary"] = string.Join(' ', Axes) }, output?.Shard);
        using var study = new StudyFolder(engine, output, SweepReport.Files, identity);
        VoteSummary[] votes =
        [
            .. scope.Split(grid.Select(point => point.Plan.Cost)).Select((part, i) =>
                summarise(study, i, part with { Stage = Invariant($"point {i + 1} of {grid.Length}") })),
        ];
        SweepPoint[] points =
            [.. grid.Zip(votes, (point, vote) => new SweepPoint(point.Values, point.Plan.Scenario, vote, votes[0]))];
        if (study.Workspace is { } workspace && output?.Shard is null)
        {
            new SweepReport(Axes, points).Write(workspace, engine.Warn);
        }

        return points;
    }

    /// <summary>Every point with its plan, each also put to a further check.</summary>
    private (double[] Values, Plan Plan)[] Grid(Action<Plan> check)
    {
        double size = Axes.Aggregate(1.0, (product, axis) => product * axis.Values.Count);
        if (Axes.Count == 0 || size is < 1 or > MostPoints)
        {
            throw new InputException(
                Invariant($"vary: a sweep takes one or more axes and 1 to {MostPoints} points, ")
                    + Invariant($"not {(Axes.Count == 0 ? 0 : size)}."));
        }

        if (
            Axes.CountBy(axis => axis.Target(Scenario).Name)
                .FirstOrDefault(target => target.Value > 1).Key is { } twice)
        {
            throw new InputException($"vary: {twice} is varied twice.");
        }

        IEnumerable<double[]> combinations = Axes.Aggregate<SweepAxis, IEnumerable<double[]>>(
            [[]], (heads, axis) => heads.SelectMany(head => axis.Values.Select(value => (double[])[.. head, value])));
        AxisTarget[] targets = [.. Axes.Select(axis => axis.Target(Scenario))];
        var grid = new List<(double[], Plan)>();
        foreach (double[] values in combinations)
        {
            AtPoint(values, () =>
            {
                Plan plan = Planner.Checked(
                    targets.Zip(values)
                        .Aggregate(Scenario, (scenario, pair) => pair.First.Apply(scenario, pair.Second)));
                plan.KeepsWins = true;
                check(plan);
                grid.Add((values, plan));
            });
        }

        return [.. grid];
    }

    /// <summary>Says at which point an input was refused.</summary>
    private void AtPoint(double[] values, Action action)
    {
        try
        {
            action();
        }
        catch (InputException error)
        {
            throw new InputException(
                $"at {string.Join(", ", Axes.Zip(values, (axis, value) => $"{axis.Key} = {Numbers.Show(value)}"))}: "
                    + $"{error.Message}", error);
        }
    }
}
