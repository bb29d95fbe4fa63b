using System.Text.Json;
using System.Text.Json.Nodes;
using GpuOpinion.Input;
using GpuOpinion.Results;

namespace GpuOpinion.Studies;

/// <summary>What a sweep and a design both make of their table: where the chances cross 50%, and the picture.</summary>
internal sealed class SweepReport
{
    /// <summary>The chances that have crossings, each with the mean of the margin that decides it.</summary>
    private static readonly (string Stem, string Mean)[] Chances = [("yes", "mean"), ("seats", "seats_mean")];

    /// <param name="keys">The settings that vary.</param>
    /// <param name="rows">All points, or a sample of very many.</param>
    /// <param name="points">How many there are.</param>
    /// <param name="isShard">Whether they, or their runs, are only a part of a job.</param>
    public SweepReport(IReadOnlyList<string> keys, IReadOnlyList<SweepRow> rows, int points, bool isShard)
    {
        (Keys, Rows, Points, IsShard) = (keys, rows, points, isShard);
        Curves = new Curves(keys, [.. rows.Select(row => row.Settings)]);
        Crossings = isShard || IsSample ? [] : [.. Curves.Varying.Where(axis => axis.IsNumeric).SelectMany(Along)];
    }

    public IReadOnlyList<string> Keys { get; }

    public IReadOnlyList<SweepRow> Rows { get; }

    public int Points { get; }

    public bool IsShard { get; }

    public bool IsSample => Points > Curves.MostPoints;

    public Curves Curves { get; }

    public IReadOnlyList<ChanceCrossing> Crossings { get; }

    /// <summary>The gains to show: those within each curve where the table has them.</summary>
    public string GainsPrefix => Has(SweepColumn.InCurve + "chance_difference") ? SweepColumn.InCurve : "";

    /// <summary>Whether any point has a value in a column.</summary>
    public bool Has(string column) => Rows.Any(row => row.Has(column));

    /// <summary>
    /// The row over which a row's gains are shown. It is null in a shard, which may not have that row.
    /// </summary>
    public SweepRow? OriginOf(SweepRow row)
    {
        int point = Rows.TakeWhile(other => !ReferenceEquals(other, row)).Count();
        return IsShard ? null : Rows[GainsPrefix.Length > 0 ? Curves.Origins()![point] : 0];
    }

    public void AddTo(JsonObject json)
    {
        static JsonNode ToJson(ChanceCrossing crossing) => new JsonObject
        {
            ["chance"] = crossing.Chance,
            ["along"] = crossing.Along,
            ["where"] = new JsonObject(crossing.Where.Select(pair => KeyValuePair.Create(pair.Key, Value(pair.Value)))),
            ["kind"] = NameOf(crossing.Kind),
            ["at"] = crossing.At,
            ["interval"] = Json.Of(crossing.Interval),
        };
        json["crossings"] = Json.Of(Crossings.Select(ToJson));
    }

    public void WriteCrossings(Workspace workspace)
    {
        object?[] Row(ChanceCrossing one) =>
        [
            one.Chance, one.Along, .. Keys.Select(key => CsvText.Inert(one.Where.GetValueOrDefault(key, ""))),
            NameOf(one.Kind), one.At, one.Interval.Low, one.Interval.High,
        ];
        string[] header = ["chance", "along", .. Keys, "kind", "at", "low", "high"];
        workspace.Write(JobFiles.Crossings, CsvText.Of(header, Crossings.Select(Row)));
    }

    private static string NameOf(CrossingKind kind) => JsonNamingPolicy.SnakeCaseLower.ConvertName(kind.ToString());

    /// <summary>A number, unless it would lose digits as one, as a large seed does.</summary>
    private static JsonNode? Value(string cell) =>
        Numbers.TryReal(cell, out double value) && Math.Abs(value) < 1L << 53 ? value : cell;

    private IEnumerable<ChanceCrossing> Along(SettingAxis axis)
    {
        int[][] curves = Curves.Along(axis);
        return Curves.AreTrue(curves) ? Chances.SelectMany(chance => curves.SelectMany(Of(chance))) : [];

        Func<int[], IEnumerable<ChanceCrossing>> Of((string Stem, string Mean) chance) =>
            curve => OfCurve(axis, curve, chance.Stem, chance.Mean);
    }

    private IEnumerable<ChanceCrossing> OfCurve(SettingAxis axis, int[] curve, string stem, string mean)
    {
        double Place(double value) => axis.IsLogarithmic ? Math.Log(value) : value;
        double Value(double place) => axis.IsLogarithmic ? Numbers.Real(Invariant($"{Math.Exp(place):G12}")) : place;
        CurvePoint[] points =
        [
            .. curve.Where(i => Rows[i].Has(mean))
                .Select(i => new CurvePoint(Place(axis.Values[i]), Rows[i].ChanceOf(stem), Rows[i][mean]))
                .DistinctBy(point => point.X)
                .OrderBy(point => point.X),
        ];
        OrderedDictionary<string, string> where = new(
            Curves.Varying.Except([axis]).Select(other => KeyValuePair.Create(other.Key, other.Cells[curve[0]])));
        return (points.Length < 2 ? [] : CrossingFinder.Along(points)).Select(found => new ChanceCrossing
        {
            Chance = stem + "_chance",
            Along = axis.Key,
            Where = where,
            Kind = found.Kind,
            At = found.At is { } at ? Value(at) : null,
            Interval = new(Value(found.Interval.Low), Value(found.Interval.High)),
            Curve = curve[0],
        });
    }
}
