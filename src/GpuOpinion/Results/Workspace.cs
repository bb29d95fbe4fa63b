using System.Diagnostics;
using System.Text;
using GpuOpinion.Input;
using GpuOpinion.Pictures;

namespace GpuOpinion.Results;

/// <summary>An output folder that this process alone is writing. Each file appears whole or not at all.</summary>
internal sealed class Workspace : IDisposable
{
    private const string LockName = ".lock";
    private const string Unfinished = ".tmp";

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan BriefPatience = TimeSpan.FromSeconds(0.05);

    private readonly FileStream lockFile;
    private readonly FileSet files;
    private readonly bool drawsLater;

    /// <summary>
    /// Takes the folder's lock, and applies the output's mode. The system releases the lock however the process ends.
    /// </summary>
    public Workspace(Output output, FileSet files)
    {
        RequireUsable(output);
        (Folder, this.files, drawsLater) = (output.Folder, files, output.DrawsLater);
        lockFile = TakeLock(Folder);
        try
        {
            RequireUsable(output);
            FileSet[] earlier = output.Mode == OutputMode.New ? [] : JobFiles.In(Folder);
            if (output.Mode == OutputMode.Overwrite)
            {
                Clear([.. earlier, files]);
            }
            else if (earlier.Length > 0 && !earlier.Any(job => job.Kind == files.Kind))
            {
                throw new InputException($"resume: the job in {Folder} differs from this one in the command "
                    + $"({earlier[0].Kind} against {files.Kind}). Choose another folder, or give --overwrite.");
            }

            DeleteDrafts(files);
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
            const string remedy = "Choose another folder, or give --resume or --overwrite.";
            throw new InputException($"out: {output.Folder} is not empty. {remedy}");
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

    /// <summary>Draws the figures that a job has left for later, and returns the names of those that it drew.</summary>
    /// <exception cref="InputException">It is no job's folder, or a figure is damaged.</exception>
    public static string[] DrawWaiting(string folder, Action<string> warn)
    {
        FileSet job = (Directory.Exists(folder) ? JobFiles.In(folder).FirstOrDefault() : null)
            ?? throw new InputException($"{folder}: this is not the folder of a job.");
        using var workspace = new Workspace(new Output(folder) { Mode = OutputMode.Resume }, job);
        IEnumerable<string> waiting = workspace.OwnFiles().Where(name => Path.GetExtension(name) == FigureFile.Ending);
        IEnumerable<Figure> figures = waiting.Order().Select(name => FigureFile.Read(workspace.PathOf(name)));
        return [.. figures.Where(figure => workspace.Draw(figure, warn) is not null).Select(figure => figure.Name)];
    }

    public string PathOf(string name) => Path.Combine(Folder, name);

    public bool Has(string name) => File.Exists(PathOf(name));

    public string[] OwnFiles() => [.. Names().Where(files.Owns)];

    public void Delete(string name) => Insist(() => File.Delete(PathOf(name)), Patience);

    /// <summary>Keeps a copy of a scenario's network, if that came from a file. Its name says what it holds.</summary>
    public void Keep(Scenario scenario)
    {
        if (scenario.Ties is { } ties && !Has(ties.Name))
        {
            Write(ties.Name, ties.Write);
        }
    }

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
            if (drawsLater)
            {
                Write(figure.Name + FigureFile.Ending, stream => FigureFile.Write(stream, figure));
                return null;
            }

            (byte[] png, byte[] svg) = Renderer.Draw(figure);
            if (new MissingLetters(figure).Texts is [_, ..] texts)
            {
                warn($"The pictures' font lacks letters of {Text.List(texts, 3)}, so {figure.Name}.png shows ? for "
                    + $"them. {figure.Name}.svg has them.");
            }

            Write(figure.Name + ".png", stream => stream.Write(png));
            Write(figure.Name + ".svg", stream => stream.Write(svg));
            Delete(figure.Name + FigureFile.Ending);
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
            const FileOptions transient = FileOptions.DeleteOnClose;
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, 0, transient);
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

    /// <summary>
    /// Removes some jobs' files. What says that a job is whole goes first, and what says whose the rest is goes last.
    /// </summary>
    private void Clear(FileSet[] jobs)
    {
        string[] names = [.. Names().Where(name => jobs.Any(job => job.Owns(name)))];
        int Turn(string name) => jobs.Any(job => job.Marker == name) ? 0
            : name is JobFiles.Study or JobFiles.Unfinished or JobFiles.Scenario ? 2
            : 1;
        Array.ForEach([.. names.Where(name => Turn(name) == 0)], Delete);
        if (jobs.Any(job => job.Owns(JobFiles.Study)))
        {
            ClearEnsembles(PathOf(JobFiles.Ensembles));
        }

        Array.ForEach([.. names.OrderBy(Turn)], Delete);
        Array.ForEach(jobs, DeleteDrafts);
    }

    private static void ClearEnsembles(string folder)
    {
        static void DeleteIfEmpty(string path)
        {
            var own = new DirectoryInfo(path);
            if (own is { Exists: true, LinkTarget: null } && !own.EnumerateFileSystemInfos().Any())
            {
                own.Delete();
            }
        }

        foreach (string ensemble in Directory.Exists(folder) ? Directory.GetDirectories(folder) : [])
        {
            if (new DirectoryInfo(ensemble).LinkTarget is null && JobFiles.In(ensemble) is [var job, ..])
            {
                new Workspace(new Output(ensemble) { Mode = OutputMode.Overwrite }, job).Dispose();
                DeleteIfEmpty(ensemble);
            }
        }

        DeleteIfEmpty(folder);
    }

    private void DeleteDrafts(FileSet job)
    {
        bool IsDraft(string name) =>
            name.EndsWith(Unfinished, StringComparison.Ordinal) && job.Owns(name[..^Unfinished.Length]);
        Array.ForEach([.. Names().Where(IsDraft)], Delete);
    }

    private void Write(string name, Action<Stream> write, TimeSpan patience)
    {
        if (!files.Owns(name))
        {
            throw new InvalidOperationException($"{name} is missing from the files of {files.Kind}.");
        }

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
