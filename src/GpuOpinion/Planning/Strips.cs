using GpuOpinion.Kernels;

namespace GpuOpinion.Planning;

/// <summary>The strips into which the fast back ends count agents. One is centred on 0.</summary>
/// <param name="Bound">ε.</param>
/// <param name="Reach">How many of them make up ε.</param>
internal readonly record struct Strips(double Bound, int Reach)
{
    /// <summary>Enough where noise keeps the clusters wide; docs/evidence.md has the error that is left.</summary>
    private const int UsualReach = 32;

    /// <summary>The strips to a cluster's standard deviation, which is √(μ/α) or more.</summary>
    private const int PerCluster = 2;

    /// <summary>ε = 2 takes in everyone, also from the edges that lie outside ±1.</summary>
    public double Width => (Bound == 2 ? 3 : Bound) / Reach;

    /// <summary>The number of the strip on 0.</summary>
    public int Middle => (int)Math.Min(Math.Ceiling(1 / Width), Census.MostBuckets);

    public int Count => (2 * Middle) + 1;

    /// <summary>As fine as its clusters need, or as fit; null if none fit.</summary>
    public static Strips? For(double bound, Society society)
    {
        double Needed(GroupPlan g) =>
            g.Openness * g.Alpha == 0 ? 0 : PerCluster * bound * Math.Sqrt(g.Openness * g.Alpha / g.Diffusivity);
        int groups = society.Groups.Count;
        int wanted = (int)Math.Clamp(Math.Ceiling(society.Groups.Max(Needed)), UsualReach, Census.MostBuckets);
        for (int reach = wanted; reach > 0; reach--)
        {
            var strips = new Strips(bound, reach);
            if (strips.Count * groups <= Census.MostBuckets)
            {
                return strips;
            }
        }

        return null;
    }
}
