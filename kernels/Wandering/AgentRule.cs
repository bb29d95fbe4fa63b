namespace GpuOpinion.Kernels;

/// <summary>How an agent with opinion w and propensity a moves in one step.</summary>
internal sealed class AgentRule<L, F, I> : Formulas<L, F, I>
    where L : ILanes<F, I>
    where F : struct
    where I : struct
{
    /// <summary>An agent that thinks for itself. The noise is √(2μΔt).</summary>
    [MethodImpl(AggressiveInlining)]
    public static F Unguided(Real w, Real a, in Drift<F> drift, Real noise, Real z) =>
        Clip(w + a * (drift.Offset + drift.Slope * w + noise * z), 1f);

    /// <summary>The same if its choice lies below the limit; otherwise the density shifts it.</summary>
    [MethodImpl(AggressiveInlining)]
    public static F Guided(Real w, Real a, in Drift<F> drift, Real noise, Real z, I choice, I limit, Real shift)
    {
        Real pull = drift.Offset + drift.Slope * w;
        Real alone = w + a * (pull + noise * z);
        Real guided = shift + a * pull + w;
        return Clip(L.IfLess(choice, limit, alone.Lanes, guided.Lanes), 1f);
    }

    /// <summary>What an agent adds to a count.</summary>
    [MethodImpl(AggressiveInlining)]
    public static I Side(F w, Headcount what, float undecided)
    {
        float threshold = what == Headcount.Vote ? 0f : undecided;
        F no = L.IfLess(w, L.Splat(-threshold), L.Splat(what == Headcount.Decided ? 1f : -1f), L.Splat(0f));
        return L.Truncate(L.IfLess(L.Splat(threshold), w, L.Splat(1f), no));
    }
}
