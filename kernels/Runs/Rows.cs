namespace GpuOpinion.Kernels;

/// <summary>
/// Table rows with an entry for each bin of the starting distribution that holds a starting position.
/// </summary>
internal enum StartRow
{
    /// <summary>The first position in the bin, an integer.</summary>
    First,

    /// <summary>The last position in the bin, an integer.</summary>
    Last,

    /// <summary>The opinion at the first position.</summary>
    Low,

    /// <summary>The opinion at the last position.</summary>
    High,
}

/// <summary>Table rows with an entry for each node of the density. Face j lies between nodes j and j + 1.</summary>
internal enum NodeRow
{
    /// <summary>W.</summary>
    Position,

    /// <summary>a(W)/Δw.</summary>
    Speed,

    /// <summary>μa²Δt/Δw².</summary>
    Diffusion,

    /// <summary>μ(a²)′Δt/Δw; 0 at the ends.</summary>
    DiffusionSlope,

    /// <summary>The opinion at the face.</summary>
    FacePosition,

    /// <summary>a/(2Δw) at the face.</summary>
    FaceSpeed,

    /// <summary>Δw over the cell's width: 2 at the ends, otherwise 1.</summary>
    Thinness,

    /// <summary>The cell's width times W, in <see cref="FixedPoint.ShareUnit"/>.</summary>
    Moment,

    /// <summary>The cell's width times sgn W, in <see cref="FixedPoint.ShareUnit"/>.</summary>
    Vote,
}

/// <summary>What the table has for each cell, side by side. Face j lies between cells j and j + 1.</summary>
internal enum CellEntry
{
    /// <summary>The opinion at the face.</summary>
    FacePosition,

    /// <summary>a/(2d) at the face; 0 where it is closed.</summary>
    FaceSpeed,

    /// <summary>μa²Δt/d² of the cell left of the face; 0 where it is closed.</summary>
    LeftDiffusion,

    /// <summary>μa²Δt/d² of the cell right of the face; 0 where it is closed.</summary>
    RightDiffusion,

    /// <summary>x, in <see cref="FixedPoint.ShareUnit"/>.</summary>
    Moment,

    /// <summary>
    /// sgn x, in <see cref="FixedPoint.ShareUnit"/>. This and the next two are in the order of <see cref="Headcount"/>.
    /// </summary>
    Vote,

    /// <summary>
    /// c·sgn x, in <see cref="FixedPoint.ShareUnit"/>, where c is the part of the cell beyond the undecided band.
    /// </summary>
    Poll,

    /// <summary>c, in <see cref="FixedPoint.ShareUnit"/>.</summary>
    Decided,

    /// <summary>c(1 − c)/N.</summary>
    PollVariance,
}

/// <summary>
/// The integers that a run records: counts of agents, or shares in <see cref="FixedPoint.ShareUnit"/>.
/// </summary>
internal static class Tally
{
    public const int Vote = 0;
    public const int DensityVote = 1;
    public const int FirstPoll = 2;
}
