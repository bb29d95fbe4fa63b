using GpuOpinion.Planning;
using GpuOpinion.Scenarios;

namespace GpuOpinion.Models;

/// <summary>A few agents, coupled by θ to a Fokker–Planck density.</summary>
internal sealed class HybridModel() : AgentModel(Model.Hybrid)
{
    public override IEnumerable<Parameter> OwnSettings(Scenario scenario) =>
        [.. Parameters.Named("theta"), .. DensitySettings];

    public override void Require(Scenario scenario)
    {
        SocietyChecks.RequireNone(scenario, Title, "it is for the particle model and the fluctuating model");
        if (scenario.IsForecast)
        {
            throw new InputException(
                $"{PollsFile.Option}: {Title} does not take it; "
                + "it is for the particle model and the fluctuating model.");
        }

        if (scenario.Theta is null)
        {
            const string allowed = "a number from 0 to 1, which calibrate can find";
            throw new InputException($"theta: the hybrid model needs it; it takes {allowed}.");
        }

        base.Require(scenario);
    }

    public override Plan Plan(Scenario scenario) => new AgentPlan(
        scenario, new Columns(scenario, densityVote: true), new NodeGrid(scenario.GridNodes), scenario.Theta);

    public override Scenario OnFinerGrid(Scenario scenario, double times) =>
        scenario with { GridNodes = 1 + (int)Math.Ceiling(times * (scenario.GridNodes - 1)) };

    public override int GridOrder(Scenario scenario) => scenario.Scheme == Scheme.Upwind ? 1 : 2;

    public override string Describe(Scenario scenario) =>
        base.Describe(scenario) + Invariant($", θ = {scenario.Theta}");

    public override IEnumerable<CheckCase> CheckCases(Scenario brief)
    {
        Scenario s = brief with { Model = Model };
        yield return new("hybrid, upwind", s with { Theta = 0.2, Scheme = Scheme.Upwind });
        Scenario discrete = WithCampaign(s) with { Theta = 0.2, Increments = Increments.Discrete };
        yield return new("hybrid, discrete, campaign", discrete);
        yield return new(
            "hybrid, central, impulse, sub-steps",
            s with { Theta = 0.5, GridNodes = 100, PollShape = PollShape.Impulse });
        yield return new(
            "hybrid, one run over the device",
            s with { Theta = 0.3, Agents = 20_011, PollShape = PollShape.Exponential },
            Wide: true);
    }
}
