using System.Text.Json.Nodes;
using GpuOpinion.Pictures;
using GpuOpinion.Results;

namespace GpuOpinion.Studies;

/// <summary>A finished sweep as a table, as JSON and as a plot.</summary>
internal sealed class SweepReport(IReadOnlyList<SweepAxis> axes, IReadOnlyList<SweepPoint> points)
{
    public static FileSet Files { get; } = FileSet.Of("sweep.json", [], "sweep");

    public IReadOnlyList<SweepAxis> Axes => axes;

    public IReadOnlyList<SweepPoint> Points => points;

    public JsonObject ToJson() => Json.Stamped(new JsonObject
    {
        ["axes"] = Json.Of(axes.Select(axis => (JsonNode)axis.Key)),
        ["points"] = Json.Of(points.Select(point => new JsonObject
        {
            ["values"] =
                new JsonObject(axes.Zip(point.Values, (axis, value) => KeyValuePair.Create(axis.Key, Json.Of(value)))),
            ["runs"] = point.Vote.Runs,
            ["vote"] = RunSummary.ToJson(point.Vote),
            ["chance_difference"] = point.ChanceDifference,
            ["chance_difference_interval"] = Json.Of(point.ChanceDifferenceInterval),
        })),
    });

    public void Write(Workspace workspace, Action<string> warn)
    {
        bool variesRuns = axes.Any(axis => axis.Key == "runs");
        workspace.Write("sweep.csv", CsvText.Of(
            [
                .. axes.Select(axis => axis.Key),
                "yes_chance", "yes_low", "yes_high", "mean", "spread", "q025", "median", "q975",
                .. variesRuns ? [] : (string[])["runs"],
                "chance_difference", "difference_low", "difference_high",
                "tie_chance",
            ],
            points.Select(object?[] (point) =>
            {
                VoteSummary v = point.Vote;
                return
                [
                    .. point.Values.Cast<object>(),
                    v.YesChance,
                    v.YesChanceInterval.Low,
                    v.YesChanceInterval.High,
                    v.Mean,
                    v.Spread,
                    v.Quantiles[0.025],
                    v.Quantiles[0.5],
                    v.Quantiles[0.975],
                    .. variesRuns ? [] : new object[] { v.Runs },
                    point.ChanceDifference,
                    point.ChanceDifferenceInterval.Low,
                    point.ChanceDifferenceInterval.High,
                    v.TieChance,
                ];
            })));
        workspace.Write(Files.Marker, Json.Write(ToJson()));
        workspace.Draw(ToFigure(), warn);
    }

    /// <summary>The first axis runs along x, and each combination of the others is a line.</summary>
    private Figure ToFigure()
    {
        IGrouping<string, SweepPoint>[] lines =
            [
                .. points.OrderBy(point => point.Values[0])
                    .GroupBy(point =>
                        string.Join(
                            ", ",
                            axes.Zip(point.Values, (axis, value) => Invariant($"{axis.Key} = {value:G6}")).Skip(1))),
            ];
        Panel Of(string title, string label, Func<SweepPoint, double> value, Func<SweepPoint, Interval>? interval)
        {
            Series Line(IGrouping<string, SweepPoint> line, int colour) => new(
                line.Key,
                SeriesStyle.Points,
                colour,
                [.. line.Select(point => point.Values[0])],
                [.. line.Select(value)],
                interval is null ? null : [.. line.Select(point => interval(point).Low)],
                interval is null ? null : [.. line.Select(point => interval(point).High)]);
            double least = axes[0].Values.Min();
            string meaning = axes[0].Target(points[0].Scenario).Meaning;
            return new(title, $"{axes[0].Key} ({meaning})", label, [.. lines.Select(Line)])
            {
                LogX = least > 0 && axes[0].Values.Max() >= 100 * least && axes[0].Values.Count <= 12,
                YRange = interval is null ? null : Covering([.. points.Select(interval)]),
            };
        }

        Panel[] panels =
        [
            Of(
                "Chance that yes wins, with 95% intervals",
                "chance",
                p => p.Vote.YesChance,
                p => p.Vote.YesChanceInterval),
            Of(
                "Gain over the first point, with paired 95% intervals",
                "difference in chance",
                p => p.ChanceDifference,
                p => p.ChanceDifferenceInterval),
            Of(
                "Spread of the vote",
                "standard deviation of V",
                p => double.IsNaN(p.Vote.Spread) ? 0 : p.Vote.Spread,
                null),
        ];
        return new Figure("sweep", panels.Length, panels);
    }

    /// <summary>With room above for the legend.</summary>
    private static Interval Covering(Interval[] intervals)
    {
        double low = intervals.Min(interval => interval.Low);
        double high = intervals.Max(interval => interval.High);
        double span = high > low ? high - low : 1;
        return new Interval(low - (0.05 * span), high + (0.3 * span));
    }
}
