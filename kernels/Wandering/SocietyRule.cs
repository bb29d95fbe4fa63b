namespace GpuOpinion.Kernels;

/// <summary>How an agent moves under any damping. Under the paper's it gives the bits of the paper's rules.</summary>
internal sealed class SocietyRule<L, F, I> : Formulas<L, F, I>
    where L : ILanes<F, I>
    where F : struct
    where I : struct
{
    [MethodImpl(AggressiveInlining)]
    public static F Move<TIncrements>(
        Real w, Real a, in Drift<F> drift, Real noise, Real z, int dampsDrift, int dampsNoise)
        where TIncrements : struct, IIncrements
    {
        if (dampsDrift != 0)
        {
            return TIncrements.IsLevelled
                ? Clip(
                    LevelRule<L, F, I>.Unguided(w, a, drift.Slope, LevelRule<L, F, I>.Push(drift.Offset, noise, z)), 1f)
                : AgentRule<L, F, I>.Unguided(w, a, in drift, noise, z);
        }

        Real drifted = w + (drift.Offset + drift.Slope * w);
        if (dampsNoise != 0)
        {
            return Clip(drifted + (a * noise).Rounded * z, 1f);
        }

        Real moved = drifted + noise * z;
        Real wall = Clip(moved, 1f);
        return Clip(wall + (wall - moved), 1f);
    }
}
