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

    /// <summary>The largest α²d²T/μ: the grid's relative error αd²/μ in the rate at which a lead grows, times that growth.</summary>
    private const double LargestGrowthError = 0.8;

    /// <summary>The largest N·d²/(2μh). There the noise of a sub-step is so small that single precision errs by a tenth of the vote's spread.</summary>
    private const double LargestQuiet = 2e12;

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

        double forMu = s.Alpha / (LargestPeclet * s.Mu), forTime = s.Alpha * Math.Sqrt(s.Time / (LargestGrowthError * s.Mu));
        double cellsNeeded = 2 * Math.Ceiling(Math.Max(forMu, forTime));
        if (s.Cells < cellsNeeded)
        {
            warnings.Add(Invariant($"With {(forMu > forTime ? "mu this small beside alpha" : "alpha and time this large beside mu")}, {s.Cells} cells can overstate the vote's spread. ")
                + (cellsNeeded <= 1024 ? Invariant($"Raise cells to {cellsNeeded} or more, or use the particle model.") : "No grid is fine enough: use the particle model."));
        }

        if (s.Agents / Math.Min(1, plan.DiffusionNumber) > LargestQuiet)
        {
            warnings.Add("With so many agents and so short a step, single-precision rounding nears the size of the noise. "
                + "Lower time-nodes, or use the reference back end.");
        }

        return warnings;
    }
}
