namespace GpuOpinion.Kernels;

/// <summary>What a random number is for. It is the lowest byte of its <see cref="Counter"/>'s word 3.</summary>
internal enum Purpose
{
    AgentStart = 0,
    AgentStep = 1,
    CellStart = 2,
    CellStep = 3,
    CellPoll = 4,
    Bootstrap = 5,
    StartShare = 6,
    PollSample = 7,
    PollError = 8,
    News = 9,
    LocalNews = 10,
    Swing = 11,
    NetworkStart = 12,
    NetworkStep = 13,
}

/// <summary>The generator's key.</summary>
internal readonly record struct Seed(int Low, int High)
{
    public static Seed Of(ulong seed) => new((int)seed, (int)(seed >> 32));
}

/// <summary>
/// The stream of random bits. A <see cref="Seed"/> and a <see cref="Counter"/> name a block of it, and an
/// <see cref="IIncrements"/> maps agents to blocks, and a block's bits to variates.
/// </summary>
internal static class NoiseStream
{
    /// <summary>
    /// Rises with any change to the numbers that a seed gives. Results record it, and resuming checks it.
    /// </summary>
    public const int Version = 1;

    /// <summary>A random start takes this many leading bits of the first word.</summary>
    public const int StartBits = 30;

    /// <summary>A hybrid agent thinks for itself when a number of this many bits lies below θ·2¹².</summary>
    public const int ChoiceBits = 12;
}
