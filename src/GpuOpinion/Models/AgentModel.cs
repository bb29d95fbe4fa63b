using GpuOpinion.Planning;
using GpuOpinion.Scenarios;

namespace GpuOpinion.Models;

/// <summary>What the models that simulate agents one by one have in common.</summary>
internal abstract class AgentModel(Model model) : ModelRules(model)
{
    public const long MostAgents = 1_000_000_000;

    /// <summary>The largest αΔt, μΔt and push·Δt that pass without a warning.</summary>
    public const double CoarseStep = 0.1;

    public override string GridSetting => "grid-nodes";

    protected static IEnumerable<Parameter> DensitySettings => Parameters.Named("grid-nodes", "scheme");

    /// <summary>The advice to simulate a race agent by agent, as a last sentence; empty if they are too many.</summary>
    public static string Remedy(Scenario scenario) =>
        scenario.Agents <= MostAgents ? " The particle model has no such limit." : "";

    /// <summary>What moves agents fastest, and at what rate.</summary>
    public static (string Cause, double Rate) Fastest(Plan plan)
    {
        Scenario s = plan.Scenario;
        double openness = plan.Society.Groups.Max(group => group.Openness);
        double alpha = plan.Society.Groups.Max(group => group.Openness * group.Alpha);
        double pull = plan is NetworkPlan network ? network.StrongestPull : 1;
        (string Cause, double Rate)[] rates =
        [
            (
                pull > 1 ? Invariant($"alpha times the largest sum of an agent's ties ({pull:G3})") : "alpha",
                alpha * pull),
            ("anchoring", plan.Society.Groups.Max(group => group.Openness * group.Anchoring)),
            ("mu", plan.Society.Groups.Max(group => group.Diffusivity)),
            ("the push of campaigns", openness * plan.Pushes.LargestCampaigns),
            ("the push of news", openness * plan.Pushes.Size(double.Hypot(s.News, s.LocalNews))),
        ];
        return rates.MaxBy(one => one.Rate);
    }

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
        (string cause, double rate) = Fastest(plan);
        if (!plan.StepsAreTheModel && rate * plan.TimeStep > CoarseStep)
        {
            double enough = s.StepSettingFor(Math.Ceiling(rate * s.Time / CoarseStep) + 1);
            yield return $"The agents' step is too coarse to trust: {cause} times the "
                + Invariant($"time step is {rate * plan.TimeStep:G3}, above {CoarseStep}. ")
                + (Parameters.Takes(s.StepSetting, enough)
                    ? Invariant($"Raise {s.StepSetting} to {enough:0} or more.")
                    : $"No {s.StepSetting} is fine enough; lower that, or time.");
        }

        if (plan.Grid is not null && s.Scheme == Scheme.Upwind && s.InitialBins.Count > 0)
        {
            yield return "The upwind scheme does not converge from a narrow start, which an initial-file may be. "
                + "Use scheme central.";
        }
    }
}
