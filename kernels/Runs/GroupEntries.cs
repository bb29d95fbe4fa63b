namespace GpuOpinion.Kernels;

/// <summary>
/// How a group's record in the table begins. It goes on with <see cref="AgentGroupEntry"/> or with
/// <see cref="CellGroupEntry"/>. Strengths have Δt and the openness s folded in.
/// </summary>
internal enum GroupEntry
{
    /// <summary>An integer: where the table has its own campaigns' push in each spell.</summary>
    CampaignsAt,

    /// <summary>s.</summary>
    Openness,

    /// <summary>s·p over the largest p, with which the polls' bias is worked out.</summary>
    PollPart,

    /// <summary>sαΔt.</summary>
    Compromise,
}

/// <summary>The rest of the record of a group of agents.</summary>
internal enum AgentGroupEntry
{
    /// <summary>An integer: the slot of its first agent.</summary>
    FirstSlot = GroupEntry.Compromise + 1,

    /// <summary>An integer: the slot after its last agent.</summary>
    EndSlot,

    /// <summary>s√(2μΔt).</summary>
    Noise,

    /// <summary>The pull of the sum of its own opinions.</summary>
    OwnSumPull,

    /// <summary>The pull of the sum of all other groups' opinions.</summary>
    OthersSumPull,

    /// <summary>The pull of an agent's own opinion, which balances those.</summary>
    SelfPull,
}

/// <summary>The rest of the record of a group of shares on cells.</summary>
internal enum CellGroupEntry
{
    /// <summary>An integer: where the table has its first cell's entries.</summary>
    CellsAt = GroupEntry.Compromise + 1,

    /// <summary>2s²μΔt/d².</summary>
    DiffusionNumber,

    /// <summary>The pull of its own mean.</summary>
    OwnMeanPull,

    /// <summary>The pull of the whole population's mean.</summary>
    WholeMeanPull,

    /// <summary>N_g/N.</summary>
    Weight,

    /// <summary>1/N_g.</summary>
    PerAgent,

    /// <summary>A bound on the size of its compromise.</summary>
    Speed,
}
