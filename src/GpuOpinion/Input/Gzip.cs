using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;

namespace GpuOpinion.Input;

/// <summary>Unpacks a gzip file. The runtime ends a truncated one without a word, so this checks its trailer.</summary>
internal static class Gzip
{
    /// <summary>A member's header, an empty block and its trailer.</summary>
    private const int Shortest = 20;

    /// <exception cref="InputException">It is damaged, or holds more than the limit.</exception>
    public static Stream Unpack(Stream packed, string name, long limit)
    {
        Stream? text = null;
        try
        {
            RequireWithin(packed, name, limit);
            using GZipStream source = Open(packed);
            text = Spool.Copy(source, name, limit);
            if (!IsWhole(packed, text))
            {
                throw new InvalidDataException();
            }

            text.Position = 0;
            return text;
        }
        catch (InvalidDataException error)
        {
            text?.Dispose();
            throw new InputException($"{name}: this gzip file is cut short or damaged. Fetch or pack it again.", error);
        }
    }

    private static GZipStream Open(Stream packed)
    {
        packed.Position = 0;
        return new GZipStream(packed, CompressionMode.Decompress, leaveOpen: true);
    }

    /// <summary>Counts the bytes first, so that a file past the limit fills no disk.</summary>
    private static void RequireWithin(Stream packed, string name, long limit)
    {
        using GZipStream source = Open(packed);
        byte[] chunk = new byte[Spool.BufferBytes];
        for (long length = 0, read = 1; read > 0; length += read)
        {
            read = source.Read(chunk);
            if (length + read > limit)
            {
                throw Spool.TooLarge(name, limit, "unpacked, the file is");
            }
        }
    }

    /// <summary>The last eight bytes are the checksum and the length of the last member, which ends the text.</summary>
    private static bool IsWhole(Stream packed, Stream text)
    {
        if (packed.Length < Shortest)
        {
            return false;
        }

        Span<byte> end = stackalloc byte[10];
        packed.Seek(-end.Length, SeekOrigin.End);
        packed.ReadExactly(end);
        long length = BinaryPrimitives.ReadUInt32LittleEndian(end[6..]);
        if (length > text.Length || !end.ContainsAnyExcept((byte)0))
        {
            return false;
        }

        var checksum = new Crc32();
        text.Position = text.Length - length;
        checksum.Append(text);
        return checksum.GetCurrentHashAsUInt32() == BinaryPrimitives.ReadUInt32LittleEndian(end[2..]);
    }
}
