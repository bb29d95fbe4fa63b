using System.Buffers.Text;

namespace GpuOpinion.Results;

/// <summary>Reads back what a <see cref="RowWriter"/> wrote, as far as it is whole.</summary>
internal sealed class RowReader : IDisposable
{
    private readonly RowTable table;
    private readonly LineReader lines;

    /// <summary>A file that is not there has no rows.</summary>
    /// <exception cref="InputException">The header is another.</exception>
    public RowReader(string path, RowTable table)
    {
        this.table = table;
        lines = new LineReader(path, table.BufferBytes);
        lines.RequireHeader(table.Header);
    }

    /// <summary>The length of the lines that were read.</summary>
    public long Bytes => lines.Bytes;

    /// <summary>Fills this table's part of a row, unless the next line is torn, damaged or another run's.</summary>
    public bool TryRead(int run, Span<double> row)
    {
        int length = 0;
        bool good = lines.TryRead(out ReadOnlySpan<byte> line)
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

    public void Dispose() => lines.Dispose();
}
