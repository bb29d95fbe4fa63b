namespace GpuOpinion.Kernels;

/// <summary>
/// How many floats of shared memory a thread group takes. The size is part of the kernel because ILGPU's dynamic shared
/// memory goes through a program-wide variable on OpenCL, which groups would overwrite for each other.
/// </summary>
internal interface ISharedSize
{
    static abstract int Floats { get; }
}

/// <summary>8 KiB: the paper's hybrid runs, and 2000 particles.</summary>
internal readonly struct SmallShared : ISharedSize
{
    public static int Floats => 2048;
}

/// <summary>24 KiB: the finest density, within the 32 KiB that OpenCL guarantees.</summary>
internal readonly struct MediumShared : ISharedSize
{
    public static int Floats => 6144;
}

/// <summary>44 KiB: 10⁴ particles, within the 48 KiB that CUDA guarantees.</summary>
internal readonly struct LargeShared : ISharedSize
{
    public static int Floats => 11264;
}
