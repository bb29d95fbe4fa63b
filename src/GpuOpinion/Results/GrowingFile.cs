using System.Text;

namespace GpuOpinion.Results;

/// <summary>A table that only ever grows at its end. What a crash leaves is a good start and a torn end.</summary>
internal sealed class GrowingFile : IDisposable
{
    private readonly FileStream stream;
    private readonly byte[] buffer;
    private int used;

    /// <summary>Opens the file for appending after its first <paramref name="goodBytes"/>, or after a header.</summary>
    public GrowingFile(string path, string header, long goodBytes, int bufferBytes)
    {
        buffer = new byte[Math.Max(bufferBytes, Encoding.UTF8.GetByteCount(header) + 1)];
        stream = new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.Read, 0);
        stream.SetLength(goodBytes);
        stream.Position = goodBytes;
        used = goodBytes == 0 ? Encoding.UTF8.GetBytes(header + "\n", buffer) : 0;
    }

    public void Append(ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            if (used == buffer.Length)
            {
                Drain();
            }

            int length = Math.Min(bytes.Length, buffer.Length - used);
            bytes[..length].CopyTo(buffer.AsSpan(used));
            used += length;
            bytes = bytes[length..];
        }
    }

    /// <summary>Puts everything on the disk.</summary>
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
