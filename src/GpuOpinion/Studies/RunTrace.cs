using GpuOpinion.Backends;
using GpuOpinion.Input;
using GpuOpinion.Models;
using GpuOpinion.Planning;
using GpuOpinion.Results;
using GpuOpinion.Studies;

namespace GpuOpinion;

/// <summary>One run of an ensemble in full, exactly as it ran there.</summary>
public sealed class RunTrace
{
    private const int MostPaths = 2000;

    /// <summary>The most steps whose opinions are kept; longer runs are sampled evenly.</summary>
    private const int MostFrames = 1000;

    private const int CourseInstants = 201;

    /// <summary>The most steps after the start whose density is kept.</summary>
    private const int MostSnapshots = 100;

    private readonly double[] outcomes;
    private readonly double[][] paths;

    private RunTrace(Plan plan, int run, int pathCount, IRunner runner, ProgressScope scope)
    {
        (Plan, Run) = (plan, run);
        var observer = new TraceObserver(plan, pathCount);
        int stride = 1 + ((plan.Steps - 1) / MostFrames);
        int[] steps =
            [.. Enumerable.Range(0, 1 + ((plan.Steps - 1) / stride)).Select(frame => frame * stride), plan.Steps];
        Traced = observer.Paths;
        Subsample = observer.Subsample;
        Agents = [.. Traced.Select(path => path.Agent).OfType<int>()];
        Times = [.. steps.Select(plan.TimeOf)];
        paths = [.. Traced.Select(_ => new double[steps.Length])];
        int snapshotStride = 1 + ((steps.Length - 2) / MostSnapshots);
        runner.Begin(run, 1);
        runner.Advance(0, 0);
        for (int step = 0, frame = 0; step <= plan.Steps; step++)
        {
            scope.Token.ThrowIfCancellationRequested();
            if (step == steps[frame])
            {
                foreach ((int i, double opinion) in observer.ReadPaths(runner).Index())
                {
                    paths[i][frame] = opinion;
                }

                if (plan.Scenario.Confidence is not null && frame % snapshotStride == 0)
                {
                    var density = Agents.Count > 0 ? observer.CountAgents(runner) : observer.ReadDensity(runner);
                    History.Add((Times[frame], density));
                }

                frame++;
                scope.Report((double)step / plan.Steps);
            }

            runner.Advance(step, step + 1);
        }

        outcomes = new double[plan.Columns.Count];
        runner.ReadOutcomes(outcomes);
        Density = observer.ReadDensity(runner);
        Grid = observer.Grid;
        Positions = [.. Grid.Positions];
        AgentDensity = observer.CountAgents(runner);
    }

    /// <summary>The run's number in its ensemble.</summary>
    public int Run { get; }

    /// <summary>Its vote V.</summary>
    public double Vote => outcomes[0];

    /// <summary>Its weight in a forecast; otherwise 1.</summary>
    public double Weight => Plan.Columns.WeightOf(outcomes);

    /// <summary>The gap that each poll published.</summary>
    public IReadOnlyList<double> Polls => outcomes[Plan.Columns.Polls];

    /// <summary>The gap that each poll would have published without sampling, offset or error.</summary>
    public IReadOnlyList<double> TruePolls => outcomes[Plan.Columns.TruePolls];

    /// <summary>
    /// The times at which <see cref="Paths"/> are given: every step, or up to 1001 evenly spaced ones.
    /// </summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>The numbers of the agents that were followed, evenly spaced; empty in the fluctuating model.</summary>
    public IReadOnlyList<int> Agents { get; }

    /// <summary>
    /// For each of <see cref="Agents"/>, its opinion at each time. In the fluctuating model, the density's quantiles
    /// 5%, 10%, …, 95%; with up to eight groups each one's quartiles, and with more their medians.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<double>> Paths => paths;

    /// <summary>The opinions at which the final densities are given.</summary>
    public IReadOnlyList<double> Positions { get; }

    /// <summary>
    /// The final density f. The particle model gets one beside it, unless it has groups, a confidence bound or another
    /// damping, or that would need too many sub-steps.
    /// </summary>
    public IReadOnlyList<double> Density { get; }

    /// <summary>
    /// The final histogram of all agents, as a density on the same cells; empty in the fluctuating model.
    /// </summary>
    public IReadOnlyList<double> AgentDensity { get; }

    /// <summary>What each of the paths follows.</summary>
    internal IReadOnlyList<TracedPath> Traced { get; }

    /// <summary>The density over time, with a confidence bound.</summary>
    internal List<(double Time, double[] Density)> History { get; } = [];

    internal Plan Plan { get; }

    /// <summary>What the paths are, in words.</summary>
    internal string Subsample { get; }

    /// <summary>What was traced, without the settings that only watch.</summary>
    internal Scenario Scenario { get; private init; } = new();

    /// <summary>The true gap at the plan's recorded steps.</summary>
    internal double[] Course => outcomes[Plan.Columns.Course];

    /// <summary>Where the final densities lie.</summary>
    internal Grid Grid { get; }

    internal double? DensityVote => Plan.Columns.DensityVote is { } column ? outcomes[column] : null;

    /// <summary>
    /// Runs one realization and follows it. With an output it writes the paths, the polls and the densities, and their
    /// picture.
    /// </summary>
    /// <param name="engine">What computes it.</param>
    /// <param name="scenario">The ensemble.</param>
    /// <param name="run">Which of its runs, from 0.</param>
    /// <param name="paths">The most agents to follow, 1 to 2000.</param>
    /// <param name="output">Where to write, if anywhere.</param>
    /// <param name="progress">Told how far it has come.</param>
    /// <param name="cancellation">Stops it.</param>
    /// <exception cref="InputException">A setting is not valid, or the folder cannot be used.</exception>
    public static RunTrace Of(
        Engine engine,
        Scenario scenario,
        int run,
        int paths = 100,
        Output? output = null,
        IProgress<RunProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(engine);
        Plan plan = Planner.Checked(scenario);
        if (run < 0 || run >= scenario.Runs || paths is < 1 or > MostPaths)
        {
            throw new InputException(paths is < 1 or > MostPaths
                ? Invariant($"paths: '{paths}' is not allowed; it takes a whole number from 1 to {MostPaths}.")
                : Invariant($"run: '{run}' is not allowed; it takes a whole number from 0 to {scenario.Runs - 1}, ")
                    + "below runs.");
        }

        StudyFolder.RequireWhole(output, "trace");
        Scenario watched = scenario with
        {
            Runs = 1,
            Record = scenario.Record ?? Math.Min(plan.Scenario.TimeNodes, CourseInstants),
            KeepsTruePolls = true,
        };
        plan = Planner.Checked(watched);
        try
        {
            plan = plan.Society.IsPlain ? Planner.Checked(watched with { Density = true }) : plan;
        }
        catch (InputException error)
        {
            engine.Warn($"The trace has no density ({Text.Printable(error.Message)})");
        }

        engine.Prepare(plan);
        Scenario traced = plan.Scenario with { Runs = run + 1, Record = scenario.Record, KeepsTruePolls = false };
        var scope = new ProgressScope(progress, cancellation, "trace");
        engine.Choose(plan, 1, scope);
        RunTrace? trace = null;
        RunTrace On(IRunner runner) => new(plan, run, paths, runner, scope) { Scenario = traced };
        engine.WithRunners(plan, () => 1, runners => trace = On(runners[0]));
        if (output is not null)
        {
            using var workspace = new Workspace(output, JobFiles.Trace);
            new TraceReport(trace!).Write(workspace, engine.Warn);
        }

        return trace!;
    }
}
