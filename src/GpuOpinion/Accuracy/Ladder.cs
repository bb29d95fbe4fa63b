using GpuOpinion.Kernels;
using GpuOpinion.Models;
using GpuOpinion.Planning;
using GpuOpinion.Scenarios;
using GpuOpinion.Statistics;

namespace GpuOpinion.Accuracy;

/// <summary>Two rungs that differ in one respect.</summary>
/// <param name="Source">That respect.</param>
/// <param name="Own">The rung that is as the ensemble in that respect.</param>
/// <param name="Other">The rung that is not.</param>
/// <param name="Factor">The whole error over the first's outcome less the second's.</param>
internal sealed record Refinement(ErrorSource Source, Plan Own, Plan Other, double Factor)
{
    /// <summary>The part of itself by which the error may be off. From coarser steps it is less sure.</summary>
    public double Leeway => Factor > 0 ? Chance.Leeway : 2 * Chance.Leeway;
}

/// <summary>
/// The small ensembles that measure a plan's errors. They are its rungs: the same race on the same noise, each unlike
/// another in one respect. Their seed is not the plan's, so what they find is independent of its own runs.
/// </summary>
internal sealed class Ladder
{
    private const int FewestPairs = 32;
    private const int MostPairs = 2048;

    /// <summary>The part of the ensemble's time that a check of agents may take.</summary>
    private const double Budget = 0.14;

    /// <summary>The time of a pair, in runs with discrete increments, as measured.</summary>
    private const double FinerPair = 7, CoarserPair = 2.2, GuidedTimes = 2.2;

    /// <summary>How many times as long plain agents take with Gaussian increments.</summary>
    private const double GaussianTimes = 2.5;

    /// <summary>The runs of cells that pay for one run of each rung.</summary>
    private const int CellRunsPerPair = 48;

    /// <summary>A job of few runs is checked with fewer agents, down to this many, and to so many in a group.</summary>
    private const int FewestAgents = 100_000, FewestInGroup = 100;

    /// <summary>For a plan that needs one.</summary>
    public Ladder(Plan plan)
    {
        var model = ModelRules.Of(plan.Scenario);
        Refinements = plan is AgentPlan agents ? [.. OfAgents(agents, model)] : [.. OfCells(plan, model)];
        Rungs = [.. Refinements.SelectMany(one => new[] { one.Own, one.Other }).Distinct()];
        Array.ForEach([.. Rungs], rung => rung.Judged = plan);
    }

    public IReadOnlyList<Plan> Rungs { get; }

    public IReadOnlyList<Refinement> Refinements { get; }

    /// <summary>A rough measure of its work, as <see cref="Plan.Cost"/>.</summary>
    public double Cost => Rungs.Sum(rung => rung.Cost);

    /// <summary>In a symmetric race no error favours either side, but cells may still misjudge the spread.</summary>
    public static bool IsNeeded(Plan plan) =>
        plan.WantsChecks && (plan is CellPlan || !(plan.IsSymmetric || plan.StepsAreTheModel));

    private static IEnumerable<Refinement> OfAgents(AgentPlan judged, ModelRules model)
    {
        bool isCoarser = OtherSteps.Coarser(judged) is not null;
        bool isSlow = judged.Society.IsPlain && judged.Scenario.Increments == Increments.Gaussian;
        double pair = isCoarser ? CoarserPair : FinerPair;
        pair *= judged.IsGuided ? GuidedTimes : isSlow ? 1 / GaussianTimes : 1;
        Plan plan = Planner.Unchecked(Shrunk(judged, Budget * judged.Scenario.Runs / pair));
        Scenario other = isCoarser ? OtherSteps.Coarser(plan)! : OtherSteps.Finer(plan);
        int steps = other.TimeNodes - 1;
        var coupling = new Coupling(Math.Min(plan.Steps, steps), Math.Max(plan.Steps, steps), 0);

        // The finest steps' noise is that of plain discrete runs, unless agents also make choices.
        Plan Rung(Scenario s) => Planner.Unchecked(
            s.TimeNodes - 1 == coupling.FineSteps && !judged.IsGuided
                ? s with { Increments = Increments.Discrete }
                : Coupled(s, coupling));
        Scenario own = OtherSteps.WithStoriesOf(other, plan);
        Plan first = Rung(own);
        yield return new(ErrorSource.Step, first, Rung(other), StepFactor(plan.Steps, steps));
        if (model.OnFinerGrid(own, 2) is { } finer)
        {
            yield return new(ErrorSource.Grid, first, Rung(finer), GridFactor(model.GridOrder(own)));
        }
    }

