namespace GpuOpinion.Kernels;

/// <summary>What groups and bounded confidence need. There is always one group or more.</summary>
internal struct SocietyConstants
{
    /// <summary>The entries that the table has room for in each group's record.</summary>
    public const int Entries = (int)CellGroupEntry.Speed + 1;

    public int Groups;

    /// <summary>Where the table has the first group's record.</summary>
    public int EntriesAt;

    /// <summary>The floats of one group's part of a run's start.</summary>
    public int StartLength;

    /// <summary>σΔt/√τ of local news.</summary>
    public float LocalNews;

    /// <summary>1 if each pair of groups has a pull of its own; 0 if homophily says it all.</summary>
    public int HasPairPulls;

    /// <summary>Where the table has those, for each listener and speaker.</summary>
    public int PairPullsAt;

    /// <summary>1 with a confidence bound.</summary>
    public int IsBounded;

    /// <summary>1 if the pull within it is divided by those who are heard.</summary>
    public int ByNeighbours;

    /// <summary>Where the table has, for each listener and speaker, how much those within it are heard.</summary>
    public int ContactsAt;

    /// <summary>The groups whose votes have tallies of their own.</summary>
    public int TalliedGroups;

    /// <summary>The first of those tallies. Two for the agreement follow the last.</summary>
    public int VotesAt;

    /// <summary>
    /// Where a run's state has each group's own push. This and all that follows is made afresh on resuming.
    /// </summary>
    public int PushesAt;

    public AgentSocietyConstants Agents;
    public CellSocietyConstants Cells;

    /// <summary>Where the table has a group's record.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly int At(int group) => EntriesAt + group * Entries;
}

/// <summary>What agents need of a society.</summary>
internal struct AgentSocietyConstants
{
    /// <summary>Where the table has the group of each stretch's first slot, as an integer.</summary>
    public int IndexAt;

    /// <summary>The logarithm of a stretch's length.</summary>
    public int IndexShift;

    /// <summary>1 if the propensity acts on the drift.</summary>
    public int DampsDrift;

    /// <summary>1 if it acts on the noise; otherwise the walls reflect.</summary>
    public int DampsNoise;

    /// <summary>Where a run's state has the drift of each bucket of the census: its offset, then its slope.</summary>
    public int DriftsAt;

    public StripConstants Strips;
}

/// <summary>The strips into which a group's agents are counted.</summary>
internal struct StripConstants
{
    /// <summary>1 without a confidence bound.</summary>
    public int Count;

    /// <summary>How many make up the bound.</summary>
    public int Reach;

    /// <summary>1 over a strip's width.</summary>
    public float PerWidth;

    public float HalfWidth;

    /// <summary>Where a run's state has its rows over the strips' edges.</summary>
    public int EdgesAt;
}

/// <summary>What shares on cells need of a society.</summary>
internal struct CellSocietyConstants
{
    /// <summary>Where a run's state has each group's mean.</summary>
    public int MeansAt;

    /// <summary>Where it has the offset of each group's drift, if pairs of groups have pulls of their own.</summary>
    public int OffsetsAt;

    /// <summary>The cells within the confidence bound on either side of a face, the last perhaps in part.</summary>
    public int Reach;

    /// <summary>Where the table has, for each of those, its lever, its part and its overlap.</summary>
    public int WindowAt;

    /// <summary>Where a run's state has the blend of shares that each group hears.</summary>
    public int HeardAt;

    /// <summary>Where it has each group's pull at each face.</summary>
    public int FacePullsAt;
}
