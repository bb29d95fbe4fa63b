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
    private long sum;

    protected override void Survey(Pass pass) => sum = Do(new Job(pass));

    [MethodImpl(AggressiveOptimization)]
    protected override void Step(int fromStep, int toStep) =>
        AgentPopulation<L, F, I, CoreRun<L, F, I>, Agents>.Advance(in run, new Agents(this), in plan, fromStep, toStep);

    [MethodImpl(AggressiveOptimization)]
    protected override long SumUp(int from, int to) => job.Pass switch
    {
        Pass.Move when TIncrements.IsLevelled => LevelPasses<L, F, I>.Move<TGuidance, TPropensity>(
            in run, in plan, in keys, opinions.Pointer, from, to, job.Step, job.Drift),
        Pass.Move => GaussianPasses<L, F, I>.Move<TGuidance, TPropensity>(
            in run, in plan, in keys, opinions.Pointer, from, to, job.Step, job.Drift),
        _ => AgentPasses<L, F, I>.Sum(opinions.Pointer, from, to),
    };

    private readonly struct Agents(CpuAgents<L, F, I, TIncrements, TGuidance, TPropensity> owner)
        : IAgents<CoreRun<L, F, I>>
    {
        public long Sum(in CoreRun<L, F, I> run, in KernelPlan plan) => owner.sum;

        public int Count(in CoreRun<L, F, I> run, in KernelPlan plan, Headcount what) =>
            (int)owner.Do(new Job(Pass.Count, What: what));

        [MethodImpl(AggressiveInlining)]
        public long Move(in CoreRun<L, F, I> run, in KernelPlan plan, int step, Drift<float> drift)
        {
            owner.sum = owner.Do(new Job(Pass.Move, step, drift));
            return owner.sum;
        }
    }
}
