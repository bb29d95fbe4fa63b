namespace GpuOpinion.Kernels;

/// <summary>Compromise and polls over one step, before the propensity. Both are linear in w: Offset + Slope·w.</summary>
internal readonly record struct Drift<F>(F Offset, F Slope)
    where F : struct;

/// <summary>Where an agent starts, and how it moves in one step.</summary>
internal static class AgentRule<L, F, I>
    where L : ILanes<F, I>
    where F : struct
    where I : struct
{
    /// <summary>
    /// The starting opinions of agents <paramref name="first"/>, first + 1, …. An agent's position, its own number or
    /// a random one, finds its bin in integers, so rounding cannot carry it across a gap between bins.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static F Start<TTeam>(in TTeam team, in KernelPlan plan, in RoundKeys<I> keys, in CounterPrefix<I> prefix, int first)
        where TTeam : struct, ITeam<F, I>
    {
        I agent = L.Add(L.Splat(first), L.Indices);
        I position = agent;
        if (plan.RandomStart != 0)
        {
            position = L.ShiftRight(Philox<L, F, I>.Blocks(in keys, in prefix, first).X0, 32 - NoiseStream.StartBits);
        }

        I bin = L.Splat(0);
        for (int jump = plan.Agents.Bins >> 1; jump > 0; jump >>= 1)
        {
            I next = L.Add(bin, L.Splat(jump));
            bin = L.IfLess(position, L.AsBits(Bin(in team, in plan, StartRow.First, next)), bin, next);
        }

        I after = L.Sub(position, L.AsBits(Bin(in team, in plan, StartRow.First, bin)));
        I before = L.Sub(L.AsBits(Bin(in team, in plan, StartRow.Last, bin)), position);
        F low = Bin(in team, in plan, StartRow.Low, bin), high = Bin(in team, in plan, StartRow.High, bin);

        // Measured from the bin's middle, so that a symmetric start is symmetric to the last bit.
        F t = L.Div(L.ToFloat(L.Sub(after, before)), L.Max(L.ToFloat(L.Add(after, before)), L.Splat(1f)));
        I w = L.AsBits(L.Clip(L.Mul(L.Fma(t, L.Sub(high, low), L.Add(high, low)), L.Splat(0.5f)), 1f));
        w = L.IfLess(after, L.Splat(1), L.AsBits(low), L.IfLess(before, L.Splat(1), L.AsBits(high), w));
        return L.FromBits(L.IfLess(agent, L.Splat(plan.Agents.Count), w, L.AsBits(L.Splat(1f))));
    }

    /// <summary>The particle model: w + a(w)·(drift + √(2μΔt)·Z), kept in [−1, 1].</summary>
    [MethodImpl(AggressiveInlining)]
    public static F Particle(F w, F propensity, in Drift<F> drift, F noise, F normal) =>
        L.Clip(L.Fma(propensity, L.Fma(noise, normal, L.Fma(drift.Slope, w, drift.Offset)), w), 1f);

    /// <summary>The hybrid model: as a particle if the choice lies below the limit, otherwise shifted by the density.</summary>
    [MethodImpl(AggressiveInlining)]
    public static F Hybrid(F w, F propensity, in Drift<F> drift, F noise, F normal, I choice, I limit, F shift)
    {
        F pull = L.Fma(drift.Slope, w, drift.Offset);
        F alone = L.Fma(propensity, L.Fma(noise, normal, pull), w);
        F guided = L.Add(L.Fma(propensity, pull, shift), w);
        return L.Clip(L.FromBits(L.IfLess(choice, limit, L.AsBits(alone), L.AsBits(guided))), 1f);
    }

    /// <summary>−clip(D[f](w)·Δt, ±Δw), from the rows that <see cref="DensityRule{L, F, I}"/> left for this step.</summary>
    [MethodImpl(AggressiveInlining)]
    public static F Shift<TTeam>(in TTeam team, in GridPlan grid, F w)
        where TTeam : struct, ITeam<F, I>
    {
        F place = L.Fma(w, L.Splat(grid.PerSpacing), L.Splat(Exact.Add(grid.PerSpacing, 0.5f)));
        I node = L.Truncate(place);
        F shift = team.Pick(grid.At(StateRow.Shift), grid.Count, node);
        if (grid.Central != 0)
        {
            F fromNode = L.Sub(L.Sub(place, L.ToFloat(node)), L.Splat(0.5f));
            shift = L.Clip(L.Fma(team.Pick(grid.At(StateRow.ShiftSlope), grid.Count, node), fromNode, shift), grid.Spacing);
        }

        return shift;
    }

    /// <summary>1 beyond the threshold, −1 below its negative, 0 between.</summary>
    [MethodImpl(AggressiveInlining)]
    public static I Side(F w, float threshold) =>
        L.Truncate(L.IfLess(L.Splat(threshold), w, L.Splat(1f), L.IfLess(w, L.Splat(-threshold), L.Splat(-1f), L.Splat(0f))));

    [MethodImpl(AggressiveInlining)]
    private static F Bin<TTeam>(in TTeam team, in KernelPlan plan, StartRow row, I bin)
        where TTeam : struct, ITeam<F, I> => team.PickConstants(plan.Agents.BinsAt + ((int)row * plan.Agents.Bins), plan.Agents.Bins, bin);
}
