namespace GpuOpinion.Scenarios;

/// <summary>A real poll as the model sees it.</summary>
/// <param name="Time">Its day.</param>
/// <param name="Gap">What it published.</param>
/// <param name="Variance">That of its sampling.</param>
/// <param name="Pollster">Its place among the race's.</param>
internal readonly record struct Observation(double Time, double Gap, double Variance, int Pollster);

/// <summary>A forecast's polls in time.</summary>
/// <param name="FirstDay">Day 0.</param>
/// <param name="AsOf">The last day whose polls count.</param>
/// <param name="Polls">Those that count, in order.</param>
/// <param name="Pollsters">Their names. A poll without one has an entry of its own, which is null.</param>
internal sealed record Race(
    DateOnly FirstDay, DateOnly AsOf, IReadOnlyList<Observation> Polls, IReadOnlyList<string?> Pollsters)
{
    /// <summary>How many polls are left out for being too early.</summary>
    public int Early { get; init; }

    /// <summary>How many for being too late.</summary>
    public int Late { get; init; }

    /// <summary>The rows that are left out for being the result.</summary>
    public IReadOnlyList<RealPoll> Results { get; init; } = [];

    public int DayOf(DateOnly date) => date.DayNumber - FirstDay.DayNumber;

    /// <summary>The date within which a time falls.</summary>
    public DateOnly DateOf(double time) => FirstDay.AddDays((int)(time + 1e-9));
}
