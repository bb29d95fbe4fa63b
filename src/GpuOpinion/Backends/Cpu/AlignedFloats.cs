using System.Runtime.InteropServices;

namespace GpuOpinion.Backends.Cpu;

/// <summary>Native floats that start on a cache line and share none with other data. They start undefined.</summary>
internal sealed unsafe class AlignedFloats(int length) : IDisposable
{
    private const int Line = 128;
    private const int HugePage = 1 << 21;

    /// <summary>MADV_HUGEPAGE in Linux's mman.h.</summary>
    private const int UseHugePages = 14;

    public float* Pointer { get; private set; } = Allocate(((nuint)length * sizeof(float)) + Line);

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

    /// <summary>A huge run would fault on every 4 KiB at its start, and miss the TLB in every step.</summary>
    private static float* Allocate(nuint bytes)
    {
        bool isHuge = bytes >= 2 * HugePage && OperatingSystem.IsLinux();
        void* memory = NativeMemory.AlignedAlloc(bytes, isHuge ? HugePage : (nuint)Line);
        if (isHuge && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "madvise", out nint advise))
        {
            // Only advice, which the system may ignore.
            _ = ((delegate* unmanaged<void*, nuint, int, int>)advise)(memory, bytes, UseHugePages);
        }

        return (float*)memory;
    }
}
