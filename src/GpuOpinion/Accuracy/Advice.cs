using GpuOpinion.Input;
using GpuOpinion.Models;
using GpuOpinion.Planning;
using GpuOpinion.Scenarios;
using GpuOpinion.Statistics;

namespace GpuOpinion.Accuracy;

/// <summary>Says which chances are in doubt, what would settle them, and about what that would cost.</summary>
/// <param name="plan">The ensemble's.</param>
/// <param name="sources">What was checked.</param>
/// <param name="runs">Its effective runs.</param>
/// <param name="outcomes">The vote and each group's, by their columns.</param>
internal sealed class Advice(
    Plan plan, ErrorSource[] sources, double runs, IReadOnlyDictionary<int, CheckedOutcome> outcomes)
{
    /// <summary>A chance's sampling error is that of a shift by so many of its mean's standard errors.</summary>
    private const double ErrorsOfMedian = 1.25;

    /// <summary>A race is decided where the tie lies this many spreads from the mean.</summary>
    private const double Decided = 3;

    /// <summary>How much smaller an error should become that could decide a poll.</summary>
    private const double ForPoll = 16;

    /// <summary>No more is ever asked for; it is beyond every setting's range.</summary>
    private const double MostTimes = 1e7;

    private readonly ModelRules model = ModelRules.Of(plan.Scenario);

    public string OutOfRange() =>
        $"The chances are in doubt, since no check can tell how far off they are. {ByAgents()}";

    /// <summary>Null if no chance is in doubt.</summary>
    public string? For(IReadOnlyDictionary<string, Chance> chances, ErrorSource? pollDecider)
    {
        KeyValuePair<string, Chance>[] doubtful = [.. chances.Where(one => one.Value.InDoubt)];
        if (doubtful is not [(string heading, Chance chance), ..])
        {
            return null;
        }

        double Times(ErrorSource source) => Math.Clamp(
            doubtful.Max(one => TimesTooLarge(source, one.Key, one.Value)),
            source == pollDecider ? ForPoll : 0,
            MostTimes);
        double steps = Times(ErrorSource.Step);
        double grid = Times(ErrorSource.Grid);
        double empty = Times(ErrorSource.FewAgents);
        bool isEmpty = empty > 1 && empty > grid / 4;
        string finer = isEmpty ? "the agents themselves"
            : grid <= 1 ? "finer steps"
            : steps <= 1 ? "a finer grid"
            : "finer steps and a finer grid";
        string cause = pollDecider is not null
            ? $"{finer} could change who leads in a poll"
            : $"{finer} would move it from {Chance.Percent(chance.Value)} to about "
                + Chance.Percent(Math.Round(chance.Errors.Extrapolated, chance.Errors.Extrapolated < 0.01 ? 4 : 3));
        string remedy = isEmpty ? $"{FewAgents(heading)} {ByAgents()}"
            : steps <= 1 && grid <= 1 ? "More runs would sharpen the check, and narrow the interval."
            : Refined(steps, grid);
        int more = doubtful.Length - 1;
        string others = more == 0 ? "" : Invariant($", as {(more == 1 ? "is" : "are")} {more} more");
        return $"The chance that {Event(heading)} is in doubt{others}: {cause}. {remedy}";
    }

    /// <summary>Up to the next number with two significant digits.</summary>
    private static double RoundedUp(double value)
    {
        double unit = Math.Pow(10, Math.Max(0, Math.Floor(Math.Log10(value)) - 1));
        return unit * Math.Ceiling(value / unit);
    }

    private static string Event(string heading) => heading switch
    {
        "vote" => "yes wins",
        "seats" => "yes wins more seats than no",
        Assessment.Split => "seats and votes disagree",
        _ => $"yes wins in group '{Text.Quote(heading["vote_".Length..])}'",
    };

    /// <summary>
    /// A source's bias over what would do no harm: the sampling error, or half of what a decided race has to spare.
    /// The seats depend on the groups.
    /// </summary>
    private double TimesTooLarge(ErrorSource source, string heading, Chance chance)
    {
        double[] all = [.. sources.Select(_ => 1.0)];
        double[] own = Only(source);
        double Of(CheckedOutcome outcome)
        {
            double spare = Math.Abs(outcome.Mean - outcome.Tie(all)) - (Decided * outcome.Spread);
            double harmless = Math.Max(ErrorsOfMedian * outcome.Spread / Math.Sqrt(runs), spare / 2);
            double bias = Math.Abs(outcome.Tie(own));
            double ties = source == ErrorSource.FewAgents ? outcome.UnseenTies : 0;
            return (ties + (bias > Estimate.Length(outcome.TieNoise(own)) ? bias : 0)) / harmless;
        }

        double part = source == ErrorSource.Step ? chance.Errors.Step : chance.Errors.Grid;
        return Named(heading) is { } named ? Of(named)
            : part > chance.Errors.Sampling ? outcomes.Values.Max(Of)
            : 0;
    }

    private string FewAgents(string heading)
    {
        CheckedOutcome outcome = Named(heading) ?? outcomes[0];
        return outcome.UnseenTies > Math.Abs(outcome.Tie(Only(ErrorSource.FewAgents)))
            ? "So few agents often tie, which cells never do."
            : "Many cells are nearly empty, and more cells would be emptier.";
    }

    private double[] Only(ErrorSource source) => [.. sources.Select(one => one == source ? 1.0 : 0)];

    private CheckedOutcome? Named(string heading) =>
        outcomes.FirstOrDefault(one => plan.Columns.Names[one.Key] == heading).Value;

    /// <summary>A grid's step is cut into sub-steps, so more steps help only once they outnumber those.</summary>
    private string Refined(double stepTimes, double gridTimes)
    {
        Scenario s = plan.Scenario;
        var changes = new List<(string Setting, double Value)>();
        if (stepTimes > 1)
        {
            double nodes = RoundedUp(Math.Max(2, stepTimes) * plan.Steps * plan.VotersSubSteps) + 1;
            changes.Add((s.StepSetting, s.StepSettingFor(nodes)));
        }

        if (gridTimes > 1)
        {
            double times = Math.Clamp(Math.Ceiling(Math.Pow(gridTimes, 1.0 / model.GridOrder(s))), 2, 1e4);
            changes.Add((model.GridSetting, Planner.Unchecked(model.OnFinerGrid(s, times)!).Grid!.Count));
        }

        if (!changes.All(change => Parameters.Takes(change.Setting, change.Value)))
        {
            return "No setting is fine enough for so close a race; allow for the uncertainty of a real one, "
                + $"with initial-sample, poll-error or news. {ByAgents()}".TrimEnd();
        }

        Scenario finer = changes.Aggregate(s, (so, one) => so.With(one.Setting, Numbers.Show(one.Value)));
        Plan refined = Planner.Unchecked(finer with { Race = null });
        bool isQuicker = AgentByAgent()?.Cost < refined.Cost;
        return $"Raise {string.Join(" and ", changes.Select(one => Invariant($"{one.Setting} to {one.Value}")))}, "
            + $"for {Work(refined)}. {(isQuicker ? ByAgents() : "")}".TrimEnd();
    }

    /// <summary>Null if there is no such model, or it cannot take the race.</summary>
    private Plan? AgentByAgent()
    {
        try
        {
            return model.AgentByAgent(plan.Scenario) is { } agents ? Planner.Checked(agents) : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    private string ByAgents() =>
        AgentByAgent() is { } agents ? $"Use {ModelRules.Of(agents.Scenario).Title}, for {Work(agents)}." : "";

    private string Work(Plan other) => other.Cost <= plan.Cost
        ? "no more work"
        : Invariant($"about {RoundedUp(other.Cost / plan.Cost):N0} times the work");
}
