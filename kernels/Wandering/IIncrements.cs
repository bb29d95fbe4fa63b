namespace GpuOpinion.Kernels;

/// <summary>
/// The third seam of a step: how an agent wanders. A law says what a Philox block's bits become, and for whom.
/// Agents lie in order in tiles; a column of a tile is a block, and a row one of its increments. Neighbouring lanes
/// or threads so touch neighbouring memory at any vector width.
/// </summary>
internal interface IIncrements
{
    /// <summary>The columns of a tile: a power of two, and at least <see cref="Tiles.Line"/>.</summary>
    static abstract int Columns { get; }

    /// <summary>The agents that a block serves.</summary>
    static abstract int Rows { get; }

    /// <summary>The same, when each agent also needs a choice.</summary>
    static abstract int GuidedRows { get; }

    /// <summary>The faces between cells that a block serves.</summary>
    static abstract int Faces { get; }

    /// <summary>The increments of a <see cref="Hand"/>.</summary>
    static abstract int HandRows { get; }

    /// <summary>Whether it deals levels, which lets the last tile end with any row.</summary>
    static abstract bool IsLevelled { get; }

    /// <summary>
    /// Gives a taker at least a block's first increments, as rows first, first + 1, …, and counts them.
    /// </summary>
    static abstract int Deal<L, F, I, TTaker>(in Words<I> block, int first, int count, ref TTaker taker)
        where L : ILanes<F, I>
        where F : struct
        where I : struct
        where TTaker : struct, IIncrementTaker<F, I>;

    /// <summary>The rows from a multiple of <see cref="HandRows"/> on, for a loop that is too long to unroll.</summary>
    static abstract Hand HandAt(in Words<int> block, int row);

    /// <summary>A hand's first increment.</summary>
    static abstract float Top<TTable>(in Hand hand, in TTable table, int levelsAt)
        where TTable : struct, ITable;

    /// <summary>As <see cref="Deal"/> with choices, as rows 0, 1, ….</summary>
    static abstract int DealGuided<L, F, I, TTaker>(in Words<I> block, int count, ref TTaker taker)
        where L : ILanes<F, I>
        where F : struct
        where I : struct
        where TTaker : struct, IIncrementTaker<F, I>;
}

/// <summary>A few consecutive increments that a thread holds: two normals, or the bits of eight levels.</summary>
internal readonly record struct Hand(float First, float Second, int Bits)
{
    /// <summary>What is left of it without so many of the first.</summary>
    public Hand Without(int first) =>
        new(Scalar.IfLess(first, 1, First, Second), Second, Bits >> (first * DiscreteIncrements.LevelBits));
}

/// <summary>Whatever uses a block's increments: a column of agents, a run of faces, or a buffer.</summary>
internal interface IIncrementTaker<F, I>
    where F : struct
    where I : struct
{
    /// <summary>
    /// Takes an increment Z, and a choice of <see cref="NoiseStream.ChoiceBits"/> bits if there is one.
    /// </summary>
    void Take(int row, F z, I choice);

    /// <summary>Takes the level that the lowest three bits name, and the choice above them if there is one.</summary>
    void TakeLevel(int row, I bits);
}

/// <summary>Whether agents follow a density, chosen when code is compiled.</summary>
internal interface IGuidance
{
    static abstract bool IsGuided { get; }
}

/// <summary>Every agent thinks for itself.</summary>
internal readonly struct Unguided : IGuidance
{
    public static bool IsGuided => false;
}

/// <summary>An agent thinks for itself with probability θ, and otherwise follows the density.</summary>
internal readonly struct Guided : IGuidance
{
    public static bool IsGuided => true;
}

/// <summary>
/// The shape of tiles. The last one is filled with agents at w = 1, who never move because a(1) = 0, and whom every
/// sum discounts.
/// </summary>
internal static class Tiles
{
    /// <summary>The widest vector, and so the floats on whose multiples rows begin.</summary>
    public const int Line = 16;

    [MethodImpl(AggressiveInlining)]
    public static int Rows<TIncrements, TGuidance>()
        where TIncrements : struct, IIncrements
        where TGuidance : struct, IGuidance => TGuidance.IsGuided ? TIncrements.GuidedRows : TIncrements.Rows;

    /// <summary>The agent in a block's first row. The others follow a tile's width apart.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int FirstAgent(int block, int columns, int rows) =>
        ((block & -columns) * rows) + (block & (columns - 1));

    [MethodImpl(AggressiveInlining)]
    public static int RoundUp(int value, int multiple) => (value + multiple - 1) / multiple * multiple;
}
