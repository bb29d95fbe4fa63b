namespace GpuOpinion.Kernels;

/// <summary>Where agents start.</summary>
internal sealed class AgentStart<L, F, I> : Formulas<L, F, I>
    where L : ILanes<F, I>
    where F : struct
    where I : struct
{
    /// <summary>
    /// The opinions in slots <paramref name="first"/>, first + 1, …. An agent's position, its number in its group or
    /// a random one, finds its bin in integers, so rounding cannot carry it across a gap between bins.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static F Of<TRun>(
        in TRun run, in KernelPlan plan, in RoundKeys<I> keys, in CounterPrefix<I> prefix, int first)
        where TRun : struct, ISharedRun<F, I>
    {
        int startAt = run.StartAt;
        int origin = 0;
        int end = plan.Agents.Count;
        if (plan.Society.Groups > 1)
        {
            int group = Slots.GroupOf(in run, in plan.Society, first);
            startAt += group * plan.Society.StartLength;
            origin = Slots.First(in run, in plan.Society, group);
            end = Slots.End(in run, in plan.Society, group);
        }

        I agent = L.Add(L.Splat(first), L.Indices);
        I position = L.Sub(agent, L.Splat(origin));
        if (plan.RandomStart != 0)
        {
            position = L.ShiftRight(Philox<L, F, I>.Blocks(in keys, in prefix, first).X0, 32 - NoiseStream.StartBits);
        }

        I w = L.AsBits(At(in run, startAt, plan.Agents.StartBins, position));
        return L.FromBits(L.IfLess(agent, L.Splat(end), w, L.AsBits(L.Splat(1f))));
    }

    /// <summary>The opinion at a position, from <see cref="StartRow"/> rows of this length.</summary>
    [MethodImpl(AggressiveInlining)]
    public static F At<TRun>(in TRun run, int rowsAt, int bins, I position)
        where TRun : struct, IPicker<F, I>
    {
        I bin = L.Splat(0);
        for (int jump = bins >> 1; jump > 0; jump >>= 1)
        {
            I next = L.Add(bin, L.Splat(jump));
            bin = L.IfLess(position, L.AsBits(run.PickConstants(rowsAt, bins, next)), bin, next);
        }

        I after = L.Sub(position, L.AsBits(run.PickConstants(rowsAt, bins, bin)));
        I before = L.Sub(L.AsBits(run.PickConstants(rowsAt + (int)StartRow.Last * bins, bins, bin)), position);
        Real low = run.PickConstants(rowsAt + (int)StartRow.Low * bins, bins, bin);
        Real high = run.PickConstants(rowsAt + (int)StartRow.High * bins, bins, bin);

        // Measured from the bin's middle, so that a symmetric start is symmetric to the last bit.
        Real t = L.ToFloat(L.Sub(after, before)) / Max(L.ToFloat(L.Add(after, before)), Splat(1f));
        I inside = L.AsBits(Clip(((high + low + t * (high - low)) * Splat(0.5f)).Rounded, 1f));
        I upper = L.IfLess(before, L.Splat(1), L.AsBits(high), inside);
        return L.FromBits(L.IfLess(after, L.Splat(1), L.AsBits(low), upper));
    }
}
