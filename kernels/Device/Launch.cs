using ILGPU;
using ILGPU.Runtime;

namespace GpuOpinion.Kernels;

/// <summary>A compiled kernel. All kernels take the same arguments, so that one piece of host code launches them all.</summary>
/// <param name="stream">The queue.</param>
/// <param name="config">The groups and their threads.</param>
/// <param name="table">The plan's constants.</param>
/// <param name="state">Each run's polls and density between launches.</param>
/// <param name="opinions">Each run's agents, or one segment of a wide run's.</param>
/// <param name="tallies">Each run's <see cref="Tally"/> row.</param>
/// <param name="partials">A wide run's sums, <see cref="WideKernels.Totals"/> for each group.</param>
/// <param name="plan">The scenario.</param>
/// <param name="launch">What this launch is to do.</param>
internal delegate void Launcher(
    AcceleratorStream stream, KernelConfig config,
    ArrayView<float> table, ArrayView<float> state, ArrayView<float> opinions, ArrayView<int> tallies, ArrayView<long> partials, KernelPlan plan, Launch launch);

/// <summary>The runs, steps and agents that one launch covers.</summary>
internal struct Launch
{
    public int FirstRun;
    public int Runs;
    public int FromStep;
    public int ToStep;

    /// <summary>The floats of state that a run keeps between launches.</summary>
    public int KeptState;

    /// <summary>The floats of state that a run uses within a step, the kept ones first.</summary>
    public int WorkingState;

    /// <summary>The number of the first agent in the launch's buffer of opinions.</summary>
    public int FirstAgent;

    /// <summary>The agents of one run in that buffer, padding included.</summary>
    public int Agents;

    /// <summary>Whether a group keeps its opinions in shared memory, behind the working state.</summary>
    public int SharedOpinions;

    /// <summary>How many groups write a wide run's partial sums.</summary>
    public int Groups;
}
