using GpuOpinion.Scenarios;

namespace GpuOpinion;

// Real polls, and the dates that come with them. The particle and fluctuating models take them.
public sealed partial record Scenario
{
    /// <summary>
    /// The polls, up to 20 000, that make this a forecast. The unit of time is then a day, counted from the first poll
    /// that is kept, and <see cref="Time"/> and <see cref="TimeNodes"/> follow from the dates.
    /// </summary>
    /// <remarks><c>With("polls-file", path)</c> reads them from a table.</remarks>
    public IReadOnlyList<RealPoll> RealPolls
    {
        get;
        init
        {
            field = new ValueList<RealPoll>(value);
            Origin = Origin.WithoutPollsFile;
        }
    } = new ValueList<RealPoll>([]);

    /// <summary>The day of the vote, which a forecast needs.</summary>
    public DateOnly? VoteDate { get; init; }

    /// <summary>Polls before this day are left out.</summary>
    public DateOnly? Since { get; init; }

    /// <summary>Polls after this day are left out; by default those after the vote.</summary>
    public DateOnly? AsOf { get; init; }

    /// <summary>The time steps in a day of a forecast, 1 to 1000.</summary>
    public int StepsPerDay { get; init; } = 1;

    /// <summary>The standard deviation of a lean that each pollster keeps throughout a race.</summary>
    public double PollsterError { get; init; }

    /// <summary>The standard deviation of each real poll's own error, beyond that of sampling.</summary>
    public double PollNoise { get; init; }

    /// <summary>How unsure the start is: each run tilts it by exp(σ·Z·w). All models take it.</summary>
    public double InitialSwing { get; init; }

    /// <summary>Whether it has real polls, or a file of them that is still to be read.</summary>
    internal bool IsForecast => RealPolls.Count > 0 || Origin.Polls.Path.Length > 0;

    /// <summary>The real polls in time; null until <see cref="RaceCalendar"/> has worked that out.</summary>
    internal Race? Race { get; init; }

    /// <summary>The setting that says how long a step is.</summary>
    internal string StepSetting => IsForecast ? ForecastParameters.StepsPerDay : "time-nodes";

    /// <summary>The least value of that setting that gives so many instants.</summary>
    internal double StepSettingFor(double nodes) => IsForecast ? Math.Ceiling((nodes - 1) / Time) : nodes;
}
