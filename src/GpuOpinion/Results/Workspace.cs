using System.Diagnostics;
using System.Text;
using GpuOpinion.Pictures;

namespace GpuOpinion.Results;

/// <summary>The files that one kind of job writes.</summary>
/// <param name="Marker">
/// The file whose presence says that the job is whole. It is written last and removed first.
/// </param>
/// <param name="Owns">Whether a file of this name is one of the job's, the marker included.</param>
internal sealed record FileSet(string Marker, Func<string, bool> Owns)
{
    /// <summary>A marker, other files by name, and the CSV, PNG and SVG files of some figures.</summary>
    public static FileSet Of(string marker, string[] files, params string[] figures)
    {
        bool IsFigure(string name) => figures.Contains(Path.GetFileNameWithoutExtension(name))
            && Path.GetExtension(name) is ".csv" or ".png" or ".svg";
        return new(marker, name => name == marker || files.Contains(name) || IsFigure(name));
    }
}

/// <summary>An output folder that this process alone is writing. Each file appears whole or not at all.</summary>
internal sealed class Workspace : IDisposable
{
    private const string LockName = ".lock";
    private const string Unfinished = ".tmp";

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan BriefPatience = TimeSpan.FromSeconds(0.05);

    private readonly FileStream lockFile;
    private readonly FileSet files;

    /// <summary>
    /// Takes the folder's lock, and applies the output's mode. The system releases the lock however the process ends.
    /// </summary>
    public Workspace(Output output, FileSet files)
    {
        RequireUsable(output);
        (Folder, this.files) = (output.Folder, files);
        lockFile = TakeLock(Folder);
        try
        {
            RequireUsable(output);
            if (output.Mode == OutputMode.Overwrite)
            {
                Delete(files.Marker);
                Array.ForEach(OwnFiles(), Delete);
            }

            bool IsDraft(string name) =>
                name.EndsWith(Unfinished, StringComparison.Ordinal) && files.Owns(name[..^Unfinished.Length]);
            Array.ForEach([.. Names().Where(IsDraft)], Delete);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public string Folder { get; }

    /// <summary>Refuses a folder that the mode does not allow, and changes nothing.</summary>
    public static void RequireUsable(Output output)
    {
        if (string.IsNullOrWhiteSpace(output.Folder) || File.Exists(output.Folder))
        {
            throw new InputException($"out: '{output.Folder}' is not a folder.");
        }

        if (output.Mode == OutputMode.New && Directory.Exists(output.Folder)
            && Directory.EnumerateFileSystemEntries(output.Folder).Any(path => Path.GetFileName(path) != LockName))
        {
            throw new InputException(
                $"out: {output.Folder} is not empty. Choose another folder, or give --resume or --overwrite.");
        }
    }

    /// <summary>
    /// Runs a write. .NET reports a file that outgrows a quota as a bad argument, which this turns into what it is.
    /// </summary>
    public static void Writing(string path, Action write)
    {
        try
        {
            write();
        }
        catch (ArgumentOutOfRangeException error)
        {
            throw new IOException($"{path} is larger than the system allows", error);
        }
    }

    public string PathOf(string name) => Path.Combine(Folder, name);

    public bool Has(string name) => File.Exists(PathOf(name));

    public string[] OwnFiles() => [.. Names().Where(files.Owns)];

    public void Delete(string name) => Insist(() => File.Delete(PathOf(name)), Patience);

    public void Write(string name, string text) => Write(name, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    public void Write(string name, Action<Stream> write) => Write(name, write, Patience);

    /// <summary>Rewrites a file whose old content will do, so a failure is of no account.</summary>
    public void Refresh(string name, string text)
    {
        try
        {
            Write(name, stream => stream.Write(Encoding.UTF8.GetBytes(text)), BriefPatience);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The next one is due within a second.
        }
    }

    /// <summary>
    /// Writes a figure's PNG and SVG, and returns the PNG. A failure is only a warning: the numbers are safe by now.
    /// </summary>
    public byte[]? Draw(Figure figure, Action<string> warn)
    {
        try
        {
            (byte[] png, byte[] svg) = Renderer.Draw(figure);
            Write(figure.Name + ".png", stream => stream.Write(png));
            Write(figure.Name + ".svg", stream => stream.Write(svg));
            return png;
        }
        catch (Exception error)
        {
            warn(
                $"The picture {figure.Name} could not be made: "
                    + $"{error.GetBaseException().Message.Split('\n')[0].TrimEnd('.')}. The results are not affected.");
            return null;
        }
    }

    public void Dispose() => lockFile.Dispose();

    private static FileStream TakeLock(string folder)
    {
        string path = Path.Combine(folder, LockName);
        try
        {
            Directory.CreateDirectory(folder);
            return new FileStream(
                path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, 0, FileOptions.DeleteOnClose);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            bool taken = error is IOException && File.Exists(path);
            throw new InputException(
                taken
                    ? $"out: another process is writing {folder}."
                    : $"out: {folder} cannot be written: {error.Message}",
                error);
        }
    }

    /// <summary>On Windows a file cannot be replaced or removed while a virus scanner or an indexer reads it.</summary>
    private static void Insist(Action change, TimeSpan patience)
    {
        long began = Stopwatch.GetTimestamp();
        bool MayPass(Exception error) => error is (IOException or UnauthorizedAccessException)
            and not (FileNotFoundException or DirectoryNotFoundException);
        for (int pause = 5; ; pause = Math.Min(2 * pause, 200))
        {
            try
            {
                change();
                return;
            }
            catch (Exception error) when (MayPass(error) && Stopwatch.GetElapsedTime(began) < patience)
            {
                Thread.Sleep(pause);
            }
        }
    }

    private void Write(string name, Action<Stream> write, TimeSpan patience)
    {
        string draft = PathOf(name + Unfinished);
        try
        {
            Writing(PathOf(name), () =>
            {
                using var stream = new FileStream(draft, FileMode.Create, FileAccess.ReadWrite);
                write(stream);
                stream.Flush(flushToDisk: true);
            });
            Insist(() => File.Move(draft, PathOf(name), overwrite: true), patience);
        }
        finally
        {
            Insist(() => File.Delete(draft), patience);
        }
    }

    private IEnumerable<string> Names() => Directory.EnumerateFiles(Folder).Select(path => Path.GetFileName(path));
}
