using System.Text.Json.Nodes;
using GpuOpinion.Input;
using GpuOpinion.Networks;
using GpuOpinion.Scenarios;

namespace GpuOpinion.Cli;

/// <summary>A job's first lines about its network: what was read, and what it makes of the agents.</summary>
internal sealed class NetworkLines
{
    private readonly List<string> lines = [];

    public NetworkLines(Scenario scenario)
    {
        if (scenario.Ties is not { Graph: var graph })
        {
            if (scenario.HasNetwork)
            {
                lines.Add(
                    Invariant($"network: {NetworkParameters.Describe(scenario)} among {scenario.Agents:N0} agents"));
            }

            return;
        }

        NetworkReading? reading = scenario.Origin.NetworkReading;
        Graph back = graph.Reversed();
        bool isBothWays = graph.HasTiesOf(back) && graph.Weights.AsSpan().SequenceEqual(back.Weights);
        int own = graph.SelfTies;
        int ties = isBothWays ? (graph.Heard.Length + own) / 2 : graph.Heard.Length;
        int deaf = Enumerable.Range(0, graph.Count).Count(agent => graph.Degree(agent) == 0);
        int components = Components.Weak(graph).Where((leader, agent) => leader == agent).Count();
        string ways = isBothWays ? "both ways" : "one way";
        string kind = graph.Weights is null ? "" : graph.HasFoes ? ", with weights and foes" : ", with weights";
        lines.Add(Invariant($"network: {graph.Count} agents, and {Text.Counted(ties, "tie")} {ways}{kind}")
            + (reading is null ? "" : $" ({reading.Form})"));
        string[] counts =
        [
            .. reading is null ? [] : new[] { Text.Counted(reading.Repeats, "repeat") },
            $"{Text.Counted(own, "tie")} to oneself",
            $"{Text.Counted(deaf, "agent")} listening to nobody",
            Text.Counted(components, "component"),
            .. reading?.LeftOut > 0 ? new[] { $"{Text.Counted(reading.LeftOut, "node")} outside that part" } : [],
        ];
        lines.Add("network: " + string.Join(", ", counts));
        Json = new JsonObject
        {
            ["agents"] = graph.Count,
            ["ties"] = ties,
            ["both_ways"] = isBothWays,
            ["repeats"] = reading?.Repeats,
            ["self_ties"] = own,
            ["listening_to_nobody"] = deaf,
            ["components"] = components,
        };
    }

    public IReadOnlyList<string> Lines => lines;

    /// <summary>Null unless it came from a file.</summary>
    public JsonObject? Json { get; }
}
