namespace GpuOpinion.Kernels;

/// <summary>
/// What agents on a network need. The graph is too large for the table, and lies in read-only words of its own: first
/// each agent's <see cref="ListenerEntry"/> record, and one more that ends the last agent's ties.
/// </summary>
internal struct NetworkConstants
{
    public const int Entries = (int)ListenerEntry.Group + 1;

    /// <summary>An agent's ties are filled up to a multiple of this with ties to itself, which add nothing.</summary>
    public const int Grain = 4;

    /// <summary>So many ties are summed at a time, and then those sums in order. A GPU splits a hub there.</summary>
    public const int Piece = 64;

    /// <summary>
    /// A tie holds its agent's number shifted so far, which a core can scale to any vector within a load.
    /// </summary>
    public const int TieShift = 3;

    /// <summary>The agents whose opinions one 32-bit sum takes.</summary>
    public const int Stretch = 256;

    public int Count;

    /// <summary>How far after a tie its weight lies, as a part of the agent's whole; 0 if all weigh alike.</summary>
    public int WeightShift;

    /// <summary>
    /// Where the words have, for each agent, its place in an even start or −1, and then its own opinion.
    /// </summary>
    public int StartsAt;

    /// <summary>Where they have, for each agent, the number of its first piece if it has several.</summary>
    public int FirstPiecesAt;

    /// <summary>Where they have, for each such piece, its agent and its first tie.</summary>
    public int PiecesAt;

    public int Pieces;

    public int IsAnchored;

    /// <summary>1 if a part of the attention goes to everyone, so that each step needs their mean.</summary>
    public int HearsEveryone;

    /// <summary>ε.</summary>
    public float Bound;

    /// <summary>The mean opinion that a sum of 1 in fixed point stands for.</summary>
    public float PerSum;
}

/// <summary>An agent's record.</summary>
internal enum ListenerEntry
{
    /// <summary>Where the words have the first agent that it hears.</summary>
    FirstTie,

    /// <summary>A float: what turns the sum over its ties into their pull.</summary>
    Scale,

    /// <summary>
    /// A float: what its foes add to that pull for each unit of its own opinion; with a bound, its own weight.
    /// </summary>
    Own,

    Group,
}

/// <summary>The rest of the record of a group on a network.</summary>
internal enum NetworkGroupEntry
{
    /// <summary>s√(2μΔt).</summary>
    Noise = GroupEntry.Compromise + 1,

    /// <summary>sαλΔt.</summary>
    TiePull,

    /// <summary>sα(1 − λ)Δt·N/(N − 1).</summary>
    FieldPull,

    /// <summary>sκΔt.</summary>
    Anchoring,
}
