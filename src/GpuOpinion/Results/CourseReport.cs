using GpuOpinion.Pictures;
using GpuOpinion.Planning;

namespace GpuOpinion.Results;

/// <summary>The recorded course of the race, as a table and as a fan chart.</summary>
internal sealed class CourseReport(Plan plan, VoteSummary vote)
{
    public const string Name = "course";

    private static readonly (string Name, double Level)[] Levels =
    [
        ("q025", 0.025), ("q05", 0.05), ("q25", 0.25), ("median", 0.5), ("q75", 0.75), ("q95", 0.95), ("q975", 0.975),
    ];

    /// <summary>A line at a tie, a line at each poll and a shade for each campaign.</summary>
    public static Band[] Marks(Plan plan)
    {
        IEnumerable<double> pollTimes = plan.Polls.Steps.Select(plan.TimeOf);
        IEnumerable<Band> polls = pollTimes.Select(at => new Band("poll", at, at, Series.Green));
        IEnumerable<Band> campaigns = plan.Scenario.Campaigns
            .Where(campaign => campaign.Strength != 0)
            .Select(campaign => campaign.Strength > 0
                ? new Band("campaign for yes", campaign.From, campaign.To, Series.Purple)
                : new Band("campaign for no", campaign.From, campaign.To, Series.Orange));
        var labelled = new HashSet<string>();
        return
        [
            new Band("", 0, 0, Series.Black, Level: true),
            .. polls.Concat(campaigns).Select(band => labelled.Add(band.Label) ? band : band with { Label = "" }),
        ];
    }

    /// <summary>A range for these gaps that holds a tie, with room above for the legend.</summary>
    public static Interval RangeOf(double[] gaps)
    {
        (double low, double high) = (Math.Min(0, gaps.Min()), Math.Max(0, gaps.Max()));
        double span = high > low ? high - low : 1;
        return new Interval(low - (0.05 * span), high + (0.5 * span));
    }

    public string ToCsv() => CsvText.Of(
        ["time", "mean", "spread", .. Levels.Select(level => level.Name), "yes_chance"],
        vote.Course.Select(object?[] (point) =>
        [
            point.Time,
            point.Gap.Mean,
            point.Gap.Spread,
            .. Levels.Select(level => (object)point.Gap.Quantiles[level.Level]),
            point.Gap.YesChance,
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
        var panel = new Panel(Invariant($"The race over {vote.Runs} runs"), Labels.Time, Labels.Gap, series)
        {
            Bands = Marks(plan),
            XRange = new Interval(0, plan.Scenario.Time),
            YRange = RangeOf([.. At(0.025), .. At(0.975)]),
        };
        return new Figure(Name, 1, [panel]);
    }
}
