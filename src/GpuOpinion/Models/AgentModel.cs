using GpuOpinion.Planning;
using GpuOpinion.Scenarios;

namespace GpuOpinion.Models;

/// <summary>What the models that simulate agents one by one have in common.</summary>
internal abstract class AgentModel(Model model) : ModelRules(model)
{
    private const long MostAgents = 1_000_000_000;

    /// <summary>The largest αΔt and μΔt that pass without a warning.</summary>
    private const double CoarseStep = 0.1;

    public override string GridSetting => "grid-nodes";

    protected static IEnumerable<Parameter> DensitySettings => Parameters.Named("grid-nodes", "scheme");

    public override void Require(Scenario scenario)
    {
        if (scenario.Agents > MostAgents)
        {
            throw new InputException(Invariant($"agents: {Title} takes 2 to 1e9, not {scenario.Agents}. ")
                + "The fluctuating model takes up to 1e10.");
        }
    }

    public override IEnumerable<string> Warnings(Plan plan)
    {
        Scenario s = plan.Scenario;
        double alpha = plan.Society.Groups.Max(group => group.Openness * group.Alpha);
        double mu = plan.Society.Groups.Max(group => group.Diffusivity);

        // Hegselmann and Krause's model is a map in whole steps, which approximates nothing.
        bool isMap = s.Confidence is not null && mu == 0 && Math.Abs((alpha * plan.TimeStep) - 1) < 1e-9;
        double rate = isMap ? 0 : Math.Max(alpha, mu);
        if (rate * plan.TimeStep > CoarseStep)
        {
            yield return $"The agents' step is too coarse to trust: {(alpha >= mu ? "alpha" : "mu")} times the "
                + Invariant($"time step is {rate * plan.TimeStep:G3}, above {CoarseStep}. ")
                + Invariant($"Raise time-nodes to {Math.Ceiling(rate * s.Time / CoarseStep) + 1:0} or more.");
        }

        if (plan.Grid is not null && s.Scheme == Scheme.Upwind && s.InitialBins.Count > 0)
        {
            yield return "The upwind scheme does not converge from a narrow start, which an initial-file may be. "
                + "Use scheme central.";
        }
    }
}
