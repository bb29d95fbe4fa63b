namespace GpuOpinion.Planning;

/// <summary>A plan for agents that are simulated one by one, perhaps beside a density.</summary>
/// <param name="scenario">The settings.</param>
/// <param name="columns">A run's outcomes.</param>
/// <param name="nodes">The density's grid; null without one.</param>
/// <param name="theta">
/// The chance that an agent thinks for itself in a step; null if it never follows the density.
/// </param>
internal class AgentPlan(Scenario scenario, Columns columns, NodeGrid? nodes, double? theta)
    : Plan(scenario, columns)
{
    private bool? carriesStart;

    public override int SimulatedAgents => (int)Scenario.Agents;

    public override NodeGrid? Grid => nodes;

    public override bool CarriesStart
    {
        get
        {
            carriesStart ??= Scenario.Initial == Placement.Even && EvenStart.NeedsCarrying(Society.Groups);
            return carriesStart.Value;
        }
    }

    /// <summary>Whether agents follow the density.</summary>
    public bool IsGuided => theta is not null;

    public double Theta => theta ?? 1;

    public override SubSteps MostSubSteps
    {
        get
        {
            if (nodes is null)
            {
                return default;
            }

            double reach = nodes.Positions.Max(w => Propensity(w) * (1 + Math.Abs(w)));
            return SubStepsAt(nodes, reach, reach);
        }
    }

    protected override bool Wanders => Theta > 0 && base.Wanders;

    public override Lattice? VotesOf(long voters) => Lattice.OfVotes(voters);
}
