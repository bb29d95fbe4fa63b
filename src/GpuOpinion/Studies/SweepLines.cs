using GpuOpinion.Input;
using GpuOpinion.Pictures;

namespace GpuOpinion.Studies;

/// <summary>
/// A sweep's points along x, as a line for each curve. A few points that have labels, or that make no curves, stand
/// side by side under their names.
/// </summary>
internal sealed class SweepLines
{
    private const int MostNamed = 30;

    /// <summary>A longer curve has a band in place of its points' intervals.</summary>
    private const int MostMarked = 60;

    /// <summary>The crossings whose figures the legend gives.</summary>
    private const int MostListed = 6;

    private readonly SweepReport report;
    private readonly SettingAxis? axis;

    /// <summary>Where each point stands.</summary>
    private readonly double[] places;

    /// <summary>The names from left to right; empty if x is the main setting's value.</summary>
    private readonly string[] names = [];

    public SweepLines(SweepReport report)
    {
        this.report = report;
        int count = report.Rows.Count;
        axis = report.Curves.Main;
        Curves = report.Curves.Along(axis);
        bool hasLabels = report.Rows.DistinctBy(row => row.Label).Count(row => row.Label.Length > 0) == count;
        bool hasWords = report.Curves.Varying.Any(one => !one.IsNumeric) && !report.Curves.AreTrue(Curves);
        if (axis is not null && (count > MostNamed || !(hasLabels || hasWords)))
        {
            places = axis.Values;
            return;
        }

        // One curve keeps its order, so that it can still be joined up and have its crossings.
        axis = Curves.Length == 1 ? axis : null;
        int[] order = [.. Enumerable.Range(0, count).OrderBy(point => axis?.Values[point])];
        Curves = [order];
        places = new double[count];
        Array.ForEach([.. order.Index()], at => places[at.Item] = at.Index + 1);
        string Name(int point) =>
            hasLabels ? report.Rows[point].Label : string.Join(", ", Named.Select(one => Short(one.Shown(point))));
        names = count > MostNamed ? [] : [.. order.Select(Name)];
        NamesLabel =
            count > MostNamed ? "point, from 1" : hasLabels ? "" : string.Join(", ", Named.Select(one => one.Key));
    }

    /// <summary>The points of each line.</summary>
    public int[][] Curves { get; }

    /// <summary>What the names under the axis are; null if it has the main setting's values.</summary>
    public string? NamesLabel { get; }

    private SettingAxis[] Named => report.Curves.Varying is [] ? report.Curves.All : report.Curves.Varying;

    public Panel Of(Measure measure, string xLabel)
    {
        Series[] series = [.. Curves.SelectMany((curve, colour) => Line(measure, curve, colour)), .. Marks(measure)];
        Panel panel = measure.Panel(xLabel, series);
        return panel with
        {
            Title = panel.Title + (measure.Stem is null ? "" : " (95% intervals)"),
            XNames = names,
            LogX = NamesLabel is null && axis!.IsLogarithmic,
            XRange = NamesLabel is null ? null : new(0.5, places.Length + 0.5),
        };
    }

    /// <summary>A file is known by its own name.</summary>
    private static string Short(string cell) => Path.HasExtension(cell) && char.IsLetter(cell[^1])
        ? Path.GetFileName(cell)
        : cell;

    private IEnumerable<Series> Line(Measure measure, int[] curve, int colour)
    {
        int[] points =
            [.. curve.Where(point => report.Rows[point].Has(measure.Column)).OrderBy(point => places[point])];
        double[] Column(string name) => [.. points.Select(point => measure.Scale * report.Rows[point][name])];
        double[]? End(string side) => measure.Stem is null ? null : Column(measure.Stem + side);
        string label = Curves.Length == 1 ? "" : Describe(curve[0]);
        SeriesStyle style = axis is null ? SeriesStyle.Marks : SeriesStyle.Points;
        double[] x = [.. points.Select(point => places[point])];
        var line = new Series(label, style, colour, x, Column(measure.Column), End("_low"), End("_high"));
        if (axis is null || points.Length <= MostMarked)
        {
            return [line];
        }

        Series plain = line with { Style = SeriesStyle.Line, Low = null, High = null };
        return measure.Stem is null ? [plain] : [line with { Style = SeriesStyle.Area, Label = "" }, plain];
    }

    private string Describe(int point) => string.Join(
        ", ", report.Curves.Varying.Except([axis!]).Select(other => Text.Quote(other.Describe(point))));

    private IEnumerable<Series> Marks(Measure measure)
    {
        ChanceCrossing[] all = [.. report.Crossings.Where(one => one.Crosses && one.Along == axis?.Key)];
        return
            from crossing in all
            where crossing.Chance == measure.Column
            let colour = Array.FindIndex(Curves, curve => curve.Contains(crossing.Curve))
            let label = all.Length > MostListed ? "" : $"{CrossingText.Subject(crossing)} {CrossingText.Of(crossing)}"
            let ends = crossing.Interval
            select new Series(
                label,
                SeriesStyle.Crossings,
                colour,
                [Place(crossing.At ?? ((ends.Low + ends.High) / 2))],
                [50],
                [Place(ends.Low)],
                [Place(ends.High)]);
    }

    private double Place(double value)
    {
        int[] points = [.. Curves[0].DistinctBy(point => axis!.Values[point])];
        return NamesLabel is null
            ? value
            : MathNet.Numerics.Interpolate.Linear(points.Select(i => axis!.Values[i]), points.Select(i => places[i]))
                .Interpolate(value);
    }
}
