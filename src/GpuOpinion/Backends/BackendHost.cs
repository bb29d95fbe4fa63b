using GpuOpinion.Backends.Cpu;
using GpuOpinion.Backends.Gpu;
using GpuOpinion.Input;
using GpuOpinion.Planning;

namespace GpuOpinion.Backends;

/// <summary>Keeps an engine's back end, and replaces a GPU that was chosen automatically and fails.</summary>
internal sealed class BackendHost : IDisposable
{
    private readonly EngineOptions options;
    private readonly Action<string> warn;
    private readonly List<string> problems = [];

    /// <summary>The numbers of agents that fit only on the GPU.</summary>
    private readonly HashSet<int> beyondCpu = [];

    /// <summary>Null if the back end is fixed.</summary>
    private readonly AutoChoice? auto;

    private string? announced;

    /// <param name="backend">Null to choose for each job.</param>
    /// <param name="options">The engine's.</param>
    /// <param name="warn">Hears of a GPU that fails.</param>
    public BackendHost(IBackend? backend, EngineOptions options, Action<string> warn)
    {
        (this.options, this.warn) = (options, warn);
        int threads = BackendChoice.Threads(options);
        Current = backend ?? new CpuBackend(threads);
        if (backend is null)
        {
            IBackend? OpenGpu() => BackendChoice.FirstGpu(options, problems, warn);
            auto = new(Current, threads, BackendChoice.HasDriver() ? OpenGpu : null, warn, TimeProvider.System);
        }
    }

    public IBackend Current { get; private set; }

    /// <summary>What did the last job; before the first, the best there is.</summary>
    public IBackend Reported => announced is null && auto is not null ? auto.Best() : Current;

    /// <summary>Why an automatic choice passed over each GPU that it has looked at.</summary>
    public IReadOnlyList<string> Problems => problems;

    private bool MayFallBack => options.Backend == Backend.Auto;

    public static string Failure(IBackend backend, Exception error) =>
        $"The {Text.Name(backend.Kind)} back end failed on {backend.Device}: {Drivers.Cause(error)}.";

    /// <summary>Settles the back end for the next ensemble, as <see cref="AutoChoice.For"/> does.</summary>
    public void Choose(Plan plan, int runs, double cost)
    {
        if (beyondCpu.Contains(plan.SimulatedAgents))
        {
            ChooseBest();
            return;
        }

        (IBackend backend, string? reason) = auto?.For(plan, runs, cost) ?? (Current, null);
        Use(backend, reason);
    }

    /// <summary>Settles on the best GPU, whatever the job.</summary>
    public void ChooseBest() => Use(auto?.Best() ?? Current, null);

    /// <summary>Fails now if a plan would not fit, or a named GPU would fail its self-check.</summary>
    public void Require(Plan plan)
    {
        Current = auto?.Cpu ?? Current;
        try
        {
            WithRunners(plan, () => plan.Scenario.Runs, _ => { });
        }
        catch (InputException) when (auto is not null)
        {
            // A GPU may have more memory than its host has granted.
            Current = auto.Best();
            WithRunners(plan, () => plan.Scenario.Runs, _ => { });
            beyondCpu.Add(plan.SimulatedAgents);
        }
    }

    /// <summary>Does some work on runners for a number of runs; after a fallback, again.</summary>
    public void WithRunners(Plan plan, Func<int> runs, Action<IReadOnlyList<IRunner>> work) =>
        With(() => Current.CreateRunners(plan, runs()), work);

    /// <summary>The same on workers.</summary>
    public void WithWorkers(Action<IReadOnlyList<IWorker>> work) => With(() => Current.CreateWorkers(), work);

    public void Dispose() => (auto as IDisposable ?? Current).Dispose();

    private void Use(IBackend backend, string? reason)
    {
        Current = backend;
        string choice = $"{Text.Name(backend.Kind)} ({backend.Device})";
        if (choice != announced && options.Backend is Backend.Auto or Backend.Gpu)
        {
            options.Chosen?.Invoke(reason is null ? choice : $"{choice}; {reason}");
        }

        announced = choice;
    }

    private void With<T>(Func<IReadOnlyList<T>> create, Action<IReadOnlyList<T>> work)
        where T : IDisposable
    {
        IReadOnlyList<T>? helpers = null;
        try
        {
            helpers = create();
            work(helpers);
            return;
        }
        catch (Exception error) when (IsGpuFailure(error, started: helpers is not null))
        {
            string failure = Failure(Current, error);
            if (!MayFallBack)
            {
                throw new BackendException(failure + " Use the cpu back end, and report the output of verify.", error);
            }

            warn(failure + " Using the cpu back end.");
        }
        finally
        {
            foreach (T helper in helpers ?? [])
            {
                helper.Dispose();
            }
        }

        Dispose();
        Current = auto?.Cpu ?? new CpuBackend(BackendChoice.Threads(options));
        With(create, work);
    }

    /// <summary>A job that does not fit on the GPU counts too, where the CPU may take it.</summary>
    private bool IsGpuFailure(Exception error, bool started) =>
        Current.Kind is not (Backend.Cpu or Backend.Reference)
        && (Drivers.IsFailure(error) || (MayFallBack && !started && error is InputException));
}
