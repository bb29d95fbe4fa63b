using GpuOpinion.Planning;
using GpuOpinion.Scenarios;

namespace GpuOpinion.Models;

/// <summary>
/// A density that carries the noise of N agents. Its warnings mark where it is known in advance to part from the
/// particle model; docs/fluctuating.md has the measurements. What depends on how a run unfolds is left to
/// <see cref="GridBias"/>.
/// </summary>
internal sealed class FluctuatingModel() : ModelRules(Model.Fluctuating)
{
    private const long FewestAgents = 1000;
    private const double FewestAgentsPerCell = 5;

    /// <summary>
    /// The largest αd/μ. Beyond it the scheme's own diffusion outweighs the model's over most of the grid.
    /// </summary>
    private const double LargestPeclet = 20;

    /// <summary>
    /// The largest α²d²T/μ: the grid's relative error αd²/μ in the rate at which a lead grows, times that growth.
    /// </summary>
    private const double LargestGrowthError = 0.8;

    /// <summary>
    /// The largest N·d²/(2μh). There the noise of a sub-step is so small that single precision errs by a tenth of the
    /// vote's spread.
    /// </summary>
    private const double LargestQuiet = 2e12;

    public override string GridSetting => "cells";

    public override IEnumerable<Parameter> OwnSettings(Scenario scenario) => Parameters.Named("cells");

    public override void Require(Scenario scenario)
    {
        if (scenario.Agents < FewestAgents)
        {
            throw new InputException(Invariant($"agents: {Title} takes 1e3 to 1e10, not {scenario.Agents}. ")
                + "Use the particle model, which is quick at this size.");
        }

        if (scenario.Mu == 0)
        {
            throw new InputException(
                $"mu: {Title} needs mu above 0, since its noise is that of self-thinking. Use the particle model.");
        }
    }

    public override Plan Plan(Scenario scenario) =>
        new CellPlan(scenario, new Columns(scenario, densityVote: false), new CellGrid(scenario.Cells));

    public override IFollowUp FollowUp(Plan plan) => new GridBias(plan, Plan);

    public override IEnumerable<CheckCase> CheckCases(Scenario brief)
    {
        Scenario s = brief with { Model = Model, Agents = 100_000 };
        yield return new("fluctuating", s with { Initial = Placement.Random, Undecided = 0.12 });
        yield return new(
            "fluctuating, discrete, campaign", WithCampaign(s) with { Cells = 54, Increments = Increments.Discrete });
    }

    public override IEnumerable<string> Warnings(Plan plan)
    {
        Scenario s = plan.Scenario;
        if (s.Agents < FewestAgentsPerCell * s.Cells)
        {
            yield return Invariant($"The fluctuating model needs {FewestAgentsPerCell} agents a cell or more, ")
                + Invariant($"and has {(double)s.Agents / s.Cells:0.#}. ")
                + "Lower cells, or use the particle model, which is quick at this size.";
        }

        double forMu = s.Alpha / (LargestPeclet * s.Mu);
        double forTime = s.Alpha * Math.Sqrt(s.Time / (LargestGrowthError * s.Mu));
        double cellsNeeded = 2 * Math.Ceiling(Math.Max(forMu, forTime));
        if (s.Cells < cellsNeeded)
        {
            string cause = forMu > forTime ? "mu this small beside alpha" : "alpha and time this large beside mu";
            string remedy = cellsNeeded <= Parameters.MostCells
                ? Invariant($"Raise cells to {cellsNeeded} or more, or use the particle model.")
                : "No grid is fine enough: use the particle model.";
            yield return Invariant($"With {cause}, {s.Cells} cells can overstate the vote's spread. {remedy}");
        }

        if (s.Agents / Math.Min(1, plan.DiffusionNumber) > LargestQuiet)
        {
            yield return "With so many agents and so short a step, single-precision rounding nears the size of the "
                + "noise. Lower time-nodes, or use the reference back end.";
        }
    }
}
