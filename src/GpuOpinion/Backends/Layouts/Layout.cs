using GpuOpinion.Backends.Cpu;
using GpuOpinion.Backends.Gpu;
using GpuOpinion.Compiling;
using GpuOpinion.Kernels;
using GpuOpinion.Planning;

namespace GpuOpinion.Backends.Layouts;

/// <summary>
/// A compiled plan, with how its runs lie on lanes and threads, and the runners and kernels that move them there. The
/// fast back ends ask this, and know nothing of populations. Its type arguments choose the specialised code.
/// </summary>
internal abstract class Layout
{
    public abstract CompiledPlan Compiled { get; }

    /// <exception cref="InputException">The fast back ends cannot run the plan.</exception>
    public static Layout Of(Plan plan)
    {
        Steering.Attach(plan);
        bool isDiscrete = plan.Scenario.Increments == Increments.Discrete;
        return isDiscrete ? Of<DiscreteIncrements>(plan) : Of<GaussianIncrements>(plan);
    }

    /// <summary>
    /// What a runner on a core takes at once, with vectors of so many lanes: runs, and floats of memory.
    /// </summary>
    public virtual (int Runs, long Floats) OnCore(int lanes) => (1, Compiled.Plan.Values);

    /// <summary>A runner on vectors of these lanes, for which so many cores may share each run.</summary>
    public abstract IRunner OnCpu<L, F, I>(int cores)
        where L : ICpuLanes<F, I>
        where F : unmanaged
        where I : unmanaged;

    /// <summary>How a device best takes about so many runs.</summary>
    /// <exception cref="InputException">One run does not fit on it.</exception>
    public abstract GpuShape ShapeOn(GpuDevice device, int runs);

    /// <summary>A runner that borrows a queue. This compiles the kernels that it needs.</summary>
    public abstract GpuRunner OnGpu(GpuQueue queue, GpuShape shape);

    private static Layout Of<TIncrements>(Plan plan)
        where TIncrements : struct, IIncrements => plan.Scenario.Delta switch
        {
            1 => Of<TIncrements, LinearPropensity>(plan),
            2 => Of<TIncrements, QuadraticPropensity>(plan),
            _ => Of<TIncrements, PowerPropensity>(plan),
        };

    /// <summary>The one place that tells populations apart. A new one is a line here.</summary>
    private static Layout Of<TIncrements, TPropensity>(Plan plan)
        where TIncrements : struct, IIncrements
        where TPropensity : struct, IPropensity => plan switch
        {
            CellPlan cells => new RunsInLanes<TIncrements>(new(cells)),
            NetworkPlan network => new NetworkRuns<TIncrements, TPropensity>(new(network)),
            AgentPlan { IsGuided: true } agents => new PlainRuns<TIncrements, Guided, TPropensity>(new(agents)),
            AgentPlan { Society.IsPlain: true } plain => new PlainRuns<TIncrements, Unguided, TPropensity>(new(plain)),
            AgentPlan agents => new SocietyRuns<TIncrements, TPropensity>(new(agents)),
            _ => throw new ArgumentException($"No layout takes a {plan.GetType().Name}.", nameof(plan)),
        };
}
