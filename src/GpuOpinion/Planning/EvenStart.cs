using GpuOpinion.Starts;

namespace GpuOpinion.Planning;

/// <summary>
/// An even start in groups. A group rounds its bins to whole agents, and over many groups the roundings add up to a
/// lead that nobody asked for. Where they come to more than one agent, the groups round together.
/// </summary>
internal static class EvenStart
{
    /// <summary>A count this near a whole number is that number.</summary>
    private const double Tiny = 1e-6;

    /// <summary>An agent that moves into a bin stays this part of its width from the edge, which may be 0.</summary>
    private const double Inside = 1e-3;

    /// <summary>Whether groups that round alone would have over one agent too many on one side of an edge.</summary>
    public static bool NeedsCarrying(IReadOnlyList<GroupPlan> groups)
    {
        // A start that each run redraws rounds differently each time, by this much on average.
        static double OnAverage(Edge edge) => edge.Group.IsRedrawn ? 0.5 - edge.Below : ExcessAlone(edge);
        static bool IsOff(IEnumerable<double> excesses) => Math.Abs(excesses.Sum()) > 1 + Tiny;
        return groups.Count > 1 && Edges(groups, [.. groups.Select(group => group.Start.Split())])
            .Any(shared => IsOff(shared.Select(ExcessAlone)) || IsOff(shared.Select(OnAverage)));
    }

    /// <summary>
    /// The groups' starts in whole agents. Of the groups that share an edge, those with the largest remainders get one
    /// more agent below it, so that their total is the nearest to the one asked for. The edge at 0 is settled first,
    /// and the others from there outward.
    /// </summary>
    public static StartDistribution[] Carried(IReadOnlyList<GroupPlan> groups, IEnumerable<StartDistribution> asked)
    {
        StartDistribution[] starts = [.. asked.Select(start => start.Split())];
        long?[][] below = [.. groups.Select(group => new long?[starts[group.Number].Bins.Count + 1])];
        foreach (GroupPlan group in groups)
        {
            below[group.Number][0] = 0;
            below[group.Number][^1] = group.Size;
        }

        foreach (IGrouping<double, Edge> shared in Edges(groups, starts).OrderBy(shared => Math.Abs(shared.Key)))
        {
            Settle([.. shared], below);
        }

        return [.. starts.Zip(below, InWholeAgents)];
    }

    /// <summary>The most bins that a group's carried start can have.</summary>
    public static int MostBins(GroupPlan group) => (int)Math.Min(group.Size, 3 * group.Finest.Split().Bins.Count);

    /// <summary>
    /// A distribution whose quantiles (k + ½)/n are those of a start, but that each bin holds so many agents. A bin's
    /// first or last agent may so have to move to just inside it, and has a bin of its own.
    /// </summary>
    private static StartDistribution InWholeAgents(StartDistribution start, long?[] below)
    {
        var stretches = new List<OpinionBin>();
        foreach ((int i, OpinionBin bin) in start.Bins.Index())
        {
            double Place(double agents)
            {
                double within = ((agents / below[^1]!.Value) - start.Below(i)) / bin.Share;
                return bin.From + (within * (bin.To - bin.From));
            }

            OpinionBin Alone(long agent)
            {
                double margin = Inside * (bin.To - bin.From);
                double place = Math.Clamp(Place(agent + 0.5), bin.From + margin, bin.To - margin);
                return new(place, place, 1);
            }

            (long first, long last) = (below[i]!.Value, below[i + 1]!.Value - 1);
            stretches.AddRange((last - first) switch
            {
                < 0 => [],
                0 => [Alone(first)],
                _ => [Alone(first), new(Place(first + 1), Place(last), last - first - 1), Alone(last)],
            });
        }

        return new StartDistribution(stretches);
    }

    /// <summary>Counts each group's agents below one edge, between the counts at the edges that are settled.</summary>
    private static void Settle(Edge[] edges, long?[][] below)
    {
        long Allowed(Edge edge, double count)
        {
            long?[] own = below[edge.Group.Number];
            return Math.Clamp((long)count, own[edge.Index - 1] ?? 0, own[edge.Index + 1] ?? edge.Group.Size);
        }

        long Fewest(Edge edge) => Allowed(edge, Math.Floor(edge.Agents + Tiny));
        long spare = (long)Math.Floor(edges.Sum(edge => edge.Agents) + 0.5 + Tiny) - edges.Sum(Fewest);
        foreach (Edge edge in edges.OrderByDescending(edge => edge.Agents - Fewest(edge)))
        {
            long count = spare > 0 ? Allowed(edge, Math.Ceiling(edge.Agents - Tiny)) : Fewest(edge);
            spare -= count - Fewest(edge);
            below[edge.Group.Number][edge.Index] = count;
        }
    }

    /// <summary>The agents too many below an edge, at the quantiles k/(n − 1). One on the edge counts half.</summary>
    private static double ExcessAlone(Edge edge)
    {
        double last = edge.Below * (edge.Group.Size - 1);
        double end = edge.Start.Bins[edge.Index - 1].To;
        bool hasGap = end != 0 && end != edge.Start.Bins[edge.Index].From;
        bool isOnEdge = !hasGap && Math.Abs(last - Math.Round(last)) < Tiny;
        return Math.Floor(last + Tiny) + (isOnEdge ? 0.5 : 1) - edge.Agents;
    }

    /// <summary>The edges between bins, by where they lie. The one between a group's two sides lies at 0.</summary>
    private static IEnumerable<IGrouping<double, Edge>> Edges(
        IReadOnlyList<GroupPlan> groups, StartDistribution[] starts) =>
        from owner in groups
        let start = starts[owner.Number]
        from index in Enumerable.Range(1, start.Bins.Count - 1)
        let end = start.Bins[index - 1].To
        group new Edge(owner, start, index) by end <= 0 && start.Bins[index].To > 0 ? 0 : end;

    /// <summary>The edge below a bin of a group's start.</summary>
    private sealed record Edge(GroupPlan Group, StartDistribution Start, int Index)
    {
        /// <summary>The share of the group below it.</summary>
        public double Below => Start.Below(Index);

        public double Agents => Below * Group.Size;
    }
}
