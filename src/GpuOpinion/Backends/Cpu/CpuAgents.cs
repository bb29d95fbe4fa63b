using System.Runtime.CompilerServices;
using GpuOpinion.Compiling;
using GpuOpinion.Kernels;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace GpuOpinion.Backends.Cpu;

/// <summary>Agents who all listen to one another, perhaps beside a density.</summary>
internal sealed unsafe class CpuAgents<L, F, I, TIncrements, TGuidance, TPropensity>(CompiledPlan compiled, int cores)
    : CpuAgentRunner<L, F, I>(compiled, cores)
    where L : ICpuLanes<F, I>
    where F : unmanaged
    where I : unmanaged
    where TIncrements : struct, IIncrements
    where TGuidance : struct, IGuidance
    where TPropensity : struct, IPropensity
{
    /// <summary>For the passes of discrete increments, where one core has the whole run.</summary>
    private readonly AlignedFloats scratch = new(TIncrements.IsLevelled ? LevelPasses<L, F, I>.ScratchFloats : 0);

    /// <summary>What the padding adds to a pass's sum.</summary>
    private readonly long padding = (long)compiled.Constants.Agents.Padding * FixedPoint.OpinionUnit;

    private long sum;

    public override void Dispose()
    {
        scratch.Dispose();
        base.Dispose();
    }

    protected override void Survey(Pass pass) => sum = Do(new Job(pass)) - padding;

    [MethodImpl(AggressiveOptimization)]
    protected override void Step(int fromStep, int toStep) =>
        AgentPopulation<L, F, I, CoreRun<L, F, I>, Agents, Density<L, F, I, CoreRun<L, F, I>>>
            .Advance(in run, new Agents(this), default, in plan, fromStep, toStep);

    [MethodImpl(AggressiveOptimization)]
    protected override long SumUp(int from, int to) => job.Pass switch
    {
        Pass.Move when TIncrements.IsLevelled => MovePiece(from, to),
        Pass.Move => GaussianPasses<L, F, I>.Move<TGuidance, TPropensity>(
            in run, in plan, in Keys, in coupling, opinions.Pointer, from, to, job.Step, job.Drift),
        _ => AgentPasses<L, F, I>.Sum(opinions.Pointer, from, to),
    };

    /// <summary>A core that shares the run brings its own scratch.</summary>
    [SkipLocalsInit, MethodImpl(NoInlining | AggressiveOptimization)]
    private long MovePiece(int from, int to)
    {
        const int line = 16;
        float* memory = stackalloc float[LevelPasses<L, F, I>.ScratchFloats + line];
        float* aligned = (float*)((nuint)(memory + line) & ~(nuint)(line * sizeof(float) - 1));
        return LevelPasses<L, F, I>.Move<TGuidance, TPropensity>(
            in run, in plan, in Keys, opinions.Pointer, aligned, from, to, job.Step, job.Drift.Offset, job.Drift.Slope);
    }

    /// <summary>
    /// A few hundred agents take so little time that the way to them counts, so one core goes there without a job.
    /// </summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private long Move(int step, float offset, float slope)
    {
        long padded = TIncrements.IsLevelled && !IsShared
            ? LevelPasses<L, F, I>.Move<TGuidance, TPropensity>(
                in run, in plan, in Keys, opinions.Pointer, scratch.Pointer, 0, PaddedAgents, step, offset, slope)
            : Do(new Job(Pass.Move, step, new Drift<float>(offset, slope)));
        sum = padded - padding;
        return sum;
    }

    /// <summary>Kept out of the time loop, where it would use up the JIT's budget for inlining.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private int Count(Headcount what) => (int)Do(new Job(Pass.Count, What: what));

    private readonly struct Agents(CpuAgents<L, F, I, TIncrements, TGuidance, TPropensity> owner)
        : IAgents<CoreRun<L, F, I>>
    {
        public long Sum(in CoreRun<L, F, I> run, in KernelPlan plan) => owner.sum;

        public int Count(in CoreRun<L, F, I> run, in KernelPlan plan, Headcount what) => owner.Count(what);

        [MethodImpl(AggressiveInlining)]
        public long Move(in CoreRun<L, F, I> run, in KernelPlan plan, int step, Drift<float> drift) =>
            owner.Move(step, drift.Offset, drift.Slope);
    }
}
