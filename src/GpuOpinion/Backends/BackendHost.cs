using GpuOpinion.Backends.Cpu;
using GpuOpinion.Backends.Gpu;
using GpuOpinion.Input;
using GpuOpinion.Planning;

namespace GpuOpinion.Backends;

/// <summary>Keeps an engine's back end, and replaces a GPU that was chosen automatically and fails.</summary>
internal sealed class BackendHost(IBackend backend, EngineOptions options, Action<string> warn) : IDisposable
{
    public IBackend Current { get; private set; } = backend;

    private bool MayFallBack => options.Backend == Backend.Auto;

    /// <summary>Does some work on runners for a number of runs; after a fallback, again.</summary>
    public void WithRunners(Plan plan, Func<int> runs, Action<IReadOnlyList<IRunner>> work) =>
        With(() => Current.CreateRunners(plan, runs()), work);

    /// <summary>The same on workers.</summary>
    public void WithWorkers(Action<IReadOnlyList<IWorker>> work) => With(() => Current.CreateWorkers(), work);

    public void Dispose() => Current.Dispose();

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
            string failure =
                $"The {Text.Name(Current.Kind)} back end failed on {Current.Device}: {Drivers.Cause(error)}.";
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

        Current.Dispose();
        Current = new CpuBackend(BackendChoice.Threads(options));
        With(create, work);
    }

    /// <summary>A job that does not fit on the GPU counts too, where the CPU may take it.</summary>
    private bool IsGpuFailure(Exception error, bool started) =>
        Current.Kind is not (Backend.Cpu or Backend.Reference)
        && (Drivers.IsFailure(error) || (MayFallBack && !started && error is InputException));
}
