using GpuOpinion.Kernels;
using GpuOpinion.Scenarios;

namespace GpuOpinion.Planning;

/// <summary>
/// The few standard normals through which a run's shared draws move the true gap: the swing, the polls' error, and one
/// sum of stories for each stretch between two polls. Each draw has a part in one of them at most, and the squares of a
/// direction's parts add up to 1. What the polls cannot tell apart is left to the seed.
/// </summary>
internal sealed class Directions
{
    /// <summary>A stretch takes no more of the race than one of so many, so that its stories act alike.</summary>
    private const int FewestStretches = 16;

    /// <summary>About how far a nudge moves the gap: far above rounding, and well within its curvature.</summary>
    private const double NudgedGap = 0.002;

    /// <summary>The slots of the swing and the polls' error come before the stories'.</summary>
    private const int SwingSlot = 0, ErrorSlot = 1, FirstStorySlot = 2;

    private readonly int stories;
    private readonly List<double> nudges = [];

    /// <param name="plan">A forecast's plan.</param>
    /// <param name="endStep">The step up to which stories count.</param>
    public Directions(Plan plan, int endStep)
    {
        Scenario s = plan.Scenario;
        stories = plan.Pushes.HasNews && endStep > 0 ? plan.Pushes.Story(endStep - 1) + 1 : 0;
        double[] effects = [.. Effects(plan)];
        Owners = [.. Enumerable.Repeat(-1, FirstStorySlot + (stories * effects.Length))];
        Parts = new double[Owners.Length];
        Add([(SwingSlot, s.InitialSwing / 2)]);

        // Simulated polls publish the error, so runs must then draw it.
        Add([(ErrorSlot, plan.Polls.Count > 0 ? s.PollError : 0)]);
        int[] cuts = [.. Cuts(plan)];
        double scale = plan.Pushes.Size(1) * Math.Min(s.Time, Math.Max(s.NewsDuration, plan.TimeStep));
        foreach ((int first, int end) in cuts.Zip(cuts.Skip(1)))
        {
            Add(
            [
                .. from source in Enumerable.Range(0, effects.Length)
                   from story in Enumerable.Range(first, end - first)
                   select (FirstStorySlot + (source * stories) + story, scale * effects[source]),
            ]);
        }
    }

    public int Count => nudges.Count;

    /// <summary>For each slot, the direction in which its draw has a part; −1 if none.</summary>
    public int[] Owners { get; }

    /// <summary>For each slot, that part.</summary>
    public double[] Parts { get; }

    /// <summary>For each direction, a step along it that shows its slope.</summary>
    public IReadOnlyList<double> Nudges => nudges;

    /// <summary>The direction that is the polls' shared error; null where that is integrated out.</summary>
    public int? SharedError => Owners[ErrorSlot] < 0 ? null : Owners[ErrorSlot];

    /// <summary>Null for a draw that has no part in any direction.</summary>
    public int? SlotOf(Draw draw)
    {
        int? slot = draw.Purpose switch
        {
            Purpose.Swing => SwingSlot,
            Purpose.PollError => ErrorSlot,
            Purpose.News when draw.Index < stories => FirstStorySlot + draw.Index,
            Purpose.LocalNews when draw.Index < stories => FirstStorySlot + ((1 + draw.Group) * stories) + draw.Index,
            _ => null,
        };
        return slot < Owners.Length && Owners[slot.Value] >= 0 ? slot : null;
    }

    public Draw DrawAt(int slot, int run)
    {
        if (slot < FirstStorySlot)
        {
            return new(slot == SwingSlot ? Purpose.Swing : Purpose.PollError, run, 0);
        }

        (int source, int story) = Math.DivRem(slot - FirstStorySlot, stories);
        return source == 0 ? new(Purpose.News, run, story) : new(Purpose.LocalNews, run, story, source - 1);
    }

    /// <summary>About how far national news moves the gap, and then each group's own: as far as people waver.</summary>
    private static IEnumerable<double> Effects(Plan plan)
    {
        const double near = 0.2, fewestNear = 0.04;
        double Reach(GroupPlan group) =>
            group.Weight * group.Openness * Math.Max(fewestNear, group.Start.ShareBetween(-near, near)) / near;
        (Scenario s, IReadOnlyList<GroupPlan> groups) = (plan.Scenario, plan.Society.Groups);
        IEnumerable<double> local = groups.Select(group => s.LocalNews * Reach(group));
        return [s.News * groups.Sum(Reach), .. s.LocalNews > 0 ? local : []];
    }

    /// <summary>The stories with which stretches begin. One that a poll falls into is a stretch by itself.</summary>
    private IEnumerable<int> Cuts(Plan plan)
    {
        double longest = Math.Ceiling(plan.Scenario.Time / FewestStretches);
        IEnumerable<int> even = Enumerable.Range(1, FewestStretches).Select(i => plan.Polls.StepOf(i * longest));
        return plan.Polls.PolledSteps
            .Concat(even)
            .Where(step => step > 0)
            .SelectMany(step => (int[])[plan.Pushes.Story(step), plan.Pushes.Story(step - 1) + 1])
            .Append(0)
            .Select(story => Math.Min(story, stories))
            .Distinct()
            .Order();
    }

    /// <summary>A direction from some slots, each with its effect on the gap; none if they have no effect.</summary>
    private void Add((int Slot, double Effect)[] members)
    {
        double length = Math.Sqrt(members.Sum(member => member.Effect * member.Effect));
        if (length == 0)
        {
            return;
        }

        foreach ((int slot, double effect) in members.Where(member => member.Effect > 0))
        {
            (Owners[slot], Parts[slot]) = (Count, effect / length);
        }

        nudges.Add(Math.Min(1, NudgedGap / length));
    }
}
