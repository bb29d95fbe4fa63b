namespace GpuOpinion.Kernels;

/// <summary>What a poll publishes in place of the true gap.</summary>
internal sealed class PollDistortion<L, F, I> : Formulas<L, F, I>
    where L : ILanes<F, I>
    where F : struct
    where I : struct
{
    /// <summary>clip(P + offset + σ·E + Z·√((S − P²)/n), ±1), where S is the share that is decided.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static F Publish<TRun>(in TRun run, in KernelPlan plan, int poll, Real gap, I decided)
        where TRun : struct, IRun<F, I>
    {
        Real share = (L.ToFloat(decided) * Splat(plan.Polls.PerLead)).Rounded;
        Real perRespondent = Splat(run.Constant(plan.Polls.DistortionsAt + plan.Polls.Count + poll));
        Real sampling = Sqrt((Max(share - (gap * gap).Rounded, Splat(0f)) * perRespondent).Rounded);
        Real offset = Splat(run.Constant(plan.Polls.DistortionsAt + poll));
        F e = RunDraws<L, F, I>.PollError(in run, in plan);
        F z = RunDraws<L, F, I>.PollSample(in run, in plan, poll);
        return Clip(gap + offset + Splat(plan.Polls.SharedError) * e + z * sampling, 1f);
    }
}
