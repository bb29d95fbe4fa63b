using GpuOpinion.Scenarios;

namespace GpuOpinion.Planning;

/// <summary>When a scenario's polls are taken, and how their push is spread over the steps.</summary>
internal sealed class PollSchedule(Scenario scenario, int steps, double timeStep)
{
    private (double[] Signed, double[] Sizes)? real;

    /// <summary>The step at whose start each simulated poll is taken.</summary>
    public IReadOnlyList<int> Steps { get; } = [.. scenario.Polls.Select(time => StepOf(time, steps, timeStep))];

    /// <summary>The steps at whose start there are real polls, each once and in order.</summary>
    public IReadOnlyList<int> PolledSteps { get; } =
        [.. scenario.Race?.Polls.Select(poll => StepOf(poll.Time, steps, timeStep)).Distinct() ?? []];

    /// <summary>
    /// For each step, the sums over the real polls of ηΔt·|y|^ν·sgn y and of ηΔt·|y|^ν. They are empty where no real
    /// poll moves anyone.
    /// </summary>
    public (double[] Signed, double[] Sizes) Real => real ??= RealPushes();

    public int Count => Steps.Count;

    /// <summary>Whether polls publish anything but the true gap.</summary>
    public bool AreDistorted =>
        scenario.PollSample.Count > 0 || scenario.PollError > 0 || scenario.PollOffset.Any(offset => offset != 0);

    /// <summary>1 if people lean toward the leader, −1 if toward the underdog.</summary>
    public int Response => scenario.PollResponse == PollResponse.Underdog ? -1 : 1;

    /// <summary>The most that the weights ηΔt add up to in one step. Weights only fall, so that is at a poll.</summary>
    public double PeakWeight => Real.Sizes.DefaultIfEmpty().Max() + Steps
        .Where(step => step < steps)
        .Select(step => Steps.Where(earlier => earlier <= step).Sum(earlier => Weight(step - earlier)))
        .DefaultIfEmpty()
        .Max();

    /// <summary>The step at whose start a poll of some time is taken.</summary>
    public int StepOf(double time) => StepOf(time, steps, timeStep);

    public double Offset(int poll) =>
        scenario.PollOffset.Count == 0 ? 0 : scenario.PollOffset[poll % scenario.PollOffset.Count];

    /// <summary>1/n; 0 for a poll of everyone.</summary>
    public double PerRespondent(int poll) =>
        scenario.PollSample.Count == 0 ? 0 : 1.0 / scenario.PollSample[poll % scenario.PollSample.Count];

    /// <summary>
    /// When a poll is taken, and when it has spent all its push (box, impulse) or 63% of it (exponential).
    /// </summary>
    public (double From, double To) Window(int poll)
    {
        double from = Steps[poll] * timeStep;
        double length = scenario.PollShape == PollShape.Impulse ? timeStep : scenario.PollDuration;
        return (from, Math.Min(scenario.Time, from + length));
    }

    /// <summary>Whether a poll comes early enough to move anyone.</summary>
    public bool Acts(int poll) => Steps[poll] < steps;

    /// <summary>ηΔt: the part of a poll's whole push that falls in the step this many after it.</summary>
    public double Weight(int stepsSince) => Spent((stepsSince + 1) * timeStep) - Spent(stepsSince * timeStep);

    private static int StepOf(double time, int steps, double timeStep) =>
        (int)Math.Clamp(Math.Ceiling(time / timeStep - 1e-9), 0, steps);

    private (double[] Signed, double[] Sizes) RealPushes()
    {
        if (scenario.Race is null
            || !(scenario.PollStrength > 0 || scenario.Groups.Any(group => group.PollStrength > 0)))
        {
            return ([], []);
        }

        double[] weights = [.. Enumerable.Range(0, steps).Select(Weight).TakeWhile(weight => weight > 0)];
        (double[] signed, double[] sizes) = (new double[steps], new double[steps]);
        foreach (IGrouping<int, Observation> polls in scenario.Race.Polls.GroupBy(poll => StepOf(poll.Time)))
        {
            double Size(Observation poll) => Math.Pow(Math.Abs(poll.Gap), scenario.Nu);
            (double size, double lean) = (polls.Sum(Size), polls.Sum(poll => Size(poll) * Math.Sign(poll.Gap)));
            for (int since = 0; since < weights.Length && polls.Key + since < steps; since++)
            {
                signed[polls.Key + since] += weights[since] * lean;
                sizes[polls.Key + since] += weights[since] * size;
            }
        }

        return (signed, sizes);
    }

    /// <summary>H(s): the part of a poll's push that is spent a time s after it.</summary>
    private double Spent(double s) => s <= 0 ? 0 : scenario.PollShape switch
    {
        PollShape.Box => Math.Min(1, s / scenario.PollDuration),
        PollShape.Exponential => 1 - Math.Exp(-s / scenario.PollDuration),
        _ => 1,
    };
}
