using GpuOpinion.Scenarios;

namespace GpuOpinion.Planning;

/// <summary>A checked scenario with its steps, poll weights and grid worked out: all that a back end is given.</summary>
internal sealed class Plan
{
    /// <summary>Plans a scenario without checking it. Only for variants of one that <see cref="For"/> accepted.</summary>
    public Plan(Scenario scenario)
    {
        Scenario = scenario;
        Steps = scenario.TimeNodes - 1;
        TimeStep = scenario.Time / Steps;
        PollSteps = [.. scenario.Polls.Select(time => Math.Clamp((int)Math.Ceiling((time / TimeStep) - 1e-9), 0, Steps))];
        Start = new StartDistribution(scenario.InitialBins);
        Columns = ColumnsOf(scenario);
    }

    public Scenario Scenario { get; }

    /// <summary>M − 1.</summary>
    public int Steps { get; }

    /// <summary>Where a run ends: the vote counts as one more step.</summary>
    public int End => Steps + 1;

    /// <summary>Δt.</summary>
    public double TimeStep { get; }

    /// <summary>The step at whose start each poll is taken.</summary>
    public IReadOnlyList<int> PollSteps { get; }

    public StartDistribution Start { get; }

    /// <summary>The names of a run's outcomes.</summary>
    public IReadOnlyList<string> Columns { get; }

    public IReadOnlyList<string> Warnings { get; private set; } = [];

    /// <summary>θ; the particle model is θ = 1.</summary>
    public double Theta => Scenario.Model == Model.Hybrid ? Scenario.Theta!.Value : 1;

    public bool IsFluctuating => Scenario.Model == Model.Fluctuating;

    /// <summary>The density's nodes J or cells C; 0 without a density.</summary>
    public int GridSize => IsFluctuating ? Scenario.Cells : Scenario.HasDensity ? Scenario.GridNodes : 0;

    /// <summary>Δw between nodes, or d between cells.</summary>
    public double Spacing => 2.0 / (IsFluctuating ? Scenario.Cells : Scenario.GridNodes - 1);

    /// <summary>A rough measure of the ensemble's work, in agent-steps, for dividing a progress bar.</summary>
    public double Cost => (double)Scenario.Runs * End * ((IsFluctuating ? 0 : Scenario.Agents) + (3.0 * GridSize * Math.Ceiling(1e-9 + DiffusionNumber)));

    /// <summary>2μΔt/Δw²: the sub-steps that diffusion alone needs.</summary>
    public double DiffusionNumber => 2 * Scenario.Mu * TimeStep / (Spacing * Spacing);

    /// <summary>The most that the polls' weights ηΔt add up to in one step. Weights only fall, so that is at a poll.</summary>
    public double PeakPollWeight =>
        PollSteps.Where(step => step < Steps).Select(step => PollSteps.Where(m => m <= step).Sum(m => PollWeight(step - m))).DefaultIfEmpty().Max();

    /// <exception cref="InputException">The scenario is not valid.</exception>
    public static Plan For(Scenario scenario)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        foreach (Parameter parameter in Parameters.All)
        {
            parameter.Check(scenario);
        }

        PlanChecks.RequireConsistent(scenario);
        var plan = new Plan(scenario);
        PlanChecks.RequireFewSubSteps(plan);
        plan.Warnings = [.. PlanChecks.Warnings(plan), .. plan.IsFluctuating ? FluctuatingLimits.Check(plan) : []];
        return plan;
    }

    public static string[] ColumnsOf(Scenario scenario) =>
        ["vote", .. scenario.HasDensity ? ["density_vote"] : Array.Empty<string>(), .. scenario.Polls.Select((_, i) => Invariant($"poll_{i + 1}"))];

    /// <summary>ηΔt: the part of a poll's whole push that falls in the step this many after it.</summary>
    public double PollWeight(int stepsSince) => Spent((stepsSince + 1) * TimeStep) - Spent(stepsSince * TimeStep);

    /// <summary>a(w) = 1 − |w|^δ.</summary>
    public double Propensity(double w) => 1 - (Scenario.Delta == 1 ? Math.Abs(w) : Math.Pow(Math.Abs(w), Scenario.Delta));

    /// <summary>(a²)′(w), taken as 0 at w = 0.</summary>
    public double SquaredPropensitySlope(double w) =>
        w == 0 ? 0 : -2 * Propensity(w) * Scenario.Delta * Math.Pow(Math.Abs(w), Scenario.Delta - 1) * Math.Sign(w);

    /// <summary>The node Wⱼ or the cell centre xⱼ; j + ½ gives the face after it.</summary>
    public double Position(double j) => ((2 * j) - (GridSize - 1)) / (IsFluctuating ? GridSize : GridSize - 1);

    /// <summary>The width of cell j. The end nodes have half cells.</summary>
    public double Width(int j) => !IsFluctuating && (j == 0 || j == GridSize - 1) ? Spacing / 2 : Spacing;

    /// <summary>The share of the population that starts in cell j.</summary>
    public double StartShare(int j) => Start.ShareBetween(Position(j - 0.5), Position(j + 0.5));

    /// <summary>The part of cell j that lies beyond the undecided band.</summary>
    public double DecidedPart(int j) => Math.Clamp(((Math.Abs(Position(j)) - Scenario.Undecided) / Spacing) + 0.5, 0, 1);

    /// <summary>H(s): the part of a poll's push that is spent a time s after it.</summary>
    private double Spent(double s) => s <= 0 ? 0 : Scenario.PollShape switch
    {
        PollShape.Box => Math.Min(1, s / Scenario.PollDuration),
        PollShape.Exponential => 1 - Math.Exp(-s / Scenario.PollDuration),
        _ => 1,
    };
}
