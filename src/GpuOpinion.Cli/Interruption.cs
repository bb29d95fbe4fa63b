using System.Diagnostics;
using System.Runtime.InteropServices;
using GpuOpinion.Input;

namespace GpuOpinion.Cli;

/// <summary>Turns a signal to stop, or the end of the job's parent, into a cancellation, so that it saves.</summary>
internal sealed class Interruption : IDisposable
{
    /// <summary>The number of a process without which the job is of no use. The Python package names itself.</summary>
    private const string ParentVariable = "GPUOPINION_PARENT";

    private static readonly TimeSpan WatchPeriod = TimeSpan.FromSeconds(0.25);

    private readonly Timer? watch;
    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;
    private int urgentSignals;

    /// <summary>The runtime leaves a signal alone that the process started by ignoring, as under nohup.</summary>
    public Interruption()
    {
        PosixSignal[] signals = [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, .. UserSignal];
        registrations = [.. signals.Select(signal => PosixSignalRegistration.Create(signal, Handle))];
        if (Numbers.TryWhole(Environment.GetEnvironmentVariable(ParentVariable) ?? "", out int parent))
        {
            watch = new Timer(_ => StopWithout(parent), null, WatchPeriod, WatchPeriod);
        }
    }

    public CancellationToken Token => source.Token;

    /// <summary>SIGUSR1, with which schedulers announce a time limit. .NET has no name for it.</summary>
    private static PosixSignal[] UserSignal =>
        OperatingSystem.IsWindows() ? [] : [(PosixSignal)(OperatingSystem.IsLinux() ? 10 : 30)];

    public void Dispose()
    {
        Array.ForEach(registrations, registration => registration.Dispose());
        watch?.DisposeAsync().AsTask().Wait();
        source.Dispose();
    }

    /// <summary>On Linux a process that has ended stays listed, as a zombie, until someone asks after it.</summary>
    private static bool IsAlive(int process)
    {
        try
        {
            if (OperatingSystem.IsLinux())
            {
                return File.ReadAllText(Invariant($"/proc/{process}/stat")).Split(") ")[^1] is not ['Z', ..];
            }

            using var found = Process.GetProcessById(process);
            return !found.HasExited;
        }
        catch (Exception error) when (error is IOException or ArgumentException)
        {
            return false;
        }
    }

    private void StopWithout(int parent)
    {
        if (!IsAlive(parent))
        {
            source.Cancel();
        }
    }

    /// <summary>
    /// A second SIGINT or SIGTERM ends the process at once, which loses no more than a crash would. The others never
    /// do: a closing terminal sends SIGHUP twice.
    /// </summary>
    private void Handle(PosixSignalContext context)
    {
        bool urgent = context.Signal is PosixSignal.SIGINT or PosixSignal.SIGTERM;
        context.Cancel = !urgent || Interlocked.Increment(ref urgentSignals) == 1;
        source.Cancel();
    }
}
