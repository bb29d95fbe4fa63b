using GpuOpinion.Networks;

namespace GpuOpinion.Tests;

internal static class InventedNetworks
{
    /// <summary>
    /// One way, with weights, ties to oneself, agents who hear nobody, a hub of three pieces, and agents with
    /// opinions of their own. With foes, every fifth weight is negative.
    /// </summary>
    public static Scenario WithOddTies(this Scenario scenario, bool hasFoes)
    {
        const int agents = 171;
        var random = new Random(3);
        (int First, int Second)[] rows =
        [
            .. Enumerable.Range(0, 140).Select(other => (7, other)),
            .. Enumerable.Range(0, 600).Select(_ => (random.Next(agents - 9), random.Next(agents))),
        ];
        double[] weights = [.. rows.Select((_, i) => (hasFoes && i % 5 == 0 ? -1 : 1) * (0.1 + random.NextDouble()))];
        var graph = Graph.Of(agents, [.. rows.Select(row => row.First)], [.. rows.Select(row => row.Second)], weights);
        var ties = new FileNetwork(graph, [.. Enumerable.Range(0, agents).Select(id => $"n{id}")])
        {
            Opinions = [.. Enumerable.Range(0, agents).Select(id => id % 11 == 0 ? Math.Sin(id + 1) : double.NaN)],
        };
        return scenario with { Ties = ties, Agents = agents };
    }
}
