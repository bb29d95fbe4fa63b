using GpuOpinion.Input;
using GpuOpinion.Kernels;
using GpuOpinion.Surveys;
using static GpuOpinion.Scenarios.Declare;

namespace GpuOpinion.Scenarios;

/// <summary>The settings of a forecast from real polls.</summary>
internal static class ForecastParameters
{
    public const string Preset = "election";
    public const string StepsPerDay = "steps-per-day";

    /// <summary>The settings that name a day.</summary>
    public static IReadOnlyList<Parameter> Days { get; } =
    [
        Date(
            "vote-date",
            "Day of the vote, which a polls-file needs",
            s => s.VoteDate,
            (s, v) => s with { VoteDate = v }),
        Date("since", "Real polls before this day are left out", s => s.Since, (s, v) => s with { Since = v }),
        Date("as-of", "Real polls after this day are left out", s => s.AsOf, (s, v) => s with { AsOf = v }),
    ];

    public static IReadOnlyList<Parameter> All { get; } =
    [
        new PollsOption(
            PollsFile.Option,
            "Real polls to forecast from. Time is then counted in days",
            "a table with date, sample, yes, no and perhaps pollster, or none",
            (file, path) => file with { Path = path })
        {
            Key = RealPollsToml.Key,
        },
        new PollsOption(
            PollColumns.Option,
            "The headings of polls-file, where they are not ours",
            "KEY=HEADING separated by commas, as in yes=remain,no=leave",
            (file, text) => file with { Columns = IsNone(text) ? null : text }),
        new PollsOption(
            PollsFile.WhereOption,
            "The rows of polls-file to keep",
            RowFilter.Allowed,
            (file, text) => file with { Where = IsNone(text) ? [] : text.Split('\n') })
        {
            IsRepeated = true,
        },
        .. Days,
        Count(
            StepsPerDay,
            "Time steps in a day of a forecast. It takes the place of time-nodes",
            1,
            1000,
            s => s.StepsPerDay,
            (s, v) => s with { StepsPerDay = (int)v }),
        Error(
            "pollster-error",
            "Size of a pollster's own lean, σ. Each keeps one through all its real polls",
            s => s.PollsterError,
            (s, v) => s with { PollsterError = v }),
        Error(
            "poll-noise",
            "Size of a real poll's own error, σ. It comes on top of the error of sampling",
            s => s.PollNoise,
            (s, v) => s with { PollNoise = v }),
        Real(
            "initial-swing",
            "How unsure the start is, σ. Each run tilts it to one side, and 0.5 makes a starting lead of about 24 "
            + "points either way",
            "a number from 0 to 10",
            v => v is >= 0 and <= 10,
            s => s.InitialSwing,
            (s, v) => s with { InitialSwing = v }) with { Draws = Purpose.Swing },
    ];

    private static Parameter<DateOnly?> Date(
        string name, string meaning, Func<Scenario, DateOnly?> get, Func<Scenario, DateOnly?, Scenario> put) =>
        new(
            name,
            meaning,
            $"a date such as {Dates.Example}, or none",
            get,
            put,
            text => IsNone(text) ? null : Dates.Iso(text) ?? throw new FormatException(""),
            _ => true,
            v => v is null ? null : Dates.Show(v.Value));
}
