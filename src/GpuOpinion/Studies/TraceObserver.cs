using GpuOpinion.Backends;
using GpuOpinion.Planning;
using GpuOpinion.Starts;

namespace GpuOpinion.Studies;

/// <summary>One line of a trace: an agent, or a quantile of a group's density.</summary>
internal sealed record TracedPath(GroupPlan Group, int? Agent, double Level = 0);

/// <summary>Reads a run's opinions and densities between its steps.</summary>
internal sealed class TraceObserver
{
    private readonly Plan plan;
    private readonly bool followsAgents;

    public TraceObserver(Plan plan, int mostPaths)
    {
        this.plan = plan;
        Grid = plan.Grid ?? new NodeGrid(plan.Scenario.GridNodes);
        followsAgents = plan.SimulatedAgents > 0;
        Paths = followsAgents ? [.. Agents(mostPaths)] : [.. Quantiles(mostPaths)];
    }

    public Grid Grid { get; }

    public IReadOnlyList<TracedPath> Paths { get; }

    /// <summary>What the paths are, in words.</summary>
    public string Subsample =>
        !followsAgents ? (plan.Society.Groups.Count == 1 ? "quantiles 5% to 95%" : "quantiles of each group")
        : Paths.Count == plan.Scenario.Agents ? Invariant($"all {Paths.Count} agents")
        : Invariant($"{Paths.Count} of {plan.Scenario.Agents} agents");

    /// <summary>Where each path is now.</summary>
    public double[] ReadPaths(IRunner runner)
    {
        double[] opinions = new double[Paths.Count];
        double[] densities = followsAgents ? [] : runner.ReadDensity();
        IEnumerable<(int Index, TracedPath Path)> numbered = Paths.Index();
        foreach (IGrouping<GroupPlan, (int, TracedPath)> group in numbered.GroupBy(one => one.Path.Group))
        {
            StartDistribution? density = densities.Length == 0 ? null : Distribution(densities, group.Key);
            foreach ((int i, TracedPath path) in group)
            {
                if (path.Agent is { } agent)
                {
                    runner.ReadOpinions(agent, opinions.AsSpan(i, 1));
                }
                else
                {
                    opinions[i] = density!.Quantile(path.Level);
                }
            }
        }

        return opinions;
    }

    /// <summary>The density f of the whole population; empty if there is none.</summary>
    public double[] ReadDensity(IRunner runner)
    {
        double[] densities = runner.ReadDensity();
        double At(int j) => plan.Society.Groups.Sum(group => group.Weight * densities[group.Number * Grid.Count + j]);
        return [.. Enumerable.Range(0, densities.Length == 0 ? 0 : Grid.Count).Select(At)];
    }

    /// <summary>The histogram of all agents as a density; empty if there are none.</summary>
    public double[] CountAgents(IRunner runner)
    {
        int agents = plan.SimulatedAgents;
        double[] counts = new double[followsAgents ? Grid.Count : 0];
        double[] opinions = new double[Math.Min(agents, 1 << 16)];
        for (int first = 0; first < agents; first += opinions.Length)
        {
            Span<double> piece = opinions.AsSpan(0, Math.Min(opinions.Length, agents - first));
            runner.ReadOpinions(first, piece);
            foreach (double w in piece)
            {
                counts[(int)(((w + 1) / Grid.Spacing) + 0.5)]++;
            }
        }

        return [.. counts.Select((count, j) => count / agents / Grid.Width(j))];
    }

    private IEnumerable<TracedPath> Agents(int most)
    {
        int agents = plan.SimulatedAgents;
        int shown = Math.Min(agents, most);
        Func<int, GroupPlan> groupOf = plan.Membership();
        return from i in Enumerable.Range(0, shown)
               let agent = (int)(i * (agents - 1L) / Math.Max(1, shown - 1))
               select new TracedPath(groupOf(agent), agent);
    }

    /// <summary>Twentieths of one population, the quartiles of a few groups, or the medians of many.</summary>
    private IEnumerable<TracedPath> Quantiles(int most)
    {
        IReadOnlyList<GroupPlan> groups = plan.Society.Groups;
        int parts = groups.Count == 1 ? 20 : groups.Count <= 8 ? 4 : 2;
        int stride = 1 + ((groups.Count - 1) / most);
        return from @group in groups.Where(one => one.Number % stride == 0)
               from part in Enumerable.Range(1, parts - 1)
               select new TracedPath(@group, null, (double)part / parts);
    }

    private StartDistribution Distribution(double[] densities, GroupPlan group)
    {
        OpinionBin Cell(int j) =>
            new(Grid.Position(j - 0.5), Grid.Position(j + 0.5), Math.Max(densities[group.Number * Grid.Count + j], 0));
        return new([.. Enumerable.Range(0, Grid.Count).Select(Cell)]);
    }
}
