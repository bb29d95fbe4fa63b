namespace GpuOpinion;

/// <summary>
/// What computes the runs. All but <see cref="Reference"/> give the same bytes, except that OpenCL drivers may round
/// differently.
/// </summary>
public enum Backend
{
    /// <summary>
    /// CUDA, else an OpenCL GPU, else <see cref="Cpu"/>; a GPU that fails gives way to the CPU with a warning.
    /// </summary>
    Auto,

    /// <summary>NVIDIA GPUs.</summary>
    Cuda,

    /// <summary>GPUs with OpenCL 2.0.</summary>
    OpenCL,

    /// <summary>Single precision in vector registers, on all cores.</summary>
    Cpu,

    /// <summary>Plain double precision on the same random bits. Slow; the others are checked against it.</summary>
    Reference,

    /// <summary>The GPU kernels on ILGPU's CPU accelerator. Very slow; for tests.</summary>
    Emulator,
}
