namespace GpuOpinion.Kernels;

/// <summary>
/// A scenario as the fast back ends see it: single-precision constants with Δt folded in, and offsets into one
/// read-only table of floats. Flags are integers because ILGPU refuses <see cref="bool"/> in kernel parameters.
/// </summary>
internal struct KernelPlan
{
    public int SeedLow;
    public int SeedHigh;
    public int Steps;
    public int RandomStart;

    /// <summary>1/N.</summary>
    public float PerAgent;

    /// <summary>αΔt.</summary>
    public float Compromise;

    public AgentPlan Agents;
    public PollPlan Polls;
    public GridPlan Grid;
}

/// <summary>What the agents need.</summary>
internal struct AgentPlan
{
    public int Count;

    /// <summary>The agents that fill the last tile.</summary>
    public int Padding;

    /// <summary>θαΔt/(N − 1), per fixed-point unit of the sum of opinions.</summary>
    public float SumPull;

    /// <summary>(1 − θ)αΔt.</summary>
    public float DensityPull;

    /// <summary>θαΔt·N/(N − 1) + (1 − θ)αΔt.</summary>
    public float TotalPull;

    /// <summary>√(2μΔt).</summary>
    public float Noise;

    /// <summary>δ.</summary>
    public float Delta;

    /// <summary>θ·2¹², rounded.</summary>
    public int ChoiceLimit;

    /// <summary>Where the <see cref="StartRow"/> rows lie in the table.</summary>
    public int BinsAt;

    /// <summary>The length of those rows: a power of two.</summary>
    public int Bins;
}

/// <summary>What the polls need.</summary>
internal struct PollPlan
{
    public int Count;

    /// <summary>Where the table holds each poll's step, as integers, and after them one that never comes.</summary>
    public int StepsAt;

    /// <summary>Where the table holds pηΔt for each step since a poll.</summary>
    public int WeightsAt;

    /// <summary>The number of steps for which a poll acts.</summary>
    public int Span;

    /// <summary>ν.</summary>
    public float Exponent;

    /// <summary>W⁰.</summary>
    public float Undecided;

    /// <summary>1 for the drag bias, 0 for push.</summary>
    public float Drag;
}

/// <summary>What the density needs, on nodes beside agents or on the cells of the fluctuating model.</summary>
internal struct GridPlan
{
    /// <summary>J or C; 0 without a density.</summary>
    public int Count;

    /// <summary>The distance between two rows, in the table and in a run's state. Rows end in zeros, which serve as ghost cells.</summary>
    public int Stride;

    /// <summary>Where the <see cref="NodeRow"/> or <see cref="CellRow"/> rows lie in the table.</summary>
    public int RowsAt;

    /// <summary>Where the density lies in a run's state, which starts with the polls' signed strengths.</summary>
    public int StateAt;

    public int Central;

    /// <summary>Whether agents follow the density, as in the hybrid model.</summary>
    public int Guides;

    /// <summary>Δw.</summary>
    public float Spacing;

    /// <summary>1/Δw.</summary>
    public float PerSpacing;

    /// <summary>2μΔt/Δw².</summary>
    public float DiffusionNumber;

    /// <summary>The largest a(W)·|W| on the nodes.</summary>
    public float LargestLever;

    [MethodImpl(AggressiveInlining)]
    public readonly int At(NodeRow row) => RowsAt + ((int)row * Stride);

    [MethodImpl(AggressiveInlining)]
    public readonly int At(CellRow row) => RowsAt + ((int)row * Stride);

    [MethodImpl(AggressiveInlining)]
    public readonly int At(StateRow row) => StateAt + ((int)row * Stride);
}
