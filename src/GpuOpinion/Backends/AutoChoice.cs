using GpuOpinion.Backends.Gpu;
using GpuOpinion.Planning;

namespace GpuOpinion.Backends;

/// <summary>Chooses between the CPU and a GPU for each job. No driver is started until a job is long enough.</summary>
/// <param name="cpu">The back end to beat.</param>
/// <param name="threads">Its threads.</param>
/// <param name="open">Opens the best GPU, if there is one; null if there is no driver to ask.</param>
/// <param name="warn">Hears of a GPU that fails.</param>
/// <param name="clock">Times both.</param>
internal sealed class AutoChoice(
    IBackend cpu, int threads, Func<IBackend?>? open, Action<string> warn, TimeProvider clock) : IDisposable
{
    private const string NoGpu = "no usable GPU";
    private const string TooShort = "the job is too short to look for a GPU";

    /// <summary>The agent-steps a second that a core manages in nearly every job.</summary>
    private const double LeastPace = 5e8;

    /// <summary>
    /// What a GPU must make up for. Our own start takes under half a second once its kernels are kept; the rest allows
    /// for a driver, which starts twice.
    /// </summary>
    private const double StartSeconds = 1.5;

    /// <summary>The same where every job must compile its kernels.</summary>
    private const double CompilingSeconds = 5;

    private readonly Paces paces = new(clock);
    private Func<IBackend?>? unopened = open;
    private IBackend? gpu;

    public IBackend Cpu => cpu;

    /// <summary>Whether kernels are compiled only once. An OpenCL driver may compile its part for every job.</summary>
    public Func<bool> StartsQuickly { get; init; } =
        () => DriverLibraries.IsInstalled(Backend.Cuda) && KernelCache.OfUser.Keeps;

    /// <summary>The GPU, which this opens if need be; else the CPU.</summary>
    public IBackend Best()
    {
        gpu ??= unopened?.Invoke();
        unopened = null;
        return gpu ?? cpu;
    }

    /// <summary>The quicker back end, and the reason if that is the CPU.</summary>
    /// <param name="plan">What is to be run next.</param>
    /// <param name="runs">How many of its runs can go at once.</param>
    /// <param name="cost">The work that is left in the whole job, as <see cref="Plan.Cost"/>.</param>
    public (IBackend Backend, string? Reason) For(Plan plan, int runs, double cost)
    {
        if (gpu is null && unopened is null)
        {
            return (cpu, NoGpu);
        }

        bool isCompiled = gpu is not null && paces.Knows(gpu, plan, runs);
        double slowest = cost / (threads * LeastPace);
        double start = slowest < StartSeconds || StartsQuickly() ? StartSeconds : CompilingSeconds;
        bool isShort = slowest < start || cost / paces.OfCpu(cpu, plan) < start;
        if (isShort && !isCompiled)
        {
            return (cpu, TooShort);
        }

        IBackend best = Best();
        if (best == cpu)
        {
            return (cpu, NoGpu);
        }

        try
        {
            double gain = paces.OfGpu(best, plan, runs) / paces.OfCpu(cpu, plan);
            return gain > 1 ? (best, null) : (cpu, Invariant($"{best.Device} measured {gain:G2} times as fast"));
        }
        catch (Exception error) when (Drivers.IsFailure(error) || error is InputException)
        {
            warn(BackendHost.Failure(best, error) + " Using the cpu back end.");
            Dispose();
            return (cpu, NoGpu);
        }
    }

    /// <summary>Gives up the GPU. Later jobs get the CPU.</summary>
    public void Dispose()
    {
        gpu?.Dispose();
        gpu = null;
    }
}
