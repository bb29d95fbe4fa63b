namespace GpuOpinion.Kernels;

/// <summary>
/// Names every random number. The key is the seed (low word first), and the counter's four words are:
/// <code>
/// purpose       word 0        word 1        word 2   word 3
/// AgentStart    run           slot          0        0
/// AgentStep     run           block         step     1
/// CellStart     cell*         run           0        2
/// CellStep      block*        run           step     3 + 256 · sub-step
/// CellPoll      cell*         run           poll     4
/// Bootstrap     replicate     draw / 4      ±1       5   (statistics only, with key 0)
/// StartShare    bin           run           group    6
/// PollSample    poll          run           0        7
/// PollError     0             run           0        8
/// News          story         run           0        9
/// LocalNews     story         run           group    10
/// /// </code>
/// A star adds 2¹⁶ · group. An agent's slot is its number, but that each group begins on a multiple of 16.
/// Word 1 is the one that differs between lanes, which spares four of Philox's twenty multiplications.
/// An <see cref="IIncrements"/> maps agents to blocks, and a block's bits to variates.
/// </summary>
internal static class NoiseStream
{
    /// <summary>
    /// Rises with any change to the numbers that a seed gives. Results record it, and resuming checks it.
    /// </summary>
    public const int Version = 1;

    public const int AgentStart = 0;
    public const int AgentStep = 1;
    public const int CellStart = 2;
    public const int CellStep = 3;
    public const int CellPoll = 4;
    public const int Bootstrap = 5;
    public const int StartShare = 6;
    public const int PollSample = 7;
    public const int PollError = 8;
    public const int News = 9;
    public const int LocalNews = 10;

    /// <summary>Where a cell's group sits in word 0.</summary>
    public const int GroupShift = 16;

    /// <summary>Where the sub-step sits in word 3.</summary>
    public const int SubStepShift = 8;

    /// <summary>A random start takes this many leading bits of the first word.</summary>
    public const int StartBits = 30;

    /// <summary>A hybrid agent thinks for itself when a number of this many bits lies below θ·2¹².</summary>
    public const int ChoiceBits = 12;
}
