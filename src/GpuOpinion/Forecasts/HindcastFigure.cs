using GpuOpinion.Input;
using GpuOpinion.Pictures;

namespace GpuOpinion.Forecasts;

/// <summary>The picture of calibration: whether things happened as often as the forecasts said.</summary>
internal static class HindcastFigure
{
    /// <summary>
    /// Where the chances are cut into classes. Most races are all but decided, so the ends are narrow.
    /// </summary>
    private static readonly double[] Cuts = [0.05, 0.25, 0.5, 0.75, 0.95];

    private static readonly double[] Levels = [10, 20, 30, 40, 50, 60, 70, 80, 90, 95, 99];

    public static Figure Of(IReadOnlyList<HindcastScore> scores) => new("calibration", 2,
    [
        Square("Chances", "forecast chance that yes wins, %", "races that yes won, %", scores, Chances),
        Square(
            "Intervals of the gap",
            "central share of the runs, %",
            "results that lay among them, %",
            scores,
            Covered),
    ]);

    private static Panel Square(
        string title,
        string said,
        string happened,
        IReadOnlyList<HindcastScore> scores,
        Func<Series, IReadOnlyList<RaceForecast>, Series> fill)
    {
        Series Empty(int days, int colour) =>
            new($"{Text.Counted(days, "day")} ahead", SeriesStyle.Points, colour, [], []);
        return new Panel(title, said, happened,
        [
            new Series("as forecast", SeriesStyle.Line, Series.Grey, [0, 100], [0, 100]),
            .. scores.Where(score => score.Forecasts.Count > 0)
                .Select((one, i) => fill(Empty(one.Days, i), one.Forecasts)),
        ])
        {
            XRange = new Interval(-2, 102),
            YRange = new Interval(-2, 102),
            HasLowLegend = true,
        };
    }

    private static Series Chances(Series series, IReadOnlyList<RaceForecast> forecasts)
    {
        RaceForecast[][] classes =
        [
            .. forecasts.OrderBy(one => one.YesChance)
                .GroupBy(one => Cuts.Count(cut => one.YesChance > cut), (_, members) => members.ToArray()),
        ];
        static double Won(RaceForecast[] races) => (double)races.Count(one => one.Race.Gap > 0) / races.Length;
        Interval[] intervals = Array.ConvertAll(classes, races => Interval.OfChance(Won(races), races.Length));
        return series with
        {
            X = Array.ConvertAll(classes, races => 100 * races.Average(one => one.YesChance)),
            Y = Array.ConvertAll(classes, races => 100 * Won(races)),
            Low = Array.ConvertAll(intervals, interval => 100 * interval.Low),
            High = Array.ConvertAll(intervals, interval => 100 * interval.High),
        };
    }

    private static Series Covered(Series series, IReadOnlyList<RaceForecast> forecasts)
    {
        double Within(double level) =>
            forecasts.Average(one => 200 * Math.Abs(one["below_result"] - 0.5) <= level ? 100 : 0);
        return series with { X = Levels, Y = Array.ConvertAll(Levels, Within) };
    }
}
