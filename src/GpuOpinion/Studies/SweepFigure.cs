using GpuOpinion.Pictures;

namespace GpuOpinion.Studies;

/// <summary>Something that a sweep plots at each point.</summary>
/// <param name="Title">Of its panel.</param>
/// <param name="Label">Of its axis or colour bar.</param>
/// <param name="Value">Its value; NaN where a point has none.</param>
/// <param name="Interval">Its 95% interval, if it has one.</param>
internal sealed record Measure(
    string Title, string Label, Func<SweepPoint, double> Value, Func<SweepPoint, Interval>? Interval);

/// <summary>
/// A sweep as a picture. The first axis runs along x, and each combination of the others is a line; two axes with too
/// many values for that get heat maps.
/// </summary>
internal sealed class SweepFigure(IReadOnlyList<SweepAxis> axes, IReadOnlyList<SweepPoint> points)
{
    /// <summary>The most lines that can be told apart.</summary>
    private const int MostLines = 4;

    private const string Agreement = "agreement";

    public Figure ToFigure()
    {
        bool isMap = axes is [var first, var second] && Levels(first).Length > 1 && Levels(second).Length > MostLines;
        Panel[] panels = [.. Measures(isMap).Select(measure => isMap ? Map(measure) : Lines(measure))];
        return new Figure("sweep", panels.Length == 3 && !isMap ? 3 : 2, panels);
    }

    private static double[] Levels(SweepAxis axis) => [.. axis.Values.Distinct().Order()];

    /// <summary>With room above for the legend.</summary>
    private static Interval Covering(Interval[] intervals)
    {
        double low = intervals.Min(interval => interval.Low);
        double high = intervals.Max(interval => interval.High);
        double span = high > low ? high - low : 1;
        return new Interval(low - (0.05 * span), high + (0.3 * span));
    }

    private IEnumerable<Measure> Measures(bool isMap)
    {
        if (points.All(point => point.Vote.Agreement is not null))
        {
            yield return new("Mean agreement", Agreement, p => p.Vote.Agreement!.Mean, null);
        }

        yield return new("Chance that yes wins", "chance", p => p.Vote.YesChance, p => p.Vote.YesChanceInterval);
        if (!isMap)
        {
            yield return new(
                "Gain over the first point",
                "difference in chance",
                p => p.ChanceDifference,
                p => p.ChanceDifferenceInterval);
        }

        yield return new(
            "Spread of the vote",
            "standard deviation of V",
            p => double.IsNaN(p.Vote.Spread) ? 0 : p.Vote.Spread,
            null);
        if (points.All(point => point.Vote.Seats is not null))
        {
            yield return new(
                "Chance that yes wins most seats",
                "chance",
                p => p.Vote.Seats!.Margin.YesChance,
                p => p.Vote.Seats!.Margin.YesChanceInterval);
            yield return new(
                "Chance that the popular winner loses",
                "chance",
                p => p.Vote.Seats!.SplitChance,
                p => p.Vote.Seats!.SplitChanceInterval);
        }
    }

    private string AxisLabel(int axis) => $"{axes[axis].Key} ({axes[axis].Target(points[0].Scenario).Meaning})";

    private Panel Lines(Measure measure)
    {
        string Others(SweepPoint point) =>
            string.Join(", ", axes.Zip(point.Values, (axis, value) => Invariant($"{axis.Key} = {value:G6}")).Skip(1));
        Series Line(IGrouping<string, SweepPoint> line, int colour) => new(
            line.Key,
            SeriesStyle.Points,
            colour,
            [.. line.Select(point => point.Values[0])],
            [.. line.Select(measure.Value)],
            measure.Interval is null ? null : [.. line.Select(point => measure.Interval(point).Low)],
            measure.Interval is null ? null : [.. line.Select(point => measure.Interval(point).High)]);
        double least = axes[0].Values.Min();
        string title = measure.Title + (measure.Interval is null ? "" : " (95% intervals)");
        return new(
            title,
            AxisLabel(0),
            measure.Label,
            [.. points.OrderBy(point => point.Values[0]).GroupBy(Others).Select(Line)])
        {
            LogX = least > 0 && axes[0].Values.Max() >= 100 * least && axes[0].Values.Count <= 12,
            YRange = measure.Interval is null ? null : Covering([.. points.Select(measure.Interval)]),
        };
    }

    private Panel Map(Measure measure)
    {
        (double[] x, double[] y) = (Levels(axes[0]), Levels(axes[1]));
        var values = points.DistinctBy(Place).ToDictionary(Place, measure.Value);
        return new(measure.Title, AxisLabel(0), AxisLabel(1), measure.Label == Agreement ? [.. Instability()] : [])
        {
            Map = new HeatMap(measure.Label, x, y, (i, j) => values[(x[i], y[j])]),
        };

        static (double, double) Place(SweepPoint point) => (point.Values[0], point.Values[1]);
    }

    /// <summary>
    /// Without damping, long waves on the uniform state grow below μ = αε³/3; or αε²/3 when the pull is divided by the
    /// share ε that is within reach.
    /// </summary>
    private IEnumerable<Series> Instability()
    {
        Scenario s = points[0].Scenario;
        string[] keys = [.. axes.Select(axis => axis.Key)];
        if (keys is (["confidence", "mu"] or ["mu", "confidence"]) && s is { Damping: Damping.None, Groups.Count: 0 })
        {
            double[] bounds = Levels(axes[Array.IndexOf(keys, "confidence")]);
            int power = s.ConfidenceWeight == ConfidenceWeight.Neighbours ? 2 : 3;
            double[] mus = [.. bounds.Select(bound => s.Alpha * Math.Pow(bound, power) / 3)];
            (double[] x, double[] y) = keys[0] == "mu" ? (mus, bounds) : (bounds, mus);
            yield return new Series("uniform state turns unstable", SeriesStyle.Line, Series.Orange, x, y);
        }
    }
}
