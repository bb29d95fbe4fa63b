using GpuOpinion.Backends;
using GpuOpinion.Ensembles;
using GpuOpinion.Models;
using GpuOpinion.Planning;
using GpuOpinion.Statistics;

namespace GpuOpinion;

/// <summary>
/// Runs ensembles on one back end. Keep it for many jobs, since a GPU compiles its kernels once; give it one job at a
/// time.
/// </summary>
public sealed class Engine : IDisposable
{
    private readonly HashSet<string> warned = [];
    private readonly BackendHost host;
    private bool disposed;

    /// <summary>Opens the back end that the options name. By default, each job gets the quickest.</summary>
    /// <exception cref="InputException">An option is bad, or the named back end or device is not there.</exception>
    /// <exception cref="BackendException">The named back end's driver failed.</exception>
    public Engine(EngineOptions? options = null)
    {
        Options = options ?? new EngineOptions();
        host = new BackendHost(BackendChoice.Open(Options, Warn), Options, Warn);
    }

    internal Engine(IBackend backend, EngineOptions? options = null)
    {
        Options = options ?? new EngineOptions { Backend = backend.Kind };
        host = new BackendHost(backend, Options, Warn);
    }

    /// <summary>
    /// The back end in use; never <see cref="Backend.Auto"/> or <see cref="Backend.Gpu"/>. An automatic choice gives
    /// that of the last job, and before the first job the best there is.
    /// </summary>
    public Backend Backend => host.Reported.Kind;

    /// <summary>Its hardware, in words.</summary>
    public string Device => host.Reported.Device;

    internal EngineOptions Options { get; }

    internal IBackend Current => host.Current;

    /// <summary>The devices of every back end, with the reason for each one that cannot be used.</summary>
    public static IReadOnlyList<DeviceInfo> ListDevices() => BackendChoice.AllDevices(new EngineOptions());

    /// <summary>Runs an ensemble in memory.</summary>
    /// <exception cref="InputException">The scenario is not valid, or does not fit in memory.</exception>
    /// <exception cref="BackendException">A named GPU back end failed.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public Ensemble Run(
        Scenario scenario, IProgress<RunProgress>? progress = null, CancellationToken cancellation = default) =>
        Ensemble.Run(this, Planner.Checked(scenario), new ProgressScope(progress, cancellation));

    /// <summary>Releases the back end's devices.</summary>
    public void Dispose()
    {
        disposed = true;
        host.Dispose();
    }

    internal void Warn(string warning)
    {
        if (warned.Add(warning))
        {
            Options.Warn?.Invoke(warning);
        }
    }

    internal void Warn(IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
        {
            Warn(warning);
        }
    }

    /// <summary>
    /// Gives the plan's warnings, and fails now if it would not fit or a GPU would fail its self-check.
    /// </summary>
    internal void Prepare(Plan plan)
    {
        Warn(plan.Warnings);
        RequireRoom(plan);
    }

    /// <summary>The same without the warnings.</summary>
    internal void RequireRoom(Plan plan)
    {
        ObjectDisposedException.ThrowIf(disposed, this);
        host.Require(plan);
    }

    /// <summary>
    /// Settles an automatic choice for some runs of a plan. Their stretch of the progress tells how much else is left.
    /// </summary>
    internal void Choose(Plan plan, int runs, ProgressScope scope) =>
        Choose(plan, runs, plan.Cost * runs / plan.Scenario.Runs * scope.TimesLeft);

    /// <summary>The same where the work that is left is known, as <see cref="Plan.Cost"/>.</summary>
    internal void Choose(Plan plan, int runs, double cost) => host.Choose(plan, Math.Max(1, runs), cost);

    /// <summary>Settles it on the best GPU, and returns the reasons for passing over any.</summary>
    internal IReadOnlyList<string> ChooseBest()
    {
        host.ChooseBest();
        return host.Problems;
    }

    /// <summary>
    /// Computes a range of runs and delivers their rows in order. After a fallback it carries on where the GPU stopped.
    /// </summary>
    internal void Simulate(
        Plan plan, int firstRun, int endRun, Action<double[]> deliver, ICheckpoints? checkpoints,
        ProgressScope scope,
        NodeSums? nodes = null)
    {
        int next = firstRun;
        void Deliver(double[] rows)
        {
            deliver(rows);
            next += rows.Length / plan.Columns.Count;
        }

        void Schedule(IReadOnlyList<IRunner> runners)
        {
            ProgressScope rest = scope.Part((double)(next - firstRun) / (endRun - firstRun), 1);
            new Scheduler(plan, next, endRun, checkpoints, rest) { Nodes = nodes }.Run(runners, Deliver);
        }

        if (firstRun < endRun)
        {
            WithRunners(plan, () => Math.Max(1, endRun - next), Schedule);
        }
    }

    /// <summary>
    /// Does some work on the back end's runners, and does it again if the back end has to be replaced.
    /// </summary>
    internal void WithRunners(Plan plan, Func<int> runs, Action<IReadOnlyList<IRunner>> work)
    {
        ObjectDisposedException.ThrowIf(disposed, this);
        host.WithRunners(plan, runs, work);
    }

    /// <summary>The same on its workers.</summary>
    internal void WithWorkers(Action<IReadOnlyList<IWorker>> work)
    {
        ObjectDisposedException.ThrowIf(disposed, this);
        host.WithWorkers(work);
    }
}
