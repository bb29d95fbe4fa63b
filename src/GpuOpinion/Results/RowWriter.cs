using System.Buffers.Text;

namespace GpuOpinion.Results;

/// <summary>Appends rows in order to a table of runs, after its first <paramref name="goodBytes"/>.</summary>
internal sealed class RowWriter(string path, RowTable table, long goodBytes) : IDisposable
{
    private readonly GrowingFile file = new(path, table.Header, goodBytes, table.BufferBytes);
    private readonly byte[] line = new byte[table.RowBytes];

    /// <summary>Adds this table's part of a row.</summary>
    public void Append(int run, ReadOnlySpan<double> row)
    {
        Utf8Formatter.TryFormat(run, line, out int used);
        foreach (double value in row.Slice(table.First, table.Width))
        {
            line[used++] = (byte)',';
            Utf8Formatter.TryFormat(value + 0.0, line.AsSpan(used), out int length);
            used += length;
        }

        line[used++] = (byte)'\n';
        file.Append(line.AsSpan(0, used));
    }

    /// <summary>Puts every appended row on the disk.</summary>
    public void Sync() => file.Sync();

    public void Dispose() => file.Dispose();
}
