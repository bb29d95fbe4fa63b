using System.Text;

namespace GpuOpinion.Tests;

/// <summary>A test class with a folder of its own.</summary>
public abstract class Scratch : IDisposable
{
    protected string Root { get; } = Directory.CreateTempSubdirectory("gpuopinion-").FullName;

    public void Dispose()
    {
        Directory.Delete(Root, recursive: true);
        GC.SuppressFinalize(this);
    }

    protected string At(string name) => Path.Combine(Root, name);

    protected Output Out(string name, OutputMode mode = OutputMode.New, Shard shard = null) =>
        new(At(name)) { Mode = mode, Shard = shard };

    protected string Read(string name) => File.ReadAllText(At(name));

    protected string Write(string name, string text, Encoding encoding = null)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(At(name)));
        File.WriteAllText(At(name), text, encoding ?? new UTF8Encoding(false));
        return At(name);
    }

    protected string[] Names(string folder) =>
        [.. Directory.GetFileSystemEntries(At(folder)).Select(Path.GetFileName).Order(StringComparer.Ordinal)];
}

/// <summary>Cancels a job at the first report that meets a condition.</summary>
internal sealed class Interruption(Func<RunProgress, bool> when) : IProgress<RunProgress>, IDisposable
{
    private readonly CancellationTokenSource source = new();

    public CancellationToken Token => source.Token;

    public void Report(RunProgress value)
    {
        if (when(value))
        {
            source.Cancel();
        }
    }

    public void Dispose() => source.Dispose();
}
