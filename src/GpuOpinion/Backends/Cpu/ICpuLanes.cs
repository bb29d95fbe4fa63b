using GpuOpinion.Kernels;

namespace GpuOpinion.Backends.Cpu;

/// <summary>Vector lanes, with what only the CPU needs: memory, and sums across lanes.</summary>
internal unsafe interface ICpuLanes<F, I> : ILanes<F, I>
    where F : struct
    where I : struct
{
    static abstract string Name { get; }

    static abstract F Load(float* source);

    static abstract void Store(float* target, F value);

    /// <summary>
    /// For each lane, its own entry of a row. May read <see cref="Compiling.CompiledPlan.Slack"/> floats, however short
    /// the row.
    /// </summary>
    static abstract F Pick(float* row, int length, I indices);

    /// <summary>
    /// For each lane, the one of eight values that its lowest three bits name. The vectors hold the values, repeated
    /// as far as they reach, from the first and from the fifth.
    /// </summary>
    static abstract F PickOfEight(F fromFirst, F fromFifth, I bits);

    /// <summary>The sum of the lanes, wrapping.</summary>
    static abstract int Sum(I lanes);

    static abstract long WideSum(I lanes);
}
