using System.Diagnostics;
using System.Text;

namespace GpuOpinion.Backends.Gpu;

/// <summary>Catches what a driver's compiler says on this thread, which ILGPU sends only to the trace.</summary>
internal sealed class CompilerLog : TraceListener
{
    private const int MostLines = 6;
    private const int LongestLine = 200;

    private readonly int thread = Environment.CurrentManagedThreadId;
    private readonly StringBuilder text = new();

    public CompilerLog() => Trace.Listeners.Add(this);

    /// <summary>Its first lines as one, errors before the rest.</summary>
    public string Summary()
    {
        const StringSplitOptions trimmed = StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries;
        IEnumerable<string> lines = text.ToString().Split(['\n', '\0'], trimmed)
            .Where(line => !line.EndsWith("Kernel loading failed:", StringComparison.Ordinal))
            .OrderByDescending(line => line.Contains("error", StringComparison.OrdinalIgnoreCase));
        return string.Join(" | ", lines.Take(MostLines).Select(line => line[..Math.Min(line.Length, LongestLine)]));
    }

    public override void Write(string? message)
    {
        if (Environment.CurrentManagedThreadId == thread)
        {
            text.Append(message);
        }
    }

    public override void WriteLine(string? message) => Write(message + "\n");

    protected override void Dispose(bool disposing)
    {
        Trace.Listeners.Remove(this);
        base.Dispose(disposing);
    }
}
