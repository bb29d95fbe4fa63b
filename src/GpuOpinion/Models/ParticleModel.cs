using GpuOpinion.Planning;
using GpuOpinion.Scenarios;

namespace GpuOpinion.Models;

/// <summary>Every agent is simulated. A density may run beside them, and they ignore it.</summary>
internal sealed class ParticleModel() : AgentModel(Model.Particle)
{
    /// <summary>The bins within a confidence bound below which their error can show in 10⁴ runs.</summary>
    private const int FewestBins = 16;

    public override IEnumerable<Parameter> OwnSettings(Scenario scenario) =>
        [.. Parameters.Named("density"), .. scenario.Density ? DensitySettings : []];

    public override void Require(Scenario scenario)
    {
        if (scenario.Density)
        {
            SocietyChecks.RequireNone(scenario, "a density beside the agents", "leave out density");
        }

        base.Require(scenario);
    }

    public override IEnumerable<string> Warnings(Plan plan)
    {
        int groups = plan.Society.Groups.Count;
        if (plan.Scenario is { HasNetwork: false, Confidence: { } bound }
            && !(Strips.For(bound, plan.Society)?.Reach >= FewestBins))
        {
            yield return Invariant($"With a confidence of {bound} in {groups} group(s), the fast back ends have fewer ")
                + Invariant($"than {FewestBins} bins for it, which blurs its edge. The reference back end is exact.");
        }

        foreach (string warning in base.Warnings(plan))
        {
            yield return warning;
        }
    }

    public override Plan Plan(Scenario scenario) => scenario.HasNetwork ? new NetworkPlan(scenario) : new AgentPlan(
        scenario,
        new Columns(scenario, densityVote: scenario.Density),
        scenario.Density ? new NodeGrid(scenario.GridNodes) : null,
        theta: null);

    public override IEnumerable<CheckCase> CheckCases(Scenario brief)
    {
        Scenario s = brief with { Model = Model };
        Scenario random = s with { Initial = Placement.Random };
        yield return new("particle", s);
        yield return new(
            "particle, 9001 agents, delta 2, push, density",
            s with { Agents = 9001, Delta = 2, PollBias = PollBias.Push, Density = true });
        yield return new(
            "particle, 13001 agents, delta 0.7, random bins",
            random with { Agents = 13_001, Delta = 0.7, InitialBins = [new(-0.8, -0.1, 0.45), new(0.1, 0.9, 0.55)] });
        yield return new("particle, discrete", s with { Agents = 2503, Increments = Increments.Discrete });
        Scenario manyInCampaign = WithCampaign(random) with { Agents = 20_011 };
        yield return new("particle, campaign, one run over the device", manyInCampaign, Wide: true);
        yield return new("particle, groups", WithGroups(random) with { Increments = Increments.Discrete });
        yield return new("particle, confidence", WithConfidence(s));
        Scenario onTies = s with { Network = NetworkKind.ScaleFree, NetworkDegree = 20, Agents = 401 };
        Scenario anchored = WithGroups(onTies) with { Homophily = 0, Anchoring = 3, NetworkShare = 0.8 };
        yield return new("particle, network, groups", anchored with { Increments = Increments.Discrete });
        yield return new("particle, network, confidence", WithConfidence(onTies) with { Initial = Placement.Random });
        yield return new("particle, forecast", WithRealPolls(s));
        yield return new(
            "particle, groups and confidence, one run over the device",
            WithConfidence(WithGroups(s)) with { Agents = 20_011 },
            Wide: true);
    }
}
