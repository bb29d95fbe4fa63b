using System.Runtime.InteropServices;

namespace GpuOpinion.Networks;

/// <summary>Makes graphs whose ties go both ways, with no repeats and no ties to oneself.</summary>
internal sealed class Generators(int agents, ulong seed)
{
    /// <summary>How often an agent looks for a free partner before another agent gets the tie.</summary>
    private const int MostTries = 32;

    private readonly Dice dice = new(seed, Dice.Use.Ties);
    private readonly List<int> firsts = [], seconds = [];
    private readonly HashSet<ulong> pairs = [];

    /// <summary>Erdős and Rényi's, but that a part of the ties stays within a group.</summary>
    public Graph Random(double degree, double homophily, int[] groupOf)
    {
        ILookup<int, int> members = Enumerable.Range(0, homophily > 0 ? agents : 0).ToLookup(agent => groupOf[agent]);
        Dictionary<int, int[]> groups = members.ToDictionary(group => group.Key, group => group.ToArray());
        for (long wanted = (long)Math.Round(agents * degree / 2); firsts.Count < wanted;)
        {
            int agent = dice.Below(agents);
            int[]? own = dice.Happens(homophily) ? groups[groupOf[agent]] : null;
            bool isTied = false;
            for (int tries = 0; tries < MostTries && !isTied; tries++)
            {
                isTied = TryTie(agent, own is null ? dice.Below(agents) : own[dice.Below(own.Length)]);
            }
        }

        return Built();
    }

    /// <summary>Watts and Strogatz's: a ring, each of whose ties moves its far end with some chance.</summary>
    public Graph SmallWorld(int degree, double rewiring)
    {
        for (int distance = 1; distance <= degree / 2; distance++)
        {
            for (int agent = 0; agent < agents; agent++)
            {
                TryTie(agent, (agent + distance) % agents);
            }
        }

        for (int tie = 0; tie < firsts.Count; tie++)
        {
            bool moves = dice.Happens(rewiring);
            for (int tries = 0; tries < MostTries && moves; tries++)
            {
                int other = dice.Below(agents);
                if (other != firsts[tie] && pairs.Add(Pair(firsts[tie], other)))
                {
                    pairs.Remove(Pair(firsts[tie], seconds[tie]));
                    (seconds[tie], moves) = (other, false);
                }
            }
        }

        return Built();
    }

    /// <summary>Barabási and Albert's. It grows from a complete graph, which keeps the mean degree exact.</summary>
    public Graph ScaleFree(int degree)
    {
        firsts.Capacity = seconds.Capacity = (int)((long)agents * degree / 2);
        var chosen = new HashSet<int>();
        for (int agent = 1; agent < agents; agent++)
        {
            int earlier = firsts.Count;
            chosen.Clear();
            while (chosen.Count < (agent <= degree ? agent : degree / 2))
            {
                // An end of a random tie is an agent that is drawn in proportion to its degree.
                int other =
                    agent <= degree ? chosen.Count : (dice.Happens(0.5) ? firsts : seconds)[dice.Below(earlier)];
                if (chosen.Add(other))
                {
                    Tie(agent, other);
                }
            }
        }

        return Built();
    }

    /// <summary>A square whose opposite sides meet, with four neighbours for each agent.</summary>
    public Graph Lattice()
    {
        int side = (int)Math.Round(Math.Sqrt(agents));
        for (int agent = 0; agent < agents; agent++)
        {
            Tie(agent, (agent / side * side) + ((agent + 1) % side));
            Tie(agent, (agent + side) % agents);
        }

        return Built();
    }

    /// <summary>The odd factor spreads the bits, since a set hashes the two halves together.</summary>
    private ulong Pair(int a, int b) =>
        (((ulong)Math.Min(a, b) * (ulong)agents) + (ulong)Math.Max(a, b)) * 0x9E3779B97F4A7C15;

    private bool TryTie(int a, int b)
    {
        bool isNew = a != b && pairs.Add(Pair(a, b));
        if (isNew)
        {
            Tie(a, b);
        }

        return isNew;
    }

    private void Tie(int a, int b)
    {
        firsts.Add(a);
        seconds.Add(b);
    }

    private Graph Built() =>
        Graph.Of(agents, CollectionsMarshal.AsSpan(firsts), CollectionsMarshal.AsSpan(seconds), null).BothWays();
}
