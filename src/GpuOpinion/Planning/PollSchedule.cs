namespace GpuOpinion.Planning;

/// <summary>When a scenario's polls are taken, and how their push is spread over the steps.</summary>
internal sealed class PollSchedule(Scenario scenario, int steps, double timeStep)
{
    /// <summary>The step at whose start each poll is taken.</summary>
    public IReadOnlyList<int> Steps { get; } =
        [.. scenario.Polls.Select(time => Math.Clamp((int)Math.Ceiling(time / timeStep - 1e-9), 0, steps))];

    public int Count => Steps.Count;

    /// <summary>The most that the weights ηΔt add up to in one step. Weights only fall, so that is at a poll.</summary>
    public double PeakWeight => Steps
        .Where(step => step < steps)
        .Select(step => Steps.Where(earlier => earlier <= step).Sum(earlier => Weight(step - earlier)))
        .DefaultIfEmpty()
        .Max();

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
