using GpuOpinion.Kernels;

namespace GpuOpinion.Backends.Cpu;

/// <summary>A batch of a society's slots, with its noise and the memory that its passes work in.</summary>
internal unsafe struct DrawnBatch<I>
    where I : unmanaged
{
    public int From;
    public int To;

    /// <summary>Those of its first slot and on, as are the increments and propensities.</summary>
    public float* Opinions;

    public float* Increments;
    public float* Propensities;
    public Words<I>* Bits;

    /// <summary>With a confidence bound, room for each slot's strip.</summary>
    public uint* Strips;

    /// <summary>Without one, room for a vector for each of its groups and for the one before.</summary>
    public I* Sums;

    public readonly float* End => Opinions + (To - From);
}
