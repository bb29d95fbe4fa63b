using GpuOpinion.Input;
using GpuOpinion.Planning;
using GpuOpinion.Scenarios;

namespace GpuOpinion.Models;

/// <summary>A short job that takes a back end down some of a model's paths.</summary>
/// <param name="Name">What it covers.</param>
/// <param name="Scenario">The job.</param>
/// <param name="Wide">Whether one run is to be spread over the whole device.</param>
internal sealed record CheckCase(string Name, Scenario Scenario, bool Wide = false);

/// <summary>Everything in which one model differs from the others. The rest of the library asks this.</summary>
internal abstract class ModelRules(Model model)
{
    public static IReadOnlyList<ModelRules> All { get; } =
        [new ParticleModel(), new HybridModel(), new FluctuatingModel()];

    public Model Model => model;

    /// <summary>As in "the particle model".</summary>
    public string Title => $"the {Text.Name(model)} model";

    /// <summary>The setting that says how fine its grid is.</summary>
    public abstract string GridSetting { get; }

    public static ModelRules Of(Scenario scenario) => All.First(rules => rules.Model == scenario.Model);

    /// <summary>The settings that it uses and some other model does not.</summary>
    public abstract IEnumerable<Parameter> OwnSettings(Scenario scenario);

    /// <summary>Refuses settings that it cannot run.</summary>
    public abstract void Require(Scenario scenario);

    /// <summary>Its grid, its columns and its cost.</summary>
    public abstract Plan Plan(Scenario scenario);

    /// <summary>What is legal but doubtful in a plan.</summary>
    public abstract IEnumerable<string> Warnings(Plan plan);

    /// <summary>Variations on a brief scenario that together reach all its code.</summary>
    public abstract IEnumerable<CheckCase> CheckCases(Scenario brief);

    /// <summary>The scenario with its grid's spacing so many times finer; null if no grid bears on the vote.</summary>
    public virtual Scenario? OnFinerGrid(Scenario scenario, double times) => null;

    /// <summary>The power of the spacing with which that grid's error falls.</summary>
    public virtual int GridOrder(Scenario scenario) => 2;

    /// <summary>The same race agent by agent, for a model that approximates it; otherwise null.</summary>
    public virtual Scenario? AgentByAgent(Scenario scenario) => null;

    /// <summary>Whether it is known in advance to misjudge a plan in a way that no check can measure.</summary>
    public virtual bool IsOutOfRange(Plan plan) => false;

    /// <summary>The model and its size, in words.</summary>
    public virtual string Describe(Scenario scenario) =>
        Invariant($"{Text.Name(model)} model, {scenario.Agents:N0} agents")
        + (scenario.Groups.Count > 1 ? Invariant($" in {scenario.Groups.Count} groups") : "")
        + (scenario.HasNetwork ? " on a network" : "");

    /// <summary>A brief scenario with every effect of a campaign switched on.</summary>
    protected static Scenario WithCampaign(Scenario brief) => brief with
    {
        InitialLead = 0.1,
        InitialSample = 500,
        PollSample = [400],
        PollOffset = [0.03],
        PollError = 0.02,
        PollResponse = PollResponse.Underdog,
        News = 0.2,
        NewsDuration = 0.3 * brief.Time,
        Campaigns = [new(0.2 * brief.Time, 0.7 * brief.Time, 0.5)],
        Record = 4,
    };

    /// <summary>The same with three unlike groups besides.</summary>
    protected static Scenario WithGroups(Scenario brief) => WithCampaign(brief) with
    {
        Groups =
        [
            new("town", 5) { Seats = 2, Alpha = 4, InitialLead = -0.3 },
            new("country", 4) { Seats = 1, Mu = 0.2, PollStrength = 0.5, Openness = 0.8, InitialLead = 0.4 },
            new("zealots", 1) { Openness = 0, InitialBins = [new(0.6, 0.9, 1)] },
        ],
        Homophily = 0.4,
        LocalNews = 0.1,
        Campaigns = [new(0.2 * brief.Time, 0.7 * brief.Time, 0.5, "town")],
    };

    /// <summary>A brief forecast, with a simulated poll after the real ones.</summary>
    public static Scenario WithRealPolls(Scenario brief)
    {
        var first = new DateOnly(2000, 1, 1);
        return brief with
        {
            RealPolls =
            [
                new(first, 500, 0.48, 0.44, "a"),
                new(first.AddDays(2), 900, 0.45, 0.47),
                new(first.AddDays(3), 700, 0.5, 0.45, "a"),
            ],
            VoteDate = first.AddDays(6),
            StepsPerDay = 2,
            Alpha = 0.01,
            Mu = 0.0005,
            InitialSwing = 0.3,
            News = 0.01,
            NewsDuration = 1,
            Polls = [4],
            PollStrength = 0.03,
            PollDuration = 2,
            PollError = 0.02,
            PollsterError = 0.02,
            Record = 3,
        };
    }

    /// <summary>A brief scenario with Hegselmann and Krause's rules.</summary>
    protected static Scenario WithConfidence(Scenario brief) =>
        brief with { Confidence = 0.37, ConfidenceWeight = ConfidenceWeight.Neighbours, Damping = Damping.None };
}
