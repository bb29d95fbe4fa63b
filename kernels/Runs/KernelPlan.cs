namespace GpuOpinion.Kernels;

/// <summary>
/// A scenario as the fast back ends see it: single-precision constants with Δt folded in, and offsets into one
/// read-only table of floats. Flags are integers because ILGPU refuses <see cref="bool"/> in kernel parameters.
/// </summary>
internal struct KernelPlan
{
    public Seed Seed;
    public int Steps;
    public int RandomStart;

    /// <summary>The integers that a run records.</summary>
    public int Tallies;

    /// <summary>Where the table has the levels of discrete increments, twice over.</summary>
    public int LevelsAt;

    /// <summary>Where the table has the start of a batch's first run. Nothing but starts comes after it.</summary>
    public int StartAt;

    /// <summary>How far on it has the next run's; 0 if all start alike.</summary>
    public int StartStride;

    public DrawConstants Draws;
    public PollConstants Polls;
    public PushConstants Pushes;
    public CourseConstants Course;
    public MeanFieldConstants Field;
    public AgentConstants Agents;
    public NodeConstants Nodes;
    public CellConstants Cells;
    public SocietyConstants Society;
    public NetworkConstants Network;
}

/// <summary>What the agents need.</summary>
internal struct AgentConstants
{
    public int Count;

    /// <summary>The slots that fill the last tile, and each group's last line.</summary>
    public int Padding;

    /// <summary>√(2μΔt).</summary>
    public float Noise;

    /// <summary>δ.</summary>
    public float Delta;

    /// <summary>θ·2¹², rounded.</summary>
    public int ChoiceLimit;

    /// <summary>
    /// The length of the <see cref="StartRow"/> rows with which a run's start begins: a power of two.
    /// </summary>
    public int StartBins;
}

/// <summary>What the density beside the agents needs. Its rows end in zeros, which serve as ghost nodes.</summary>
internal struct NodeConstants
{
    /// <summary>J; 0 without a density.</summary>
    public int Count;

    /// <summary>Where a run's start has f₀.</summary>
    public int StartAt;

    /// <summary>Where the <see cref="NodeRow"/> rows lie in the table.</summary>
    public int RowsAt;

    /// <summary>The distance between two of them.</summary>
    public int Stride;

    /// <summary>Where the table has the scheme's rows for each of a node's constants.</summary>
    public int PositionAt;
    public int SpeedAt;
    public int DiffusionAt;
    public int DiffusionSlopeAt;
    public int ThinnessAt;
    public int MomentAt;

    /// <summary>Where a run's state has the density. The rows after it do not outlive a step.</summary>
    public int DensityAt;

    /// <summary>Where it has what crosses each face in a sub-step (central), or leaves each node (upwind).</summary>
    public int FluxAt;

    /// <summary>Where it has −DΔt at each node: how far the density moves an agent there.</summary>
    public int ShiftAt;

    /// <summary>Where it has the change of that shift over Δw (central).</summary>
    public int ShiftSlopeAt;

    public int Central;

    /// <summary>1 if agents follow the density.</summary>
    public int Guides;

    /// <summary>Δw.</summary>
    public float Spacing;

    /// <summary>1/Δw.</summary>
    public float PerSpacing;

    /// <summary>1/Δw + ½.</summary>
    public float PlaceOfZero;

    /// <summary>2μΔt/Δw².</summary>
    public float DiffusionNumber;

    /// <summary>The sub-steps that this alone needs.</summary>
    public SubStepCount Fewest;

    /// <summary>The largest a(W)·|W| on the nodes.</summary>
    public float LargestLever;

    [MethodImpl(AggressiveInlining)]
    public readonly int At(NodeRow row) => RowsAt + (int)row * Stride;
}

/// <summary>The sub-steps of a density's step, and the part of it that each takes.</summary>
internal readonly record struct SubStepCount(int Count, float Part)
{
    [MethodImpl(AggressiveInlining)]
    public static SubStepCount For(float need)
    {
        float count = Elementary<Scalar, float, int>.CountUp(need);
        return new((int)count, Exact.Div(1f, count));
    }
}

/// <summary>What a population of shares on cells needs. <see cref="CellGroup"/> adds what is one group's own.</summary>
internal struct CellConstants
{
    /// <summary>The number of <see cref="CellEntry"/> values.</summary>
    public const int Entries = (int)CellEntry.PollVariance + 1;

    /// <summary>C.</summary>
    public int Count;

    /// <summary>Where a run's state has the first group's shares.</summary>
    public int SharesAt;

    /// <summary>The floats that a group takes there, with the empty cells after its own.</summary>
    public int Stride;

    /// <summary>1/d.</summary>
    public float PerSpacing;

    /// <summary>Where a run's state has a group's shares.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly int SharesOf(int group) => SharesAt + group * Stride;
}
