using GpuOpinion.Planning;
using GpuOpinion.Scenarios;

namespace GpuOpinion.Models;

/// <summary>
/// A density that carries the noise of N agents. Its warnings mark where it is known in advance to part from the
/// particle model; docs/evidence.md has the measurements. What depends on how a run unfolds is left to the checks
/// that follow the ensemble.
/// </summary>
internal sealed class FluctuatingModel() : ModelRules(Model.Fluctuating)
{
    private const long FewestAgents = 1000;
    private const double FewestAgentsPerCell = 5;
    private const int FewestCells = 10;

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

    /// <summary>The fewest cells in a confidence bound, and in a cluster's standard deviation.</summary>
    private const double CellsPerBound = 4;
    private const double CellsPerCluster = 1.5;

    public override string GridSetting => "cells";

    public override IEnumerable<Parameter> OwnSettings(Scenario scenario) => Parameters.Named("cells");

    public override void Require(Scenario scenario)
    {
        if (scenario.Agents < FewestAgents)
        {
            throw new InputException(Invariant($"agents: {Title} takes 1e3 to 1e10, not {scenario.Agents}. ")
                + "Use the particle model, which is quick at this size.");
        }

        bool IsStill(VoterGroup group) => group.Openness > 0 && (group.Mu ?? scenario.Mu) == 0;
        VoterGroup? still = scenario.Groups.FirstOrDefault(IsStill);
        if (scenario.Groups.Count > 0 ? still is not null : scenario.Mu == 0)
        {
            string within = still is null ? "" : $" in group '{Input.Text.Quote(still.Name)}'";
            throw new InputException(
                $"mu: {Title} needs mu above 0{within}, since its noise is that of self-thinking."
                    + AgentModel.Remedy(scenario));
        }
    }

    public override Plan Plan(Scenario scenario) =>
        new CellPlan(scenario, new Columns(scenario, densityVote: false), new CellGrid(scenario.Cells));

    public override Scenario OnFinerGrid(Scenario scenario, double times) =>
        scenario with { Cells = 2 * (int)Math.Ceiling(times * scenario.Cells / 2) };

    public override Scenario AgentByAgent(Scenario scenario) => scenario with { Model = Model.Particle };

    public override bool IsOutOfRange(Plan plan) =>
        plan.Society.Groups.Any(group => group.Openness > 0 && ClusterScales.LeavesEmptyCells(plan.Scenario, group));

    public override IEnumerable<CheckCase> CheckCases(Scenario brief)
    {
        Scenario s = brief with { Model = Model, Agents = 100_000 };
        yield return new("fluctuating", s with { Initial = Placement.Random, Undecided = 0.12 });
        Scenario discrete = WithCampaign(s) with { Cells = 54, Increments = Increments.Discrete };
        yield return new("fluctuating, discrete, campaign", discrete);
        yield return new("fluctuating, groups", WithGroups(s) with { Initial = Placement.Random });
        yield return new("fluctuating, groups and confidence", WithConfidence(WithGroups(s)));
        yield return new("fluctuating, forecast", WithRealPolls(s));
    }

    /// <summary>
    /// Each kind of doubt is given for the group that it fits worst. Zealots do not move, and draw none.
    /// </summary>
    public override IEnumerable<string> Warnings(Plan plan)
    {
        Scenario s = plan.Scenario;
        GroupPlan[] moving = [.. plan.Society.Groups.Where(group => group.Openness > 0)];
        if (moving.MinBy(group => group.Size) is { } smallest && smallest.Size < FewestAgentsPerCell * s.Cells)
        {
            yield return Invariant($"The fluctuating model needs {FewestAgentsPerCell} agents a cell or more, ")
                + Invariant($"and has {(double)smallest.Size / s.Cells:0.#}{SocietyChecks.Within(smallest)}. ")
                + (smallest.Size >= FewestAgentsPerCell * FewestCells ? "Lower cells." : "No grid is coarse enough.")
                + AgentModel.Remedy(s);
        }

        var needs = moving.SelectMany(group => CellsNeeded(s, group), (group, need) => (group, need.Cells, need.Cause));
        var worst = needs.OrderByDescending(need => need.Cells).FirstOrDefault();
        if (worst.Cells > s.Cells)
        {
            string remedy = worst.Cells <= Parameters.MostCells
                ? Invariant($"Raise cells to {worst.Cells} or more.")
                : "No grid is fine enough.";
            remedy += AgentModel.Remedy(s);
            string effect = s.Confidence is null ? "overstate the vote's spread" : "misjudge the clusters";
            string within = SocietyChecks.Within(worst.group);
            yield return Invariant($"With {worst.Cause}{within}, {s.Cells} cells can {effect}. {remedy}");
        }

        if (moving.FirstOrDefault(group => ClusterScales.LeavesEmptyCells(s, group)) is { } parted)
        {
            yield return $"The cells between clusters can be too empty for the fluctuating "
                + $"model{SocietyChecks.Within(parted)}, "
                + "which then misjudges how clusters trade agents." + AgentModel.Remedy(s);
        }

        if (moving.Any(group => group.Size / Math.Min(1, plan.DiffusionNumberOf(group)) > LargestQuiet))
        {
            yield return "With so many agents and so short a step, single-precision rounding nears the size of the "
                + $"noise. Lower {s.StepSetting}, or use the reference back end.";
        }
    }

    private static IEnumerable<(double Cells, string Cause)> CellsNeeded(Scenario s, GroupPlan group)
    {
        static double Even(double half) => 2 * Math.Ceiling(half);
        double alpha = group.Openness * group.Alpha;
        if (s.Confidence is { } bound)
        {
            yield return (Even(CellsPerBound / bound), "a confidence this narrow");
            yield return (Even(CellsPerCluster / ClusterScales.Width(s, group)), "clusters this narrow");
        }
        else
        {
            yield return (
                Even(alpha * Math.Sqrt(s.Time / (LargestGrowthError * group.Diffusivity))),
                "alpha and time this large beside mu");
            yield return (Even(alpha / (LargestPeclet * group.Diffusivity)), "mu this small beside alpha");
        }
    }
}
