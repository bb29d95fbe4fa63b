using System.Buffers.Text;
using System.Diagnostics;
using System.Text;

namespace GpuOpinion.Results;

/// <summary>Receives one or more rows of outcomes, without their run numbers.</summary>
internal delegate void RowSink(ReadOnlySpan<double> rows);

/// <summary>
/// runs.csv, which only ever grows by whole rows in order. What a crash leaves is therefore a good start and a torn
/// end.
/// </summary>
internal sealed class RunsFile : IDisposable
{
    public const string Name = "runs.csv";

    /// <summary>More than a number and its separator can take.</summary>
    public const int CellBytes = 32;

    private const int BufferBytes = 1 << 16;

    private static readonly TimeSpan SyncInterval = TimeSpan.FromSeconds(0.8);

    private readonly FileStream stream;
    private readonly byte[] buffer = new byte[BufferBytes];
    private readonly int width;
    private int used;
    private long synced = Stopwatch.GetTimestamp();

    /// <summary>
    /// Opens the file for appending after its first <paramref name="goodBytes"/>, which end before
    /// <paramref name="nextRun"/>.
    /// </summary>
    public RunsFile(string path, IReadOnlyList<string> columns, long goodBytes, int nextRun)
    {
        stream = new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.Read, 0);
        stream.SetLength(goodBytes);
        stream.Position = goodBytes;
        (width, NextRun) = (columns.Count, nextRun);
        used = goodBytes == 0 ? Encoding.ASCII.GetBytes(Header(columns) + "\n", buffer) : 0;
    }

    public int NextRun { get; private set; }

    public bool IsDue => Stopwatch.GetElapsedTime(synced) >= SyncInterval;

    /// <summary>
    /// Reads rows up to the first that is torn, damaged or beyond the range. Returns how many were good, and the bytes
    /// up to there.
    /// </summary>
    public static (int Rows, long Bytes) Read(
        string path, IReadOnlyList<string> columns, int firstRun, int endRun, RowSink sink)
    {
        if (!File.Exists(path))
        {
            return (0, 0);
        }

        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 0);
        byte[] chunk = new byte[BufferBytes];
        double[] row = new double[columns.Count];
        (int rows, long bytes) = (0, 0);
        for (long before = -1; bytes > before;)
        {
            before = bytes;
            stream.Position = bytes;
            ReadOnlySpan<byte> text =
                chunk.AsSpan(0, stream.ReadAtLeast(chunk, chunk.Length, throwOnEndOfStream: false));
            for (int end = text.IndexOf((byte)'\n'); end >= 0; end = text.IndexOf((byte)'\n'))
            {
                ReadOnlySpan<byte> line = text[..end].TrimEnd((byte)'\r');
                if (bytes == 0)
                {
                    if (Encoding.UTF8.GetString(line) != Header(columns))
                    {
                        throw new InputException(
                            $"{path}, line 1: the header is not {Header(columns)}, as the scenario has it.");
                    }
                }
                else if (firstRun + rows < endRun && TryParse(line, firstRun + rows, row))
                {
                    sink(row);
                    rows++;
                }
                else
                {
                    return (rows, bytes);
                }

                text = text[(end + 1)..];
                bytes += end + 1;
            }
        }

        return (rows, bytes);
    }

    public void Append(ReadOnlySpan<double> rows)
    {
        for (int at = 0; at < rows.Length; at += width)
        {
            if (used + ((width + 1) * CellBytes) > buffer.Length)
            {
                Drain();
            }

            Utf8Formatter.TryFormat(NextRun++, buffer.AsSpan(used), out int length);
            used += length;
            foreach (double value in rows.Slice(at, width))
            {
                buffer[used++] = (byte)',';
                Utf8Formatter.TryFormat(value + 0.0, buffer.AsSpan(used), out length);
                used += length;
            }

            buffer[used++] = (byte)'\n';
        }
    }

    /// <summary>Puts every appended row on the disk.</summary>
    public void Sync()
    {
        Drain();
        stream.Flush(flushToDisk: true);
        synced = Stopwatch.GetTimestamp();
    }

    public void Dispose() => stream.Dispose();

    private static string Header(IReadOnlyList<string> columns) => "run," + string.Join(',', columns);

    private static bool TryParse(ReadOnlySpan<byte> line, int run, double[] row)
    {
        bool good = Utf8Parser.TryParse(line, out int number, out int length) && number == run;
        for (int column = 0; good && column < row.Length; column++)
        {
            line = line[length..];
            good = line.StartsWith((byte)',');
            line = good ? line[1..] : line;
            good = good && Utf8Parser.TryParse(line, out row[column], out length) && Math.Abs(row[column]) <= 1;
        }

        return good && length == line.Length;
    }

    /// <summary>After a failed write the file may end in part of the buffer, so nothing may follow it.</summary>
    private void Drain()
    {
        int length = used;
        used = 0;
        Workspace.Writing(stream.Name, () => stream.Write(buffer, 0, length));
    }
}
