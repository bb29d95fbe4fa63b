namespace GpuOpinion.Kernels;

/// <summary>
/// What groups, bounded confidence and other kinds of damping need. There is always one group or more.
/// </summary>
internal struct SocietyConstants
{
    /// <summary>The number of <see cref="GroupEntry"/> values.</summary>
    public const int Entries = (int)GroupEntry.Speed + 1;

    /// <summary>0 in the paper's model, which uses none of this.</summary>
    public int Groups;

    /// <summary>Where the table has the first group's entries.</summary>
    public int EntriesAt;

    /// <summary>Where it has a weight for each listener and speaker; 0 where homophily says it all.</summary>
    public int ContactsAt;

    /// <summary>Where it has the group of each stretch's first slot, as an integer.</summary>
    public int IndexAt;

    /// <summary>The logarithm of a stretch's length.</summary>
    public int IndexShift;

    /// <summary>The floats of one group's part of a run's start.</summary>
    public int StartLength;

    /// <summary>σΔt/√τ of local news.</summary>
    public float LocalNews;

    /// <summary>1 if the propensity acts on the drift.</summary>
    public int DampsDrift;

    /// <summary>1 if it acts on the noise; otherwise the walls reflect.</summary>
    public int DampsNoise;

    /// <summary>The tally of the first group's vote. Two for the agreement follow the last group's.</summary>
    public int VotesAt;

    /// <summary>
    /// Where a run's state has each group's own push. This and all that follows is made afresh on resuming.
    /// </summary>
    public int PushesAt;

    /// <summary>
    /// Where it has each group's offset (cells), or each census cell's offset and slope in turn (agents).
    /// </summary>
    public int OffsetsAt;

    /// <summary>Where it has each group's mean (cells).</summary>
    public int MeansAt;

    public ConfidenceConstants Confidence;

    [MethodImpl(AggressiveInlining)]
    public readonly int At(int group) => EntriesAt + group * Entries;
}

/// <summary>What bounded confidence needs.</summary>
internal struct ConfidenceConstants
{
    /// <summary>1 with a bound.</summary>
    public int IsBounded;

    /// <summary>1 if the pull is divided by those who are heard.</summary>
    public int ByNeighbours;

    /// <summary>The bins of a group's agents; 1 without a bound.</summary>
    public int Bins;

    /// <summary>The bins or cells that are heard on either side, the last cell perhaps in part.</summary>
    public int Reach;

    /// <summary>1 over a bin's width.</summary>
    public float PerWidth;

    public float HalfWidth;

    /// <summary>Where the table has, for each cell within reach, its lever, its part and its overlap.</summary>
    public int WindowAt;

    /// <summary>
    /// Where a run's state has what is heard: rows over the bins' edges (agents), or blended shares (cells).
    /// </summary>
    public int HeardAt;

    /// <summary>
    /// Where it has the pull at each face, of each group if there is a bound and otherwise once, as zeros.
    /// </summary>
    public int PullsAt;
}

/// <summary>What the table has for each group, side by side. Strengths have Δt and the openness s folded in.</summary>
internal enum GroupEntry
{
    /// <summary>An integer: its first slot (agents), or where the table has its cells' entries.</summary>
    First,

    /// <summary>An integer: the slot after its last agent.</summary>
    End,

    /// <summary>An integer: where the table has its own campaigns' push in each spell.</summary>
    CampaignsAt,

    /// <summary>s.</summary>
    Openness,

    /// <summary>s·p over the largest p, with which the polls' bias is worked out.</summary>
    PollPart,

    /// <summary>s√(2μΔt) for agents, and 2s²μΔt/d² for cells.</summary>
    Noise,

    /// <summary>The pull of its own sum or mean.</summary>
    OwnPull,

    /// <summary>The pull of all other agents' sum, or of the whole population's mean.</summary>
    OthersPull,

    /// <summary>The pull of one's own opinion; with a confidence bound, sαΔt.</summary>
    TotalPull,

    /// <summary>N_g/N.</summary>
    Weight,

    /// <summary>1/N_g.</summary>
    PerAgent,

    /// <summary>A bound on the size of its compromise.</summary>
    Speed,
}
