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
        double least = axes[0].Values.Min();
        Panel Of(string title, string label, Func<VoteSummary, double> value, Func<VoteSummary, Interval>? interval) =>
            new(title, axes[0].Label, label,
        [
            .. lines.Select((line, i) => new Series(
                line.Key,
                SeriesStyle.Points,
                i,
                [.. line.Select(point => point.Values[0])],
                [.. line.Select(point => value(point.Vote))],
                interval is null ? null : [.. line.Select(point => interval(point.Vote).Low)],
                interval is null ? null : [.. line.Select(point => interval(point.Vote).High)])),
        ])
            {
                LogX = least > 0 && axes[0].Values.Max() >= 100 * least && axes[0].Values.Count <= 12,
            };
        double low = points.Min(point => point.Vote.YesChanceInterval.Low);
        double high = points.Max(point => point.Vote.YesChanceInterval.High);
        return new Figure("sweep", 2,
        [
            Of(
                "Chance that yes wins, with 95% intervals",
                "chance",
                vote => vote.YesChance,
                vote => vote.YesChanceInterval)
                with { YRange = new Interval(low - (0.05 * (high - low)), high + (0.3 * (high - low))) },
            Of(
                "Spread of the vote",
                "standard deviation of V",
                vote => double.IsNaN(vote.Spread) ? 0 : vote.Spread,
                null),
        ]);
    }
}
