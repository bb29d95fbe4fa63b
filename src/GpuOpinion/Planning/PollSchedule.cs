namespace GpuOpinion.Planning;

/// <summary>When a scenario's polls are taken, and how their push is spread over the steps.</summary>
internal sealed class PollSchedule(Scenario scenario, int steps, double timeStep)
{
    /// <summary>The step at whose start each poll is taken.</summary>
    public IReadOnlyList<int> Steps { get; } =
        [.. scenario.Polls.Select(time => Math.Clamp((int)Math.Ceiling(time / timeStep - 1e-9), 0, steps))];

    public int Count => Steps.Count;

    /// <summary>Whether polls publish anything but the true gap.</summary>
    public bool AreDistorted =>
        scenario.PollSample.Count > 0 || scenario.PollError > 0 || scenario.PollOffset.Any(offset => offset != 0);

    /// <summary>1 if people lean toward the leader, −1 if toward the underdog.</summary>
    public int Response => scenario.PollResponse == PollResponse.Underdog ? -1 : 1;

    /// <summary>The most that the weights ηΔt add up to in one step. Weights only fall, so that is at a poll.</summary>
    public double PeakWeight => Steps
        .Where(step => step < steps)
        .Select(step => Steps.Where(earlier => earlier <= step).Sum(earlier => Weight(step - earlier)))
        .DefaultIfEmpty()
        .Max();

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

    /// <summary>H(s): the part of a poll's push that is spent a time s after it.</summary>
    private double Spent(double s) => s <= 0 ? 0 : scenario.PollShape switch
    {
        PollShape.Box => Math.Min(1, s / scenario.PollDuration),
        PollShape.Exponential => 1 - Math.Exp(-s / scenario.PollDuration),
        _ => 1,
    };
}
