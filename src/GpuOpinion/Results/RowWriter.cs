using System.Buffers.Text;
using System.Text;

namespace GpuOpinion.Results;

/// <summary>
/// Appends to a table of runs, which only ever grows by whole rows in order. What a crash leaves is therefore a good
/// start and a torn end.
/// </summary>
internal sealed class RowWriter : IDisposable
{
    private readonly RowTable table;
    private readonly FileStream stream;
    private readonly byte[] buffer;
    private int used;

    /// <summary>Opens the file for appending after its first <paramref name="goodBytes"/>.</summary>
    public RowWriter(string path, RowTable table, long goodBytes)
    {
        this.table = table;
        buffer = new byte[table.BufferBytes];
        stream = new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.Read, 0);
        stream.SetLength(goodBytes);
        stream.Position = goodBytes;
        used = goodBytes == 0 ? Encoding.UTF8.GetBytes(table.Header + "\n", buffer) : 0;
    }

    /// <summary>Adds this table's part of a row.</summary>
    public void Append(int run, ReadOnlySpan<double> row)
    {
        if (used + table.RowBytes > buffer.Length)
        {
            Drain();
        }

        Utf8Formatter.TryFormat(run, buffer.AsSpan(used), out int length);
        used += length;
        foreach (double value in row.Slice(table.First, table.Width))
        {
            buffer[used++] = (byte)',';
            Utf8Formatter.TryFormat(value + 0.0, buffer.AsSpan(used), out length);
            used += length;
        }

        buffer[used++] = (byte)'\n';
    }

    /// <summary>Puts every appended row on the disk.</summary>
    public void Sync()
    {
        Drain();
        stream.Flush(flushToDisk: true);
    }

    public void Dispose() => stream.Dispose();

    /// <summary>After a failed write the file may end in part of the buffer, so nothing may follow it.</summary>
    private void Drain()
    {
        int length = used;
        used = 0;
        Workspace.Writing(stream.Name, () => stream.Write(buffer, 0, length));
    }
}
