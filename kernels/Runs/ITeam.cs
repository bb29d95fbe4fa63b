namespace GpuOpinion.Kernels;

/// <summary>
/// Those who share the groups of some runs of cells. Every member makes the same calls in the same order.
/// </summary>
internal interface ITeam<F, I>
    where F : struct
    where I : struct
{
    /// <summary>This member's first group; beyond all groups if it only keeps the others company.</summary>
    int Member { get; }

    int Members { get; }

    /// <summary>Makes each member's stores visible to the others.</summary>
    void Sync();

    /// <summary>For each run, the sum over its members. Also a <see cref="Sync"/>.</summary>
    I Sum(I part);

    /// <summary>For each run, the largest over its members. Also a <see cref="Sync"/>.</summary>
    F Largest(F part);

    /// <summary>The largest over all runs that keep in step, of a value that each one's members agree on.</summary>
    float Most(F value);
}

/// <summary>One member that does it all: a core.</summary>
internal readonly struct Alone<L, F, I> : ITeam<F, I>
    where L : ILanes<F, I>
    where F : struct
    where I : struct
{
    public int Member => 0;

    public int Members => 1;

    public void Sync()
    {
    }

    public I Sum(I part) => part;

    public F Largest(F part) => part;

    public float Most(F value) => L.Largest(value);
}
