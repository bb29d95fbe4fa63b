using System.Runtime.InteropServices;

namespace GpuOpinion;

/// <summary>Numbers to and from a stream as they lie in memory, in pieces small enough to count in bytes.</summary>
internal static class RawStream
{
    private const int Piece = 1 << 22;

    public static void WriteRaw<T>(this Stream stream, Span<T> values)
        where T : unmanaged
    {
        for (int at = 0; at < values.Length; at += Piece)
        {
            stream.Write(MemoryMarshal.AsBytes(values.Slice(at, Math.Min(Piece, values.Length - at))));
        }
    }

    public static void ReadRaw<T>(this Stream stream, Span<T> values)
        where T : unmanaged
    {
        for (int at = 0; at < values.Length; at += Piece)
        {
            stream.ReadExactly(MemoryMarshal.AsBytes(values.Slice(at, Math.Min(Piece, values.Length - at))));
        }
    }
}
