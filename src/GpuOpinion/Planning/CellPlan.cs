namespace GpuOpinion.Planning;

/// <summary>A plan for shares on cells, which carry the noise of the agents that they stand for.</summary>
internal sealed class CellPlan(Scenario scenario, Columns columns, CellGrid cells) : Plan(scenario, columns)
{
    public override int SimulatedAgents => 0;

    public override CellGrid Grid => cells;

    public override SubSteps MostSubSteps => SubStepsAt(cells, Society.Reach, dragReach: 2);

    /// <summary>
    /// What its count of sub-steps is multiplied by for the drift, and for diffusion. A coupled run takes as many in
    /// each step as the coarsest one does, so that they too grow shorter with the step.
    /// </summary>
    public (double Drift, double Diffusion) SubStepScale
    {
        get
        {
            (int steps, int count) = Scenario.Draws.Coupling is { } to ? (to.Steps, to.Cells) : (Steps, cells.Count);
            double finer = (double)cells.Count / count;
            return (Steps / (steps * finer), Steps / (steps * finer * finer));
        }
    }

    public override double VotersSubSteps => Math.Ceiling(DiffusionNumber);

    public override int DrawnCells => Scenario.Initial == Placement.Random ? cells.Count : 0;

    public override Lattice? VotesOf(long voters) => null;

    public override double UnseenTies(long voters) => voters % 2 == 0 ? 1.0 / voters : 0;

    /// <summary>The part of cell j that lies beyond the undecided band.</summary>
    public double DecidedPart(int j) =>
        Math.Clamp((Math.Abs(cells.Position(j)) - Scenario.Undecided) / cells.Spacing + 0.5, 0, 1);

    /// <summary>The chance that two opinions from cells this far apart lie within the confidence bound.</summary>
    public double Overlap(int apart)
    {
        // Their distance is that of the centres, plus a triangular error of up to one cell.
        static double Below(double x) =>
            x < 0 ? Math.Pow(Math.Max(0, 1 + x), 2) / 2 : 1 - Math.Pow(Math.Max(0, 1 - x), 2) / 2;
        double bound = Scenario.Confidence!.Value / cells.Spacing;
        return Below(bound - apart) - Below(-bound - apart);
    }
}
