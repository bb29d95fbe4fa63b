using System.Text;

namespace GpuOpinion.Results;

/// <summary>Reads the whole lines of a file that a crash may have torn. A file that is not there has none.</summary>
internal sealed class LineReader(string path, int longestLine) : IDisposable
{
    private readonly byte[] buffer = new byte[longestLine];
    private readonly Stream stream = File.Exists(path)
        ? new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 0)
        : Stream.Null;

    private int start, end;

    /// <summary>The length of the lines that were read.</summary>
    public long Bytes { get; private set; }

    /// <summary>Reads the first line, if it is whole.</summary>
    /// <exception cref="InputException">It is another.</exception>
    public void RequireHeader(string header)
    {
        if (TryRead(out ReadOnlySpan<byte> line) && Encoding.UTF8.GetString(line) != header)
        {
            Dispose();
            throw new InputException($"{path}, line 1: the header is not {header}, as the scenario has it.");
        }
    }

    /// <summary>Goes on from where an earlier line ended.</summary>
    public void Seek(long bytes)
    {
        (start, end, Bytes) = (0, 0, bytes);
        stream.Position = bytes;
    }

    public bool TryRead(out ReadOnlySpan<byte> line)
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

    public void Dispose() => stream.Dispose();
}
