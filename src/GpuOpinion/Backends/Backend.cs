namespace GpuOpinion;

/// <summary>
/// What computes the runs. All but <see cref="Reference"/> give the same bytes; a named OpenCL device that does not
/// draws a warning.
/// </summary>
public enum Backend
{
    /// <summary>
    /// A GPU where one is quicker for the job and gives the CPU's bytes, and otherwise <see cref="Cpu"/>. A GPU that
    /// fails gives way to the CPU with a warning.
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

    /// <summary>CUDA, else OpenCL, on a device that gives the CPU's bytes. It never falls back.</summary>
    Gpu,
}
