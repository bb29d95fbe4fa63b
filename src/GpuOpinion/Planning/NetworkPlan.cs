using GpuOpinion.Networks;

namespace GpuOpinion.Planning;

/// <summary>A plan for agents who listen to their ties. They keep their numbers, whatever their groups.</summary>
internal sealed class NetworkPlan(Scenario scenario)
    : AgentPlan(scenario, new Columns(scenario, densityVote: false), nodes: null, theta: null)
{
    /// <summary>About what an agent costs here, and each of its ties, in plain agents.</summary>
    private const double OwnWork = 2, TieWork = 0.5;

    /// <summary>The plans of a job mostly share one graph, and a sweep's plans are too many to keep one each.</summary>
    private static Tuple<string, Graph>? latest;

    /// <summary>A generated one may have to be built, so keep it while you need it.</summary>
    public Graph Graph
    {
        get
        {
            if (Scenario.Ties is { } ties)
            {
                return ties.Graph;
            }

            Scenario s = Scenario;
            IEnumerable<long> sizes = s.Homophily > 0 ? Society.Groups.Select(group => group.Size) : [s.Agents];
            string key = $"{(s.Network, s.NetworkDegree, s.NetworkRewiring, s.NetworkSeed, s.Homophily)} "
                + $"{string.Join(' ', sizes)}";
            return (latest is { } known && known.Item1 == key ? known : latest = new(key, Generated())).Item2;
        }
    }

    /// <summary>Counting each direction, and without building the graph.</summary>
    public double Ties => Scenario.Ties?.Graph.Heard.Length
        ?? (Scenario.Agents * (Scenario.Network == NetworkKind.Lattice ? 4 : Scenario.NetworkDegree));

    public bool IsAnchored => Society.Groups.Any(group => group.Anchoring > 0);

    /// <summary>How many times α the ties of any agent can pull.</summary>
    public double StrongestPull
    {
        get
        {
            Graph? summed = Scenario.NetworkPull == NetworkPull.Sum ? Graph : null;
            double ofTies = summed is null ? 1 : Enumerable.Range(0, summed.Count).Max(summed.Attention);
            return (Scenario.NetworkShare * ofTies) + (1 - Scenario.NetworkShare);
        }
    }

    /// <summary>An even start lies on the graph in one way, which favours a side.</summary>
    public override bool IsSymmetric =>
        base.IsSymmetric && Scenario.Initial == Placement.Random && OwnOpinions.Length == 0;

    /// <summary>A step that carries an agent beyond those that it hears is no weighted mean, as DeGroot's is.</summary>
    public override bool StepsAreTheModel => base.StepsAreTheModel && StrongestPull < 1 + 1e-9 && !IsAnchored;

    public override bool CarriesStart =>
        OwnOpinions.Length == 0 && Society.Groups.All(group => group.Size > 1) && base.CarriesStart;

    protected override double AgentWork => (OwnWork * SimulatedAgents) + (TieWork * Ties);

    protected override bool HasRandomStart =>
        base.HasRandomStart && (OwnOpinions is [] || Array.Exists(OwnOpinions, double.IsNaN));

    private double[] OwnOpinions => Scenario.Ties?.Opinions ?? [];

    private ulong Seed => (ulong)Scenario.NetworkSeed;

    /// <summary>Where an agent starts, if its node says so; otherwise NaN.</summary>
    public double OpinionOf(int agent) => OwnOpinions is [] ? double.NaN : OwnOpinions[agent];

    public string IdOf(int agent) => Scenario.Ties?.Ids[agent] ?? Invariant($"{agent}");

    public override Func<int, GroupPlan> Membership()
    {
        int[] groupOf = GroupNumbers();
        return agent => Society.Groups[groupOf[agent]];
    }

    /// <summary>
    /// For each agent without an opinion of its own, its place among those of its group in a shuffled order, and −1 for
    /// the others; and for each group how many there are.
    /// </summary>
    public (int[] Places, int[] Counts) EvenPlaces()
    {
        (int[] groupOf, int[] places, int[] counts) =
            (GroupNumbers(), new int[SimulatedAgents], new int[Society.Groups.Count]);
        foreach (int agent in new Dice(Seed, Dice.Use.Start).Order(SimulatedAgents))
        {
            places[agent] = double.IsNaN(OpinionOf(agent)) ? counts[groupOf[agent]]++ : -1;
        }

        return (places, counts);
    }

    /// <summary>Groups that go by shares are scattered, since the order of the nodes may follow the graph.</summary>
    private int[] GroupNumbers()
    {
        if (Scenario.Ties is { GroupOf: [_, ..] own })
        {
            return own;
        }

        Func<int, GroupPlan> inOrder = base.Membership();
        return Society.Groups.Count == 1
            ? new int[SimulatedAgents]
            : Array.ConvertAll(new Dice(Seed, Dice.Use.Groups).Order(SimulatedAgents), place => inOrder(place).Number);
    }

    private Graph Generated()
    {
        Scenario s = Scenario;
        var generators = new Generators(SimulatedAgents, Seed);
        return s.Network switch
        {
            NetworkKind.Random => generators.Random(s.NetworkDegree, s.Homophily, GroupNumbers()),
            NetworkKind.SmallWorld => generators.SmallWorld((int)s.NetworkDegree, s.NetworkRewiring),
            NetworkKind.ScaleFree => generators.ScaleFree((int)s.NetworkDegree),
            _ => generators.Lattice(),
        };
    }
}
