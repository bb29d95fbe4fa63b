using GpuOpinion.Networks;
using GpuOpinion.Planning;
using GpuOpinion.Statistics;

namespace GpuOpinion;

/// <summary>How one agent of a network ends, over all runs.</summary>
/// <param name="Id">Its id in the file, or else its number from 0.</param>
/// <param name="Group">The name of its group; empty if there are none.</param>
/// <param name="Degree">How many agents it listens to.</param>
/// <param name="YesChance">The share of runs in which it votes yes.</param>
/// <param name="Mean">The mean of its final opinion.</param>
/// <param name="Spread">That opinion's standard deviation; NaN for a single run.</param>
public readonly record struct NodeSummary(
    string Id,
    string Group,
    int Degree,
    double YesChance,
    double Mean,
    double Spread)
{
    internal static NodeSummary[] Of(NetworkPlan plan, NodeSums sums)
    {
        (Graph graph, Func<int, GroupPlan> groupOf) = (plan.Graph, plan.Membership());
        NodeSummary Of(int agent) =>
            new(
                plan.IdOf(agent),
                groupOf(agent).Name,
                graph.Degree(agent),
                sums.YesChance(agent),
                sums.Mean(agent),
                sums.Spread(agent));
        return [.. Enumerable.Range(0, graph.Count).Select(Of)];
    }
}
