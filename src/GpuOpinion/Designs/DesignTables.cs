using System.Diagnostics;
using System.Text;
using GpuOpinion.Results;

namespace GpuOpinion.Designs;

/// <summary>Appends to a design's tables: runs.csv with a line for each run, and sweep.csv for each point.</summary>
internal sealed class DesignTables : IDisposable
{
    public const string PointsName = "sweep.csv";
    public const string LabelHeading = "label";
    public const string WarningsHeading = "warnings";

    private const int BufferBytes = 1 << 16;

    private readonly GrowingFile runs;
    private readonly GrowingFile points;
    private readonly Action synced;
    private long lastSync = Stopwatch.GetTimestamp();

    /// <summary>Opens them after their whole lines.</summary>
    /// <param name="folder">Where they are.</param>
    /// <param name="outline">What they hold.</param>
    /// <param name="earlier">How far they are whole.</param>
    /// <param name="synced">Called whenever they have reached the disk.</param>
    public DesignTables(string folder, DesignOutline outline, EarlierWork earlier, Action synced)
    {
        this.synced = synced;
        runs = new(Path.Combine(folder, RunsFile.Name), RunsHeader(outline), earlier.RunsBytes, BufferBytes);
        try
        {
            points = new(Path.Combine(folder, PointsName), PointsHeader(outline), earlier.PointsBytes, BufferBytes);
        }
        catch
        {
            runs.Dispose();
            throw;
        }
    }

    public static string RunsHeader(DesignOutline outline) => CsvText.Line(["point", "run", .. outline.Outcomes]);

    public static string PointsHeader(DesignOutline outline) => CsvText.Line(
        [
            "point",
            .. outline.Keys,
            .. outline.Statistics().Select(one => one.Name),
            .. outline.ShowsLabels ? new[] { LabelHeading } : [],
            WarningsHeading,
        ]);

    /// <summary>Also a chance to reach the disk, with or without lines.</summary>
    public void AddRuns(ReadOnlySpan<byte> lines)
    {
        runs.Append(lines);
        if (Stopwatch.GetElapsedTime(lastSync) >= RunsFile.SyncInterval)
        {
            Sync();
        }
    }

    public void AddPoint(string line) => points.Append(Encoding.UTF8.GetBytes(line + "\n"));

    public void Sync()
    {
        runs.Sync();
        points.Sync();
        synced();
        lastSync = Stopwatch.GetTimestamp();
    }

    public void Dispose()
    {
        runs.Dispose();
        points.Dispose();
    }
}
