using GpuOpinion.Networks;
using GpuOpinion.Planning;
using GpuOpinion.Scenarios;

namespace GpuOpinion.Models;

/// <summary>The checks of a network against the other settings.</summary>
internal static class NetworkChecks
{
    /// <summary>Before the model's own checks, and before any that need the groups' sizes.</summary>
    public static void Require(Scenario s)
    {
        if (!s.HasNetwork)
        {
            Refuse(s.Anchoring > 0 || s.Groups.Any(group => group.Anchoring > 0), "anchoring: it needs a network.");
            return;
        }

        string setting = s.Ties is null ? NetworkParameters.Generator : NetworkFile.Option;
        Refuse(
            s.Model != Model.Particle,
            $"{setting}: {ModelRules.Of(s).Title} does not take it; it is for the particle model.");
        Refuse(s.Density, "density: a density knows no ties, so it cannot stand beside a network.");
        Refuse(
            s.IsForecast,
            $"{setting}: a forecast does not take it, since runs cannot be steered through single agents.");
        Refuse(s.Contacts.Count > 0, "contacts: a network says who listens to whom, so leave it out.");
        Refuse(
            s.Homophily > 0 && s.Network != NetworkKind.Random,
            "homophily: of all networks only random takes it. In the others the ties say whom a group hears.");
        if (s.Confidence is not null)
        {
            const string head = "confidence: on a network it cannot be given with ";
            Refuse(s.Ties?.Graph.HasFoes == true, head + "foes, and some weights are negative.");
            Refuse(s.NetworkShare < 1, head + "a network-share below 1.");
            Refuse(
                s is { NetworkPull: NetworkPull.Sum, ConfidenceWeight: ConfidenceWeight.Neighbours },
                head + "both network-pull sum and confidence-weight neighbours.");
        }

        if (s.Ties is { Graph.Count: var nodes })
        {
            Refuse(
                s.Agents != nodes,
                Invariant($"agents: the network has {nodes}, and not {s.Agents}. Leave agents out."));
        }
        else
        {
            RequireBuildable(s);
        }
    }

    /// <summary>Once the groups are known to be valid.</summary>
    public static void RequireRoomInGroups(Scenario s)
    {
        if (s.Network == NetworkKind.Random && s.Homophily > 0)
        {
            double most = (Society.Sizes(s.Groups, s.Agents).Min() - 1) / s.NetworkDegree;
            Refuse(
                s.Homophily > most,
                "homophily: the smallest group has too few agents for so many ties within it. "
                    + Invariant($"Give {Math.Floor(1000 * most) / 1000} or less."));
        }
    }

    public static IEnumerable<string> Notes(Scenario s)
    {
        if (s.HasNetwork)
        {
            bool placesEvenly =
                s.Initial == Placement.Even && (s.Ties?.Opinions ?? []).DefaultIfEmpty(double.NaN).Any(double.IsNaN);
            bool scatters = s.Groups.Count > 1 && !s.HasNodeGroups;
            (bool Holds, string What)[] choices =
            [
                (NetworkParameters.NumbersOf(s.Network) > 0, "its ties"),
                (scatters, "who is in which group"),
                (placesEvenly, "who starts where"),
            ];
            string drawn = string.Join(", and ", choices.Where(choice => choice.Holds).Select(choice => choice.What));
            string seeded = $" network-seed decides {drawn}; sweep it to see how much that matters.";
            const string even =
                " An even start can favour a side by where it lies; initial random is drawn for each run.";
            yield return "All runs share one graph, so the chance is that on this graph alone."
                + (drawn.Length > 0 ? seeded : "")
                + (placesEvenly ? even : "");
        }
    }

    private static void Refuse(bool holds, string message)
    {
        if (holds)
        {
            throw new InputException(message);
        }
    }

    private static void RequireBuildable(Scenario s)
    {
        (long agents, double degree, string name) = (s.Agents, s.NetworkDegree, NetworkParameters.Describe(s));
        Refuse(agents > Graph.MostAgents, Invariant($"agents: a network takes up to {Graph.MostAgents}."));
        if (s.Network == NetworkKind.Lattice)
        {
            long side = Math.Clamp((long)Math.Round(Math.Sqrt(agents)), 3, (long)Math.Sqrt(Graph.MostAgents));
            Refuse(
                agents != side * side,
                Invariant($"agents: a lattice is a square of 3 by 3 or more. The nearest has {side * side}."));
            return;
        }

        bool isEven = s.Network != NetworkKind.Random;
        double most = Math.Min(agents - 1, Graph.MostTies / agents);
        Refuse(isEven && most < 2, $"agents: {name} needs 3 or more.");
        double nearest = isEven
            ? 2 * Math.Clamp(Math.Round(degree / 2, MidpointRounding.AwayFromZero), 1, Math.Floor(most / 2))
            : Math.Min(degree, most);
        string rule = Invariant($"{(isEven ? "an even degree from 2 " : "a degree ")}up to {most}");
        Refuse(nearest != degree, Invariant($"network: {name} cannot be built, since {agents} agents take {rule}. ")
            + $"The nearest that can is {NetworkParameters.Describe(s with { NetworkDegree = nearest })}.");
    }
}
