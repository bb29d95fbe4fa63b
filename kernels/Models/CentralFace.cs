namespace GpuOpinion.Kernels;

/// <summary>The central scheme's rates of crossing a face, shared by the density and the fluctuating model.</summary>
internal static class CentralFace
{
    /// <summary>Half the drift plus the diffusion on either side, both raised just enough that neither is negative.</summary>
    [MethodImpl(AggressiveInlining)]
    public static (F Rightward, F Leftward) Rates<L, F, I>(in Drift<F> drift, F position, F speed, F leftDiffusion, F rightDiffusion)
        where L : ILanes<F, I>
        where F : struct
        where I : struct
    {
        F half = L.Mul(speed, L.Fma(drift.Slope, position, drift.Offset));
        F rightward = L.Add(leftDiffusion, half), leftward = L.Sub(rightDiffusion, half);
        F deficit = L.Min(L.Min(rightward, leftward), L.Splat(0f));
        return (L.Sub(rightward, deficit), L.Sub(leftward, deficit));
    }
}
