namespace GpuOpinion.Planning;

/// <summary>
/// Where the fluctuating model is known in advance to part from the particle model; docs/fluctuating.md has the
/// measurements. What depends on how a run unfolds is left to <see cref="Ensembles.GridBias"/>.
/// </summary>
internal static class FluctuatingLimits
{
    private const double FewestAgentsPerCell = 5;

    /// <summary>The largest αd/μ. Beyond it the scheme's own diffusion outweighs the model's over most of the grid.</summary>
    private const double LargestPeclet = 20;

    /// <summary>Refuses μ = 0, and returns the warnings.</summary>
    public static List<string> Check(Plan plan)
    {
        Scenario s = plan.Scenario;
        if (s.Mu == 0)
        {
            throw new InputException("mu: the fluctuating model needs mu above 0, since its noise is that of self-thinking. Use the particle model.");
        }

        var warnings = new List<string>();
        if (s.Agents < FewestAgentsPerCell * s.Cells)
        {
            warnings.Add(Invariant(
                $"The fluctuating model needs {FewestAgentsPerCell} agents a cell or more, and has {(double)s.Agents / s.Cells:0.#}. Lower cells, or use the particle model, which is quick at this size."));
        }

        double cellsNeeded = 2 * Math.Ceiling(s.Alpha / (LargestPeclet * s.Mu));
        if (s.Cells < cellsNeeded)
        {
            warnings.Add(Invariant($"With mu this small beside alpha, {s.Cells} cells blur the density and overstate the vote's spread. ")
                + (cellsNeeded <= 1024 ? Invariant($"Raise cells to {cellsNeeded} or more, or use the particle model.") : "No grid is fine enough: use the particle model."));
        }

        return warnings;
    }
}
