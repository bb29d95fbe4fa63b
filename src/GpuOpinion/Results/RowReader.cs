using System.Buffers.Text;
using System.Text;

namespace GpuOpinion.Results;

/// <summary>Reads back what a <see cref="RowWriter"/> wrote, as far as it is whole.</summary>
internal sealed class RowReader : IDisposable
{
    private readonly RowTable table;
    private readonly Stream stream;
    private readonly byte[] buffer;
    private int start, end;

    /// <summary>A file that is not there has no rows.</summary>
    /// <exception cref="InputException">The header is another.</exception>
    public RowReader(string path, RowTable table)
    {
        this.table = table;
        buffer = new byte[table.BufferBytes];
        stream = File.Exists(path)
            ? new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 0)
            : Stream.Null;
        if (TryReadLine(out ReadOnlySpan<byte> line) && Encoding.UTF8.GetString(line) != table.Header)
        {
            stream.Dispose();
            throw new InputException($"{path}, line 1: the header is not {table.Header}, as the scenario has it.");
        }
    }

    /// <summary>The length of the lines that were read.</summary>
    public long Bytes { get; private set; }

    /// <summary>Fills this table's part of a row, unless the next line is torn, damaged or another run's.</summary>
    public bool TryRead(int run, Span<double> row)
    {
        int length = 0;
        bool good = TryReadLine(out ReadOnlySpan<byte> line)
            && Utf8Parser.TryParse(line, out int number, out length) && number == run;
        for (int i = 0; good && i < table.Width; i++)
        {
            line = line[length..];
            good = line.StartsWith((byte)',');
            line = good ? line[1..] : line;
            good = good && Utf8Parser.TryParse(line, out row[table.First + i], out length);
            good = good && Math.Abs(row[table.First + i]) <= table.Columns.Limit(table.First + i);
        }

        return good && length == line.Length;
    }

    public void Dispose() => stream.Dispose();

    private bool TryReadLine(out ReadOnlySpan<byte> line)
    {
        int length = buffer.AsSpan(start..end).IndexOf((byte)'\n');
        if (length < 0)
        {
            buffer.AsSpan(start..end).CopyTo(buffer);
            (start, end) = (0, end - start);
            end += stream.ReadAtLeast(buffer.AsSpan(end), buffer.Length - end, throwOnEndOfStream: false);
            length = buffer.AsSpan(0, end).IndexOf((byte)'\n');
        }

        line = buffer.AsSpan(start, Math.Max(0, length)).TrimEnd((byte)'\r');
        start += length + 1;
        Bytes += length + 1;
        return length >= 0;
    }
}
