using System.Runtime.InteropServices;

namespace GpuOpinion.Cli;

/// <summary>Turns the signals that ask a job to stop into a cancellation, so that it saves its work first.</summary>
internal sealed class Interruption : IDisposable
{
    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;
    private int urgentSignals;

    /// <summary>The runtime leaves a signal alone that the process started by ignoring, as under nohup.</summary>
    public Interruption()
    {
        PosixSignal[] signals = [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, .. UserSignal];
        registrations = [.. signals.Select(signal => PosixSignalRegistration.Create(signal, Handle))];
    }

    public CancellationToken Token => source.Token;

    /// <summary>SIGUSR1, with which schedulers announce a time limit. .NET has no name for it.</summary>
    private static PosixSignal[] UserSignal =>
        OperatingSystem.IsWindows() ? [] : [(PosixSignal)(OperatingSystem.IsLinux() ? 10 : 30)];

    public void Dispose()
    {
        Array.ForEach(registrations, registration => registration.Dispose());
        source.Dispose();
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
