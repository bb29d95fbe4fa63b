namespace GpuOpinion.Planning;

/// <summary>A plan for shares on cells, which carry the noise of the agents that they stand for.</summary>
internal sealed class CellPlan(Scenario scenario, Columns columns, CellGrid cells) : Plan(scenario, columns)
{
    public override int SimulatedAgents => 0;

    public override CellGrid Grid => cells;

    public override SubSteps MostSubSteps => SubStepsAt(cells, reach: 1, dragReach: 2);

    /// <summary>The part of cell j that lies beyond the undecided band.</summary>
    public double DecidedPart(int j) =>
        Math.Clamp((Math.Abs(cells.Position(j)) - Scenario.Undecided) / cells.Spacing + 0.5, 0, 1);
}
