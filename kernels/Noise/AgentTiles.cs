namespace GpuOpinion.Kernels;

/// <summary>
/// Which agents share a Philox block. Agents lie in order in tiles of <see cref="Width"/> columns; a column is a block,
/// and a row one of its variates. Neighbouring lanes or threads so touch neighbouring memory at any vector width.
/// The last tile is filled with agents at w = 1, who never move because a(1) = 0, and whom every sum discounts.
/// </summary>
internal static class AgentTiles
{
    public const int Width = 16;

    /// <summary>A block gives the particle model six normals.</summary>
    public const int ParticleRows = 6;

    /// <summary>A block gives the hybrid model four normals and four choices.</summary>
    public const int HybridRows = 4;

    /// <summary>The agent in a block's first row. The others follow <see cref="Width"/> apart.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int FirstAgent(int block, int rows) => ((block & -Width) * rows) + (block & (Width - 1));
}
