using GpuOpinion.Backends.Cpu;
using GpuOpinion.Backends.Gpu;
using GpuOpinion.Compiling;
using GpuOpinion.Kernels;

namespace GpuOpinion.Backends.Layouts;

/// <summary>The fast path for the paper's agents, who all feel one drift, perhaps beside a density.</summary>
internal sealed class PlainRuns<TIncrements, TGuidance, TPropensity>(CompiledAgents compiled) : SharedRuns(compiled)
    where TIncrements : struct, IIncrements
    where TGuidance : struct, IGuidance
    where TPropensity : struct, IPropensity
{
    protected override int SharedState => Compiled.DensityState;

    protected override double StepWork => Compiled.PaddedAgents + GpuLoad.GridWork(Compiled.Plan);

    public override IRunner OnCpu<L, F, I>(int cores) =>
        new CpuAgents<L, F, I, TIncrements, TGuidance, TPropensity>(Compiled, cores);

    protected override KernelMethod Batch<TSize, TReduction>() =>
        BatchKernel.Advance<TIncrements, TGuidance, TPropensity, TSize, TReduction>;

    protected override WideKernelSet Wide<TReduction>() =>
        WideKernelSet.Of<PlainListening, PlainMover<TIncrements, TGuidance, TPropensity>, TReduction>();
}
