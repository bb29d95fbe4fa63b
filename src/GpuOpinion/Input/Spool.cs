namespace GpuOpinion.Input;

/// <summary>Takes bytes that can be read only once: into memory, or if they are many into a temporary file.</summary>
internal sealed class Spool(string name, long limit) : IDisposable
{
    public const int BufferBytes = 1 << 16;

    private Stream? bytes = new MemoryStream();

    public static InputException TooLarge(string name, long limit, string what = "the file is") =>
        new($"{name}: {what} larger than the limit of {Text.Bytes(limit)}.");

    public static Stream Copy(Stream source, string name, long limit)
    {
        using var spool = new Spool(name, limit);
        byte[] chunk = new byte[BufferBytes];
        for (int read = source.Read(chunk); read > 0; read = source.Read(chunk))
        {
            spool.Write(chunk.AsSpan(0, read));
        }

        return spool.Take();
    }

    public void Write(ReadOnlySpan<byte> more)
    {
        if (bytes!.Position + more.Length > limit)
        {
            throw TooLarge(name, limit);
        }

        bytes.Write(more);
        if (bytes is MemoryStream { Length: > TextFile.SmallLimit } memory)
        {
            bytes = File.Create(Path.GetTempFileName(), BufferBytes, FileOptions.DeleteOnClose);
            memory.WriteTo(bytes);
        }
    }

    /// <summary>All that was written, from its start. The caller disposes it.</summary>
    public Stream Take()
    {
        Stream all = bytes!;
        (bytes, all.Position) = (null, 0);
        return all;
    }

    public void Dispose() => bytes?.Dispose();
}
