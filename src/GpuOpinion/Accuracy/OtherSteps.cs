using GpuOpinion.Kernels;
using GpuOpinion.Models;
using GpuOpinion.Planning;
using GpuOpinion.Scenarios;

namespace GpuOpinion.Accuracy;

/// <summary>
/// A plan's race on other steps. A poll waits for the next step, and that delay does not go in proportion to the step
/// as other errors do. So the other steps are chosen such that it does.
/// </summary>
internal static class OtherSteps
{
    private const int MostCandidates = 256;

    /// <summary>A poll's delay may miss its proportion by this part of one of the plan's own steps.</summary>
    private const double Near = 1.0 / 32;

    /// <summary>The coarser steps that a story must take, and so must the time from a poll to the vote.</summary>
    private const int FewestPerEvent = 4;

    /// <summary>On four to five times the steps.</summary>
    public static Scenario Finer(Plan plan)
    {
        int grain = Grain(plan);
        IEnumerable<int> candidates =
            Enumerable.Range(0, Math.Min(plan.Steps / grain, MostCandidates))
                .Select(more => (4 * plan.Steps) + (more * grain));
        return On(plan, candidates.MinBy(steps => Math.Max(Near, Miss(plan, steps))));
    }

    /// <summary>
    /// On a quarter to a sixth of the steps, or null unless those are still short beside all that happens. They show
    /// the error several times as large, for less work.
    /// </summary>
    public static Scenario? Coarser(Plan plan)
    {
        Scenario s = plan.Scenario;
        double story = plan.Pushes.HasNews ? s.NewsDuration : s.Time;
        double shortest = s.Polls.Select(poll => s.Time - poll).Append(story).Min();
        double longestStep = Math.Min(AgentModel.CoarseStep / AgentModel.Fastest(plan).Rate, shortest / FewestPerEvent);
        int grain = Grain(plan);
        return Enumerable.Range(0, Math.Min(plan.Steps / grain / 12 + 1, MostCandidates))
            .Select(fewer => ((plan.Steps / grain / 4) - fewer) * grain)
            .Where(steps => steps >= Planner.FewestDiscreteSteps && s.Time / steps <= longestStep)
            .Where(steps => Miss(plan, steps) <= 4 * Near)
            .Select(steps => On(plan, steps))
            .FirstOrDefault();
    }

    /// <summary>
    /// The plan's own race, with the stories of one on other steps. Where each of its steps has a story of its own,
    /// that is the scaled sum of the other's stories that begin within it.
    /// </summary>
    public static Scenario WithStoriesOf(Scenario other, Plan plan)
    {
        Scenario s = plan.Scenario;
        int FirstStory(int step) => (int)Math.Ceiling((plan.TimeOf(step) / other.NewsDuration) - 1e-9);
        double Supply(Draw draw, Func<Draw, double> seeded) => draw.Purpose is Purpose.News or Purpose.LocalNews
            ? Sum(draw, FirstStory(draw.Index), FirstStory(draw.Index + 1), finer => s.Draws.Value(finer, seeded))
            : s.Draws.Value(draw, seeded);
        bool isShort = plan.Pushes.HasNews && s.NewsDuration < plan.TimeStep;
        return isShort ? s with { Draws = s.Draws with { Supply = Supply } } : s;
    }

    /// <summary>The standard normal that is the scaled sum of a range of draws like this one.</summary>
    public static double Sum(Draw draw, int first, int end, Func<Draw, double> value) =>
        Enumerable.Range(first, end - first).Sum(index => value(draw with { Index = index })) / Math.Sqrt(end - first);

    /// <summary>What the steps must be a multiple of. A forecast's days each begin with one.</summary>
    private static int Grain(Plan plan) => plan.Scenario.Race is null ? 1 : (int)plan.Scenario.Time;

    private static Scenario On(Plan plan, int steps)
    {
        Scenario s = plan.Scenario;
        double step = s.Time / steps;
        return s with
        {
            TimeNodes = steps + 1,
            Polls = [.. s.Polls.Select((_, poll) => step * StepOf(plan, poll, steps))],

            // Stories that are shorter still add up to the same white noise.
            NewsDuration = Math.Max(s.NewsDuration, step),
        };
    }

    /// <summary>How far polls miss their places on so many steps, on average and in the plan's own steps.</summary>
    private static double Miss(Plan plan, int steps) => Enumerable.Range(0, plan.Polls.Count)
        .Select(poll => Math.Abs(Math.IEEERemainder(PlaceOf(plan, poll, steps), 1)) * plan.Steps / steps)
        .DefaultIfEmpty()
        .Average();

    /// <summary>Where a poll should fall, in other steps: as many of them late as it is late in the plan's.</summary>
    private static double PlaceOf(Plan plan, int poll, int steps)
    {
        double part = plan.Scenario.Polls[poll] / plan.Scenario.Time;
        return (part * steps) + plan.Polls.Steps[poll] - (part * plan.Steps);
    }

    /// <summary>A poll that would have spent most of its push by the vote must not fall on the vote.</summary>
    private static int StepOf(Plan plan, int poll, int steps)
    {
        Scenario s = plan.Scenario;
        bool isSudden = s.PollShape == PollShape.Impulse || s.Time - s.Polls[poll] > s.PollDuration / 2;
        return Math.Clamp((int)Math.Round(PlaceOf(plan, poll, steps)), 0, isSudden ? steps - 1 : steps);
    }
}
