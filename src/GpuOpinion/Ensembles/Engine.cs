using GpuOpinion.Backends;
using GpuOpinion.Backends.Cpu;
using GpuOpinion.Backends.Gpu;
using GpuOpinion.Ensembles;
using GpuOpinion.Input;
using GpuOpinion.Planning;

namespace GpuOpinion;

/// <summary>Runs ensembles on one back end. Keep it for many jobs, since a GPU compiles its kernels once; give it one job at a time.</summary>
public sealed class Engine : IDisposable
{
    private readonly HashSet<string> warned = [];
    private IBackend backend;
    private bool disposed;

    /// <summary>Opens the back end that the options name, by default the best there is.</summary>
    /// <exception cref="InputException">An option is bad, or the named back end or device is not there.</exception>
    /// <exception cref="BackendException">The named back end's driver failed.</exception>
    public Engine(EngineOptions? options = null)
    {
        Options = options ?? new EngineOptions();
        backend = BackendChoice.Open(Options, Warn);
    }

    internal Engine(IBackend backend, EngineOptions? options = null)
    {
        Options = options ?? new EngineOptions { Backend = backend.Kind };
        this.backend = backend;
    }

    /// <summary>The back end in use; never <see cref="Backend.Auto"/>.</summary>
    public Backend Backend => backend.Kind;

    /// <summary>The hardware in use, in words.</summary>
    public string Device => backend.Device;

    internal EngineOptions Options { get; }

    internal IBackend Current => backend;

    /// <summary>The devices of every back end, with the reason for each one that cannot be used.</summary>
    public static IReadOnlyList<DeviceInfo> ListDevices() => ListDevices(new EngineOptions());

    /// <summary>Runs an ensemble in memory.</summary>
    /// <exception cref="InputException">The scenario is not valid, or does not fit in memory.</exception>
    /// <exception cref="BackendException">A named GPU back end failed.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public Ensemble Run(Scenario scenario, IProgress<RunProgress>? progress = null, CancellationToken cancellation = default) =>
        Ensemble.Run(this, Plan.For(scenario), new Watch(progress, cancellation));

    /// <summary>Releases the back end's devices.</summary>
    public void Dispose()
    {
        disposed = true;
        backend.Dispose();
    }

    internal static IReadOnlyList<DeviceInfo> ListDevices(EngineOptions options) =>
    [
        .. BackendChoice.Devices(Backend.Cuda, options),
        .. BackendChoice.Devices(Backend.OpenCL, options),
        new DeviceInfo(Backend.Cpu, null, new CpuBackend(Machine.Processors).Device, Machine.Memory, null),
        .. BackendChoice.Devices(Backend.Emulator, options),
    ];

    internal void Warn(string warning)
    {
        if (warned.Add(warning))
        {
            Options.Warn?.Invoke(warning);
        }
    }

    /// <summary>Gives the plan's warnings, and fails now if it would not fit or a GPU would fail its self-check.</summary>
    internal void Prepare(Plan plan)
    {
        foreach (string warning in plan.Warnings)
        {
            Warn(warning);
        }

        WithRunners(plan, () => plan.Scenario.Runs, _ => { });
    }

    /// <summary>Computes a range of runs and delivers their rows in order. After a fallback it carries on where the GPU stopped.</summary>
    internal void Simulate(Plan plan, int firstRun, int endRun, Action<double[]> deliver, ICheckpoints? checkpoints, Watch watch)
    {
        int next = firstRun;
        if (firstRun < endRun)
        {
            WithRunners(plan, () => Math.Max(1, endRun - next), runners =>
                new Scheduler(plan, next, endRun, checkpoints, watch.Part((double)(next - firstRun) / (endRun - firstRun), 1)).Run(runners, rows =>
                {
                    deliver(rows);
                    next += rows.Length / plan.Columns.Count;
                }));
        }
    }

    /// <summary>Does some work on the back end's runners. If a GPU that was chosen automatically fails, does it again on the CPU.</summary>
    internal void WithRunners(Plan plan, Func<int> runs, Action<IReadOnlyList<IRunner>> work)
    {
        ObjectDisposedException.ThrowIf(disposed, this);
        bool isGpu = Backend is not (Backend.Cpu or Backend.Reference), mayFallBack = Options.Backend == Backend.Auto;
        IReadOnlyList<IRunner>? runners = null;
        try
        {
            work(runners = backend.CreateRunners(plan, runs()));
            return;
        }
        catch (Exception error) when (isGpu && (Drivers.IsFailure(error) || (mayFallBack && runners is null && error is InputException)))
        {
            string failure = $"The {Text.Name(Backend)} back end failed on {Device}: {Drivers.Cause(error)}.";
            Warn(mayFallBack ? failure + " Using the cpu back end." : throw new BackendException(failure + " Use the cpu back end, and report the output of verify.", error));
        }
        finally
        {
            foreach (IRunner runner in runners ?? [])
            {
                runner.Dispose();
            }
        }

        backend.Dispose();
        backend = new CpuBackend(BackendChoice.Threads(Options));
        WithRunners(plan, runs, work);
    }
}
