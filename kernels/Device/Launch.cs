using ILGPU;
using ILGPU.Runtime;

namespace GpuOpinion.Kernels;

/// <summary>A kernel. All take the same arguments, so that one piece of host code launches them all.</summary>
internal delegate void KernelMethod(Buffers buffers, KernelPlan plan, Launch launch);

/// <summary>A kernel that has been compiled for a device.</summary>
internal delegate void Launcher(
    AcceleratorStream stream, KernelConfig config, Buffers buffers, KernelPlan plan, Launch launch);

/// <summary>A batch's global memory.</summary>
internal struct Buffers
{
    /// <summary>The plan's constants.</summary>
    public ArrayView<float> Table;

    /// <summary>Each run's polls and density between launches.</summary>
    public ArrayView<float> State;

    /// <summary>Each run's agents, or one segment of a wide run's.</summary>
    public ArrayView<float> Opinions;

    /// <summary>Each run's <see cref="Tally"/> row.</summary>
    public ArrayView<int> Tallies;

    /// <summary>A wide run's <see cref="WideTotals"/>, or the census of each run on a network.</summary>
    public ArrayView<int> Totals;

    /// <summary>A network's words, as <see cref="NetworkConstants"/> lays them out.</summary>
    public ArrayView<float> Network;
}

/// <summary>The runs, steps and agents that one launch covers.</summary>
internal struct Launch
{
    /// <summary>Here they take no registers and no arithmetic.</summary>
    public RoundKeys<int> Keys;

    /// <summary>
    /// Where shared memory has the opinions, if it holds them; on a network, where their buffer has the present ones.
    /// </summary>
    public int OpinionsAt;

    /// <summary>For cells, whose one step may take several launches.</summary>
    public SubStepRange SubSteps;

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

    /// <summary>The agents of one run, padding included.</summary>
    public int Agents;

    /// <summary>How many thread groups share a wide run.</summary>
    public int ThreadGroups;

    /// <summary>How many threads share the groups of a run of cells.</summary>
    public int Members;
}
