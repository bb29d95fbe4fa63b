using ILGPU;

namespace GpuOpinion.Kernels;

/// <summary>
/// A thread group's shared memory: how much it takes, and whether the opinions lie there, behind the state.
/// </summary>
internal interface ISharedSize
{
    static abstract bool HoldsOpinions { get; }

    static abstract ArrayView<float> Allocate();
}

/// <summary>
/// Exactly what each launch asks for. OpenCL needs the fixed sizes instead: there ILGPU's dynamic shared memory goes
/// through a program-wide variable, which groups would overwrite for each other.
/// </summary>
internal readonly struct ExactShared : ISharedSize
{
    public static bool HoldsOpinions => true;

    public static ArrayView<float> Allocate() => SharedMemory.GetDynamic<float>();
}

/// <summary>8 KiB: the paper's hybrid runs, and 2000 particles.</summary>
internal readonly struct SmallShared : ISharedSize
{
    public const int Floats = 2048;

    public static bool HoldsOpinions => true;

    public static ArrayView<float> Allocate() => SharedMemory.Allocate<float>(Floats);
}

/// <summary>44 KiB: 10⁴ particles.</summary>
internal readonly struct LargeShared : ISharedSize
{
    public const int Floats = 11264;

    public static bool HoldsOpinions => true;

    public static ArrayView<float> Allocate() => SharedMemory.Allocate<float>(Floats);
}

/// <summary>
/// 24 KiB: the finest density, within the 32 KiB that OpenCL guarantees. Opinions stay in global memory.
/// </summary>
internal readonly struct StateShared : ISharedSize
{
    public const int Floats = 6144;

    public static bool HoldsOpinions => false;

    public static ArrayView<float> Allocate() => SharedMemory.Allocate<float>(Floats);
}
