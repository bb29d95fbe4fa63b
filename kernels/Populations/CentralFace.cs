namespace GpuOpinion.Kernels;

/// <summary>The central scheme's rates of crossing a face, between nodes and between cells alike.</summary>
internal sealed class CentralFace<L, F, I> : Formulas<L, F, I>
    where L : ILanes<F, I>
    where F : struct
    where I : struct
{
    /// <summary>Half the drift plus the diffusion on either side, both raised until neither is negative.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Rates(Real halfDrift, Real left, Real right, out Real rightward, out Real leftward)
    {
        Real r = left + halfDrift;
        Real l = right - halfDrift;
        Real deficit = Min(Min(r, l), Splat(0f));
        rightward = r - deficit;
        leftward = l - deficit;
    }
}