    /// <summary>Finer cells need finer steps, and are emptier; so the rungs take out the errors in turn.</summary>
    private static IEnumerable<Refinement> OfCells(Plan judged, ModelRules model)
    {
        Plan plan = Planner.Unchecked(Shrunk(judged, (double)judged.Scenario.Runs / CellRunsPerPair));
        Scenario fine = OtherSteps.Finer(plan);
        Scenario own = OtherSteps.WithStoriesOf(fine, plan);
        var coupling = new Coupling(plan.Steps, fine.TimeNodes - 1, own.Cells);
        Scenario AsAgents(Scenario s) => Coupled(HearingOthers(s, plan.Society), coupling with { IsUnclipped = true });
        Plan Rung(Scenario s) => Planner.Unchecked(OnCoarseCells(s));
        Plan finer = Rung(AsAgents(fine));
        if (!judged.IsSymmetric)
        {
            Plan asAgents = Rung(AsAgents(own));
            yield return new(ErrorSource.FewAgents, Rung(Coupled(own, coupling)), asAgents, 1);
            yield return new(ErrorSource.Step, asAgents, finer, StepFactor(plan.Steps, finer.Steps));
        }

        Plan finest = Planner.Unchecked(model.OnFinerGrid(AsAgents(fine), 2)!);
        yield return new(ErrorSource.Grid, finer, finest, GridFactor(model.GridOrder(own)));
    }

    private static double StepFactor(int ownSteps, int otherSteps) => 1 / (1 - ((double)ownSteps / otherSteps));

    private static double GridFactor(int order) => 1 / (1 - Math.Pow(2, -order));

    /// <summary>The plan's race with the runs, the seed and the outcomes of the check.</summary>
    private static Scenario Shrunk(Plan plan, double affordable)
    {
        Scenario s = plan.Scenario;
        int pairs = Tiles.RoundUp((int)Math.Clamp(affordable, FewestPairs, MostPairs), Tiles.Line);

        // The mean's error does not depend on the number of agents.
        double fewest = Math.Max(FewestAgents, FewestInGroup / plan.Society.Groups.Min(group => group.Weight));
        double agents = Math.Max(fewest, plan.SimulatedAgents * 4 * affordable / pairs);
        return s with
        {
            Agents = plan.SimulatedAgents > agents && !s.HasNetwork ? (long)agents : s.Agents,
            Runs = plan.IsNoiseless ? 2 : pairs,
            Seed = ~s.Seed,
            Record = null,
            Density = false,
        };
    }

    /// <summary>Summed increments take the path of Gaussian ones.</summary>
    private static Scenario Coupled(Scenario s, Coupling coupling) =>
        s with { Increments = Increments.Gaussian, Draws = s.Draws with { Coupling = coupling } };

    /// <summary>An agent is pulled by the others in its group, and a density a little less, by all of it.</summary>
    private static Scenario HearingOthers(Scenario s, Society society)
    {
        double Alpha(GroupPlan own) => own.Alpha * (1 + (society.Contact(own, own) / (own.Size - 1)));
        return s is { Confidence: not null, ConfidenceWeight: ConfidenceWeight.Neighbours } ? s : s with
        {
            Alpha = Alpha(society.Groups[0]),
            Groups = [.. s.Groups.Zip(society.Groups, (group, own) => group with { Alpha = Alpha(own) })],
        };
    }

    /// <summary>A cell's random start is that of the two finer cells in it.</summary>
    private static Scenario OnCoarseCells(Scenario s)
    {
        double Supply(Draw draw, Func<Draw, double> seeded) => draw.Purpose == Purpose.CellStart
            ? OtherSteps.Sum(draw, 2 * draw.Index, (2 * draw.Index) + 2, finer => s.Draws.Value(finer, seeded))
            : s.Draws.Value(draw, seeded);
        return s.Initial == Placement.Random ? s with { Draws = s.Draws with { Supply = Supply } } : s;
    }
}
