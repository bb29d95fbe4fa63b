using GpuOpinion.Input;
using GpuOpinion.Pictures;
using GpuOpinion.Planning;
using GpuOpinion.Scenarios;

namespace GpuOpinion.Results;

/// <summary>The recorded course of the race, as a table and as a fan chart.</summary>
internal sealed class CourseReport(Plan plan, VoteSummary vote)
{
    public const string Name = "course";

    private static readonly (string Name, double Level)[] Levels =
    [
        ("q025", 0.025), ("q05", 0.05), ("q25", 0.25), ("median", 0.5), ("q75", 0.75), ("q95", 0.95), ("q975", 0.975),
    ];

    /// <summary>
    /// A panel of gaps over time, with its events, and in a forecast with its dates and its real polls.
    /// </summary>
    public static Panel Over(Plan plan, string title, Series[] series, double[] gaps)
    {
        const int mostMarks = 60;
        Race? race = plan.Scenario.Race;
        double[] times = [.. race?.Polls.Select(poll => poll.Time) ?? []];
        double[] polled = [.. race?.Polls.Select(poll => poll.Gap) ?? []];
        SeriesStyle style = times.Length <= mostMarks ? SeriesStyle.Marks : SeriesStyle.Dots;
        Series[] polls = race is null ? [] : [new("real polls", style, Series.Black, times, polled)];
        double margin = race is null ? 0 : 0.01 * plan.Scenario.Time;
        return new Panel(title, race is null ? Labels.Time : "date", Labels.Gap, [.. series, .. polls])
        {
            Bands = Marks(plan),
            FirstDay = race?.FirstDay,
            XRange = new Interval(-margin, plan.Scenario.Time + margin),
            YRange = RangeOf([.. gaps, .. polled]),
        };
    }

    /// <summary>A range for these gaps that holds a tie, with room above for the legend.</summary>
    public static Interval RangeOf(double[] gaps)
    {
        (double low, double high) = (Math.Min(0, gaps.Min()), Math.Max(0, gaps.Max()));
        double span = high > low ? high - low : 1;
        return new Interval(low - (0.05 * span), high + (0.5 * span));
    }

    public string ToCsv() => CsvText.Of(
        ["time", "mean", "spread", .. Levels.Select(level => level.Name), "yes_chance", .. Dated(_ => "date")],
        vote.Course.Select(object?[] (point) =>
        [
            point.Time,
            point.Gap.Mean,
            point.Gap.Spread,
            .. Levels.Select(level => (object)point.Gap.Quantiles[level.Level]),
            point.Gap.YesChance,
            .. Dated(race => Dates.Show(race.DateOf(point.Time))),
        ]));

    public Figure ToFigure()
    {
        double[] times = [.. vote.Course.Select(point => point.Time)];
        double[] At(double level) => [.. vote.Course.Select(point => point.Gap.Quantiles[level])];
        Series Fan(string label, double low, double high, int colour) =>
            new(label, SeriesStyle.Area, colour, times, At(0.5), At(low), At(high));
        Series[] series =
        [
            Fan("95% of runs", 0.025, 0.975, Series.Sky),
            Fan("50% of runs", 0.25, 0.75, Series.Blue),
            new("median", SeriesStyle.Line, Series.Blue, times, At(0.5)),
        ];
        string title = vote.Forecast is { } forecast
            ? $"The race up to the vote on {Dates.Show(forecast.VoteDate)}, "
                + $"given {Text.Counted(forecast.Polls, "poll")}"
            : Invariant($"The race over {vote.Runs} runs");
        return new Figure(Name, 1, [Over(plan, title, series, [.. At(0.025), .. At(0.975)])]);
    }

    /// <summary>
    /// Lines at a tie, at each simulated poll and where real ones end, and a shade for each campaign.
    /// </summary>
    private static Band[] Marks(Plan plan)
    {
        string label = plan.Scenario.IsForecast ? "simulated poll" : "poll";
        IEnumerable<double> pollTimes = plan.Polls.Steps.Select(plan.TimeOf);
        IEnumerable<Band> polls = pollTimes.Select(at => new Band(label, at, at, Series.Green));
        IEnumerable<Band> campaigns = plan.Scenario.Campaigns
            .Where(campaign => campaign.Strength != 0)
            .Select(campaign => campaign.Strength > 0
                ? new Band("campaign for yes", campaign.From, campaign.To, Series.Purple)
                : new Band("campaign for no", campaign.From, campaign.To, Series.Orange));
        var labelled = new HashSet<string>();
        Race? race = plan.Scenario.Race;
        return
        [
            new Band("", 0, 0, Series.Black, Level: true),
            .. race?.DayOf(race.AsOf) is { } day ? new[] { new Band("polls end", day, day, Series.Orange) } : [],
            .. polls.Concat(campaigns).Select(band => labelled.Add(band.Label) ? band : band with { Label = "" }),
        ];
    }

    /// <summary>A cell that only a forecast's table has.</summary>
    private string[] Dated(Func<Race, string> cell) => plan.Scenario.Race is { } race ? [cell(race)] : [];
}
