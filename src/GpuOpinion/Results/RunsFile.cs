using System.Diagnostics;
using GpuOpinion.Planning;

namespace GpuOpinion.Results;

/// <summary>Receives one or more rows of outcomes, without their run numbers.</summary>
internal delegate void RowSink(ReadOnlySpan<double> rows);

/// <summary>How far a folder's runs are whole.</summary>
/// <param name="Rows">The runs that every table holds.</param>
/// <param name="Bytes">For each table, its length up to there.</param>
/// <param name="Culprit">The path of the table that ends or is damaged there, or else has rows to spare.</param>
/// <param name="Excess">The bytes that follow in that table.</param>
internal sealed record WholeRows(int Rows, long[] Bytes, string Culprit, long Excess);

/// <summary>
/// The outcomes of a folder's runs: runs.csv, and gaps.csv in step with it if the course is recorded.
/// </summary>
internal sealed class RunsFile : IDisposable
{
    public const string Name = "runs.csv";
    public const string GapsName = "gaps.csv";

    public static readonly TimeSpan SyncInterval = TimeSpan.FromSeconds(0.8);

    private readonly List<RowWriter> writers = [];
    private readonly int width;
    private long synced = Stopwatch.GetTimestamp();

    /// <summary>Opens the tables for appending after their whole rows, or from nothing if those are null.</summary>
    public RunsFile(string folder, Columns columns, WholeRows? whole, int nextRun)
    {
        (width, NextRun) = (columns.Count, nextRun);
        try
        {
            foreach ((int i, RowTable table) in Tables(columns).Index())
            {
                writers.Add(new RowWriter(Path.Combine(folder, table.Name), table, whole?.Bytes[i] ?? 0));
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public int NextRun { get; private set; }

    public bool IsDue => Stopwatch.GetElapsedTime(synced) >= SyncInterval;

    /// <summary>The first holds the vote.</summary>
    public static RowTable[] Tables(Columns columns)
    {
        (int first, int instants) = columns.Course.GetOffsetAndLength(columns.Count);
        var runs = new RowTable(Name, columns, 0, first);
        return instants == 0 ? [runs] : [runs, new RowTable(GapsName, columns, first, instants)];
    }

    /// <summary>Reads rows up to the first that is torn, damaged or beyond the range.</summary>
    public static WholeRows Read(string folder, Columns columns, int firstRun, int endRun, RowSink sink)
    {
        RowTable[] tables = Tables(columns);
        string[] paths = [.. tables.Select(table => Path.Combine(folder, table.Name))];
        using var runs = new RowReader(paths[0], tables[0]);
        using RowReader? gaps = tables.Length > 1 ? new RowReader(paths[1], tables[1]) : null;
        long[] bytes = [runs.Bytes, gaps?.Bytes ?? 0];
        long Excess(int i) => File.Exists(paths[i]) ? new FileInfo(paths[i]).Length - bytes[i] : 0;
        WholeRows EndAt(int run, int culprit) => new(run - firstRun, bytes, paths[culprit], Excess(culprit));

        double[] row = new double[columns.Count];
        for (int run = firstRun; run < endRun; run++)
        {
            if (!runs.TryRead(run, row))
            {
                return EndAt(run, 0);
            }

            if (gaps?.TryRead(run, row) == false)
            {
                return EndAt(run, 1);
            }

            sink(row);
            (bytes[0], bytes[1]) = (runs.Bytes, gaps?.Bytes ?? 0);
        }

        return EndAt(endRun, Excess(0) > 0 ? 0 : tables.Length - 1);
    }

    public void Append(ReadOnlySpan<double> rows)
    {
        for (int at = 0; at < rows.Length; at += width)
        {
            foreach (RowWriter writer in writers)
            {
                writer.Append(NextRun, rows.Slice(at, width));
            }

            NextRun++;
        }
    }

    /// <summary>Puts every appended row on the disk.</summary>
    public void Sync()
    {
        writers.ForEach(writer => writer.Sync());
        synced = Stopwatch.GetTimestamp();
    }

    public void Dispose() => writers.ForEach(writer => writer.Dispose());
}
