using System.Runtime.InteropServices;

namespace GpuOpinion.Backends.Cpu;

/// <summary>Native floats that start on a cache line and share none with other data. They start undefined.</summary>
internal sealed unsafe class AlignedFloats(int length) : IDisposable
{
    private const int Line = 128;

    public float* Pointer { get; private set; } =
        (float*)NativeMemory.AlignedAlloc(((nuint)length * sizeof(float)) + Line, Line);

    public Span<float> Span => new(Pointer, length);

    public static AlignedFloats CopyOf(ReadOnlySpan<float> values)
    {
        var copy = new AlignedFloats(values.Length);
        values.CopyTo(copy.Span);
        return copy;
    }

    public void Dispose()
    {
        NativeMemory.AlignedFree(Pointer);
        Pointer = null;
    }
}
