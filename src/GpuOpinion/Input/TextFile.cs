using System.Text;

namespace GpuOpinion.Input;

/// <summary>The one place where users' files are opened and decoded.</summary>
internal static class TextFile
{
    /// <summary>The limit for scenarios, starting bins and summaries.</summary>
    public const long SmallLimit = 4_000_000;

    /// <summary>The limit for files of votes.</summary>
    public const long LargeLimit = 2_000_000_000;

    /// <summary>
    /// Opens UTF-8, UTF-16 or UTF-32. Bytes of a legacy code page become U+FFFD: harmless in a title or a comment,
    /// and refused with their line anywhere that matters.
    /// </summary>
    public static StreamReader Open(string path, long limit)
    {
        using Stream source = OpenBytes(path);
        if (source.CanSeek && source.Length > limit)
        {
            throw TooLarge(path, limit);
        }

        // Pipes and devices state no length, so they are read up to the limit first.
        Stream stream = source.CanSeek && source.Length > SmallLimit ? OpenBytes(path) : Buffer(source, path, Math.Min(limit, 50 * SmallLimit));
        Span<byte> head = [1, 1, 1, 1];
        stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        stream.Position = 0;
        Encoding encoding = head switch
        {
            [(byte)'P', (byte)'K', 3, 4] or [0xD0, 0xCF, 0x11, 0xE0] => throw new InputException($"{path}: this is a workbook or an archive; save it as text."),
            [not 0, 0, not 0, 0] => Encoding.Unicode,
            [0, not 0, 0, not 0] => Encoding.BigEndianUnicode,
            _ => Encoding.UTF8,
        };
        return new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: true);
    }

    public static string ReadSmall(string path)
    {
        using StreamReader reader = Open(path, SmallLimit);
        return reader.ReadToEnd();
    }

    private static FileStream OpenBytes(string path)
    {
        try
        {
            return Directory.Exists(path)
                ? throw new InputException($"{path}: this is a folder, not a file.")
                : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = error is FileNotFoundException or DirectoryNotFoundException or ArgumentException ? "there is no such file." : error.Message;
            throw new InputException($"{path}: {cause}", error);
        }
    }

    private static MemoryStream Buffer(Stream source, string path, long limit)
    {
        var copy = new MemoryStream();
        byte[] chunk = new byte[65536];
        for (int read; (read = source.Read(chunk)) > 0;)
        {
            copy.Write(chunk, 0, read);
            if (copy.Length > limit)
            {
                throw TooLarge(path, limit);
            }
        }

        copy.Position = 0;
        return copy;
    }

    private static InputException TooLarge(string path, long limit) => new($"{path}: the file is larger than the limit of {Text.Bytes(limit)}.");
}
