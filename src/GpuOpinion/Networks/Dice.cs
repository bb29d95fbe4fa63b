namespace GpuOpinion.Networks;

/// <summary>
/// The SplitMix64 generator. It is written out so that a network-seed keeps its graph in every release.
/// </summary>
/// <param name="seed">The network-seed.</param>
/// <param name="use">What it is for. Each use has a stream of its own.</param>
internal sealed class Dice(ulong seed, Dice.Use use)
{
    private const ulong Step = 0x9E3779B97F4A7C15;

    private ulong state = Mixed(Mixed(seed) + (ulong)use);

    internal enum Use
    {
        Ties,
        Groups,
        Start,
    }

    /// <summary>From 0 to below a count.</summary>
    public int Below(int count) => (int)Math.BigMul(Next(), (ulong)count, out _);

    public bool Happens(double chance) => Math.ScaleB(Next() >> 11, -53) < chance;

    /// <summary>0, 1, … in a random order.</summary>
    public int[] Order(int count)
    {
        int[] order = new int[count];
        for (int i = 0; i < count; i++)
        {
            int other = Below(i + 1);
            (order[i], order[other]) = (order[other], i);
        }

        return order;
    }

    private static ulong Mixed(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    private ulong Next() => Mixed(state += Step);
}
