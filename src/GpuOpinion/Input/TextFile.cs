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

    private readonly WesternFallback fallback = new();
    private readonly Stream bytes;
    private readonly Encoding encoding;
    private readonly int markLength;

    private TextFile(string name, Stream bytes)
    {
        Name = name;
        this.bytes = bytes;
        (encoding, markLength) = EncodingOf(Head(bytes));
    }

    /// <summary>What messages call the file.</summary>
    public string Name { get; }

    /// <summary>The sheet that is read, if a workbook has several.</summary>
    public string? Sheet { get; private init; }

    /// <summary>In bytes.</summary>
    public long Length => bytes.Length;

    /// <summary>The warning that its encoding was guessed, once a byte has been read that is no UTF-8.</summary>
    public IEnumerable<string> Doubts => fallback.WasUsed
        ? [$"{Name} is not UTF-8, so it is read as Windows-1252. If its letters look wrong, save it as UTF-8."]
        : [];

    /// <summary>
    /// Opens UTF-8, UTF-16 or UTF-32; bytes that are no UTF-8 are taken for Windows-1252. It unpacks gzip, and reads
    /// a workbook's first sheet, or the one that FILE#SHEET names. The limit holds for what is unpacked too.
    /// </summary>
    public static TextFile Open(string path, long limit)
    {
        string name = path == StandardInput ? "standard input" : path;
        (string file, string? sheet) = WithSheet(AtHome(path));
        Stream bytes = path == StandardInput ? Console.OpenStandardInput() : OpenBytes(file);
        void Replace(Stream next)
        {
            bytes.Dispose();
            bytes = next;
        }

        try
        {
            // Pipes and devices state no length, and can be read only once.
            if (!bytes.CanSeek || bytes.Length == 0)
            {
                Replace(Spool.Copy(bytes, name, limit));
            }

            if (bytes.Length > limit)
            {
                throw Spool.TooLarge(name, limit);
            }

            if (Head(bytes) is [0x1F, 0x8B, ..])
            {
                Replace(Gzip.Unpack(bytes, name, limit));
            }

            if (Head(bytes) is [(byte)'P', (byte)'K', 3, 4])
            {
                (Stream text, sheet) = Workbook.Read(bytes, name, sheet, limit);
                Replace(text);
            }
            else if (sheet is not null)
            {
                throw new InputException($"{name}: {file} is no workbook, so it has no sheet '{Text.Quote(sheet)}'.");
            }

            return new TextFile(name, bytes) { Sheet = sheet };
        }
        catch
        {
            bytes.Dispose();
            throw;
        }
    }

    /// <summary>A path with the home folder for a leading ~, which a shell leaves alone after = or in a file.</summary>
    public static string AtHome(string path) => path is "~" or ['~', '/' or '\\', ..] && !Path.Exists(path)
        ? Environment.GetFolderPath(Environment.SpecialFolder.UserProfile) + path[1..]
        : path;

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

    private static byte[] Head(Stream bytes)
    {
        byte[] head = [1, 1, 1, 1];
        bytes.Position = 0;
        bytes.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        bytes.Position = 0;
        return head;
    }

    /// <summary>A # names a sheet where the whole is no file and what stands before it is one.</summary>
    private static (string File, string? Sheet) WithSheet(string path)
    {
        int at = Enumerable.Range(0, Path.Exists(path) ? 0 : path.Length)
            .FirstOrDefault(i => path[i] == '#' && File.Exists(path[..i]));
        return at > 0 ? (path[..at], path[(at + 1)..]) : (path, null);
    }

    private (Encoding Encoding, int MarkLength) EncodingOf(byte[] head) => head switch
    {
        [0xD0, 0xCF, 0x11, 0xE0] => throw new InputException(
            $"{Name}: this workbook is an old .xls, or has a password. Save it as a plain .xlsx, or as CSV."),
        [0x1F, 0x8B, ..] => throw new InputException($"{Name}: this file is packed twice. Unpack it once."),
        [(byte)'$', (byte)'F', (byte)'L', _] => throw ForPandas("SPSS", "read_spss"),
        [(byte)'<', (byte)'s', (byte)'t', (byte)'a'] or [>= 104 and <= 115, 1 or 2, 1, 0] =>
            throw ForPandas("Stata", "read_stata"),
        [0xFF, 0xFE, 0, 0] => (Encoding.UTF32, 4),
        [0, 0, 0xFE, 0xFF] => (new UTF32Encoding(bigEndian: true, byteOrderMark: false), 4),
        [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
        [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
        [0xEF, 0xBB, 0xBF, _] => (fallback.Utf8, 3),
        [not 0, 0, not 0, 0] => (Encoding.Unicode, 0),
        [0, not 0, 0, not 0] => (Encoding.BigEndianUnicode, 0),
        _ => (fallback.Utf8, 0),
    };

    /// <summary>TOML's strings are Python's too. The codes are kept, since a scale takes those.</summary>
    private InputException ForPandas(string program, string reader) => new(
        $"{Name}: this is a file of {program}. Convert it in Python: import pandas; "
        + $"pandas.{reader}({Text.Toml(Name)}, convert_categoricals=False)"
        + $".to_csv({Text.Toml(Path.ChangeExtension(Name, ".csv"))}, index=False)");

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

    private sealed class NestedReader(Stream bytes, Encoding encoding, long interrupted)
        : StreamReader(bytes, encoding, detectEncodingFromByteOrderMarks: false, Spool.BufferBytes, leaveOpen: true)
    {
        protected override void Dispose(bool disposing)
        {
            BaseStream.Position = interrupted;
            base.Dispose(disposing);
        }
    }
}
