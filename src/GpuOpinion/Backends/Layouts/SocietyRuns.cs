using GpuOpinion.Backends.Cpu;
using GpuOpinion.Backends.Gpu;
using GpuOpinion.Compiling;
using GpuOpinion.Kernels;

namespace GpuOpinion.Backends.Layouts;

/// <summary>Agents in groups, with a confidence bound or with other damping, whose drifts come from a census.</summary>
internal sealed class SocietyRuns<TIncrements, TPropensity>(CompiledAgents compiled) : SharedRuns(compiled)
    where TIncrements : struct, IIncrements
    where TPropensity : struct, IPropensity
{
    /// <summary>About how many plain agents one of these costs.</summary>
    private const int AgentWork = 2;

    protected override int SharedState => AtomicCensus.Rows * Census.Buckets(Society);

    protected override double StepWork =>
        (Compiled.PaddedAgents + SharedState) * (AgentWork + (Society.Agents.Strips.Reach / GpuLoad.ReachPerAgent));

    private SocietyConstants Society => Compiled.Constants.Society;

    public override IRunner OnCpu<L, F, I>(int cores) =>
        new CpuSociety<L, F, I, TIncrements, TPropensity>(Compiled, cores);

    protected override KernelMethod Batch<TSize, TReduction>() => SocietyKernel.Advance<TIncrements, TSize, TReduction>;

    protected override WideKernelSet Wide<TReduction>() =>
        WideKernelSet.Of<SocietyListening, SocietyMover<TIncrements>, TReduction>();
}
