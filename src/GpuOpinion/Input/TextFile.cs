using System.Text;

namespace GpuOpinion.Input;

/// <summary>The one place where users' files are opened and decoded. An open file can be read many times.</summary>
internal sealed class TextFile : IDisposable
{
    /// <summary>The path that stands for standard input.</summary>
    public const string StandardInput = "-";

    /// <summary>The limit for scenarios and summaries, and the most of a pipe that is kept in memory.</summary>
    public const long SmallLimit = 4_000_000;

    /// <summary>The limit for tables.</summary>
    public const long LargeLimit = 2_000_000_000;

    private const int BufferBytes = 1 << 16;

    private readonly Stream bytes;
    private readonly Encoding encoding;
    private readonly int markLength;

    private TextFile(string name, Stream bytes)
    {
        Name = name;
        this.bytes = bytes;
        Span<byte> head = [1, 1, 1, 1];
        bytes.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        (encoding, markLength) = EncodingOf(head, name);
    }

    /// <summary>What messages call the file.</summary>
    public string Name { get; }

    /// <summary>In bytes.</summary>
    public long Length => bytes.Length;

    /// <summary>Opens UTF-8, UTF-16 or UTF-32. Bytes that are no UTF-8 are taken for Windows-1252.</summary>
    public static TextFile Open(string path, long limit)
    {
        string name = path == StandardInput ? "standard input" : path;
        Stream bytes = path == StandardInput ? Console.OpenStandardInput() : OpenBytes(path);
        try
        {
            // Pipes and devices state no length, and can be read only once.
            if (!bytes.CanSeek || bytes.Length == 0)
            {
                using Stream source = bytes;
                bytes = Copy(source, name, limit);
            }

            RequireWithin(bytes, name, limit);
            return new TextFile(name, bytes);
        }
        catch
        {
            bytes.Dispose();
            throw;
        }
    }

    public static string ReadSmall(string path)
    {
        using TextFile file = Open(path, SmallLimit);
        using TextReader reader = file.Read();
        return reader.ReadToEnd();
    }

    /// <summary>Reads from the start. A reader that is still open carries on once this one is disposed.</summary>
    public TextReader Read()
    {
        long interrupted = bytes.Position;
        bytes.Position = markLength;
        return new NestedReader(bytes, encoding, interrupted);
    }

    public void Dispose() => bytes.Dispose();

    private static (Encoding Encoding, int MarkLength) EncodingOf(ReadOnlySpan<byte> head, string name) => head switch
    {
        [(byte)'P', (byte)'K', 3, 4] or [0xD0, 0xCF, 0x11, 0xE0] or [0x1F, 0x8B, ..] =>
            throw new InputException($"{name}: this is a workbook or an archive; save it as text."),
        [(byte)'$', (byte)'F', (byte)'L', _] or [(byte)'<', (byte)'s', (byte)'t', (byte)'a'] =>
            throw new InputException($"{name}: this is a file of SPSS or Stata; export it as CSV text."),
        [0xFF, 0xFE, 0, 0] => (Encoding.UTF32, 4),
        [0, 0, 0xFE, 0xFF] => (new UTF32Encoding(bigEndian: true, byteOrderMark: false), 4),
        [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
        [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
        [0xEF, 0xBB, 0xBF, _] => (WesternFallback.Utf8, 3),
        [not 0, 0, not 0, 0] => (Encoding.Unicode, 0),
        [0, not 0, 0, not 0] => (Encoding.BigEndianUnicode, 0),
        _ => (WesternFallback.Utf8, 0),
    };

    private static FileStream OpenBytes(string path)
    {
        if (Directory.Exists(path))
        {
            throw new InputException($"{path}: this is a folder, not a file.");
        }

        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            bool absent = error is FileNotFoundException or DirectoryNotFoundException or ArgumentException;
            throw new InputException($"{path}: {(absent ? "there is no such file." : error.Message)}", error);
        }
    }

    /// <summary>Into memory, and from <see cref="SmallLimit"/> on into a temporary file.</summary>
    private static Stream Copy(Stream source, string name, long limit)
    {
        Stream copy = new MemoryStream();
        byte[] chunk = new byte[BufferBytes];
        try
        {
            for (int read = source.Read(chunk); read > 0; read = source.Read(chunk))
            {
                copy.Write(chunk, 0, read);
                RequireWithin(copy, name, limit);
                if (copy is MemoryStream memory && copy.Length > SmallLimit)
                {
                    copy = File.Create(Path.GetTempFileName(), BufferBytes, FileOptions.DeleteOnClose);
                    memory.WriteTo(copy);
                }
            }
        }
        catch
        {
            copy.Dispose();
            throw;
        }

        copy.Position = 0;
        return copy;
    }

    private static void RequireWithin(Stream bytes, string name, long limit)
    {
        if (bytes.Length > limit)
        {
            throw new InputException($"{name}: the file is larger than the limit of {Text.Bytes(limit)}.");
        }
    }

    private sealed class NestedReader(Stream bytes, Encoding encoding, long interrupted)
        : StreamReader(bytes, encoding, detectEncodingFromByteOrderMarks: false, BufferBytes, leaveOpen: true)
    {
        protected override void Dispose(bool disposing)
        {
            BaseStream.Position = interrupted;
            base.Dispose(disposing);
        }
    }
}
