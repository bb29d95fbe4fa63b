using System.Text.Json.Nodes;
using GpuOpinion.Planning;
using GpuOpinion.Results;

namespace GpuOpinion.Studies;

/// <summary>A finished sweep as a table, as JSON and as a plot.</summary>
internal sealed class SweepReport(IReadOnlyList<SweepAxis> axes, IReadOnlyList<SweepPoint> points)
{
    public IReadOnlyList<SweepAxis> Axes => axes;

    public IReadOnlyList<SweepPoint> Points => points;

    public JsonObject ToJson() => Json.Stamped(new JsonObject
    {
        ["axes"] = Json.Of(axes.Select(axis => (JsonNode)axis.Key)),
        ["points"] = Json.Of(points.Select(ToJson)),
    });

    public void Write(Workspace workspace, Action<string> warn)
    {
        string[] keys = [.. axes.Select(axis => axis.Key)];
        HashSet<string> outcomes =
            [.. points.SelectMany(point => new Columns(point.Scenario, densityVote: false).Names)];
        SweepColumn[] columns = SweepColumn.For(keys, outcomes.Contains);
        workspace.Write("sweep.csv", CsvText.Of(
            [.. keys, .. columns.Select(column => column.Name)],
            points.Select(
                object?[] (point) =>
                    [.. point.Values.Cast<object>(), .. columns.Select(column => (object?)column.Of(point))])));
        workspace.Write(JobFiles.Sweep.Marker, Json.Write(ToJson()));
        SweepRow Row(SweepPoint point) => new(
            [.. point.Values.Select(Input.Numbers.Show)],
            name => columns.FirstOrDefault(column => column.Name == name)?.Of(point) ?? double.NaN);
        workspace.Draw(new SweepFigure(keys, [.. points.Select(Row)], points[0].Scenario).ToFigure(), warn);
    }

    private JsonObject ToJson(SweepPoint point)
    {
        var json = new JsonObject
        {
            ["values"] =
                new JsonObject(axes.Zip(point.Values, (axis, value) => KeyValuePair.Create(axis.Key, Json.Of(value)))),
            ["runs"] = point.Vote.Runs,
            ["vote"] = RunSummary.ToJson(point.Vote),
            ["chance_difference"] = point.ChanceDifference,
            ["chance_difference_interval"] = Json.Of(point.ChanceDifferenceInterval),
        };
        SocietyReport.AddTo(json, point.Vote);
        ForecastReport.AddTo(json, point.Vote.Forecast, withPollsters: false);
        return json;
    }
}
