using System.Text.Json.Nodes;
using GpuOpinion.Input;
using GpuOpinion.Planning;
using GpuOpinion.Results;

namespace GpuOpinion.Studies;

/// <summary>The points of a finished <see cref="Sweep"/>, and the files that they make.</summary>
internal sealed class SweepResult
{
    private readonly SweepColumn[] columns;

    public SweepResult(IReadOnlyList<SweepAxis> axes, IReadOnlyList<SweepPoint> points, bool isShard)
    {
        Points = points;
        string[] keys = [.. axes.Select(axis => axis.Key)];
        HashSet<string> outcomes =
            [.. points.SelectMany(point => new Columns(point.Scenario, densityVote: false).Names)];
        columns = SweepColumn.For(keys, outcomes.Contains, hasCurves: points.Any(one => one.CurveGains is not null));
        Dictionary<string, SweepColumn> named = columns.ToDictionary(column => column.Name);
        SweepRow Row(SweepPoint point) =>
            new([.. point.Values.Select(Numbers.Show)], name => named.GetValueOrDefault(name)?.Of(point) ?? double.NaN);
        Report = new SweepReport(keys, [.. points.Select(Row)], points.Count, isShard);
    }

    public IReadOnlyList<SweepPoint> Points { get; }

    public SweepReport Report { get; }

    public JsonObject ToJson()
    {
        JsonObject json = Json.Stamped(new JsonObject
        {
            ["axes"] = Json.Of(Report.Keys.Select(key => (JsonNode)key)),
            ["points"] = Json.Of(Points.Select(ToJson)),
        });
        Report.AddTo(json);
        return json;
    }

    public void Write(Workspace workspace, Scenario basis, Action<string> warn)
    {
        object?[] Row(SweepPoint point) =>
            [.. point.Values.Cast<object>(), .. columns.Select(column => (object?)column.Of(point))];
        string[] header = [.. Report.Keys, .. columns.Select(column => column.Name)];
        workspace.Write("sweep.csv", CsvText.Of(header, Points.Select(Row)));
        Report.WriteCrossings(workspace);
        workspace.Write(JobFiles.Sweep.Marker, Json.Write(ToJson()));
        workspace.Draw(new SweepFigure(Report, basis).ToFigure(), warn);
    }

    private static void AddGains(JsonObject json, string prefix, Gains? gains)
    {
        foreach (GainKind kind in GainKind.All)
        {
            if (gains is not null && kind.Of(gains) is ({ } value, { } interval))
            {
                json[prefix + kind.Name] = value;
                json[prefix + kind.Name + "_interval"] = Json.Of(interval);
            }
        }
    }

    private JsonObject ToJson(SweepPoint point)
    {
        var json = new JsonObject
        {
            ["values"] =
                new JsonObject(Report.Keys.Zip(point.Values, (key, value) => KeyValuePair.Create(key, Json.Of(value)))),
            ["runs"] = point.Vote.Runs,
            ["vote"] = RunSummary.ToJson(point.Vote),
        };
        AddGains(json, "", point.Gains);
        AddGains(json, SweepColumn.InCurve, point.CurveGains);
        SocietyReport.AddTo(json, point.Vote);
        ForecastReport.AddTo(json, point.Vote.Forecast, withPollsters: false);
        return json;
    }
}
