using GpuOpinion.Input;
using GpuOpinion.Pictures;
using GpuOpinion.Statistics;

namespace GpuOpinion.Studies;

/// <summary>A row of a sweep's table.</summary>
/// <param name="Settings">What varies, as text.</param>
/// <param name="Statistic">The value in a <see cref="SweepColumn"/>, by name; NaN where there is none.</param>
internal sealed record SweepRow(string[] Settings, Func<string, double> Statistic);

/// <summary>
/// A sweep as a picture. The first numeric setting runs along x, and each combination of the others is a line. Where
/// those are too many, a full grid of two settings gets heat maps, and anything else a scatter plot for each setting.
/// </summary>
internal sealed class SweepFigure
{
    /// <summary>The most lines that are easier to read than a heat map.</summary>
    private const int FewLines = 4;

    private const int MostScattered = 6;
    private const int MostMarks = 200;
    private const int MostDots = 2000;

    private static readonly Measure Yes = new("Chance that yes wins", "chance", "yes_chance", "yes");
    private static readonly Measure Spread = new("Spread of the vote", "standard deviation of V", "spread");
    private static readonly Measure Agreement = new("Mean agreement", "agreement", "agreement");
    private static readonly Measure Likelihood =
        new("Likelihood of the real polls", "log-likelihood", "log_likelihood");
    private static readonly Measure Gain =
        new("Gain over the first point", "difference in chance", "chance_difference", "difference");

    private static readonly Measure[] Seats =
    [
        new("Chance that yes wins more seats than no", "chance", "seats_chance", "seats"),
        new("Chance that the popular winner loses", "chance", "split_chance", "split"),
    ];

    private readonly IReadOnlyList<SweepRow> rows;
    private readonly Scenario basis;

    /// <summary>The settings that differ between rows; the first is numeric.</summary>
    private readonly Axis[] axes;

    public SweepFigure(IReadOnlyList<string> keys, IReadOnlyList<SweepRow> rows, Scenario basis)
    {
        (this.rows, this.basis) = (rows, basis);
        Axis[] all = [.. keys.Select((key, i) => new Axis(key, [.. rows.Select(row => row.Settings[i])]))];
        Axis[] varying = [.. all.Where(axis => axis.Cells.Distinct().Count() > 1)];
        Axis? first = (varying.Length > 0 ? varying : all).FirstOrDefault(axis => axis.IsNumeric);
        axes = first is null
            ? [new Axis("point", [.. rows.Select((_, i) => Invariant($"{i}"))]), .. varying]
            : [first, .. varying.Except([first])];
    }

    private bool IsFullGrid => axes is [_, { IsNumeric: true }]
        && axes[0].Values.Zip(axes[1].Values).Distinct().Count() == (long)axes[0].Levels.Length * axes[1].Levels.Length;

    public Figure ToFigure()
    {
        Measure[] measures = [.. ((Measure[])[Agreement, Yes, Gain, Spread, Likelihood, .. Seats]).Where(IsKnown)];
        IGrouping<string, int>[] lines = [.. Enumerable.Range(0, rows.Count).GroupBy(OtherSettings)];
        if (lines.Length > FewLines && IsFullGrid)
        {
            return new Figure("sweep", 2, [.. measures.Except([Gain]).Select(Map)]);
        }

        if (lines.Length <= Series.Colours && rows.Count <= MostDots)
        {
            return new Figure("sweep", measures.Length == 3 ? 3 : 2, [.. measures.Select(one => Lines(one, lines))]);
        }

        Axis[] numeric = [.. axes.Where(axis => axis.IsNumeric).Take(MostScattered)];
        Measure[] main = [.. measures.Except([Gain]).Take(2)];
        Panel[] panels = [.. main.SelectMany(_ => numeric, Scatter)];
        return new Figure("sweep", numeric.Length is 3 or 5 or 6 ? 3 : 2, panels);
    }

    /// <summary>With a part of its span above it, where a legend can go.</summary>
    private static Interval Covering(IEnumerable<double> values, double above = 0.3)
    {
        (double low, double high) = (values.Min(), values.Max());
        double span = high > low ? high - low : 1;
        return new Interval(low - (0.05 * span), high + (above * span));
    }

    /// <summary>A single run has no spread, which is drawn as 0.</summary>
    private double[] Column(string name, IEnumerable<int> places) =>
        [.. places.Select(i => rows[i].Statistic(name)).Select(value => double.IsNaN(value) ? 0 : value)];

    private bool IsKnown(Measure measure) =>
        measure == Spread || rows.All(row => !double.IsNaN(row.Statistic(measure.Column)));

    /// <summary>Such a value is drawn only with its interval.</summary>
    private bool IsInDoubt(Measure measure, int row) =>
        measure.Interval is not null && rows[row].Statistic(measure.Interval + "_in_doubt") == 1;

    private string OtherSettings(int row) => string.Join(", ", axes.Skip(1).Select(axis => axis.Describe(row)));

    private string Label(Axis axis) =>
        AxisTarget.MeaningOf(axis.Key, basis) is { } meaning ? $"{axis.Key} ({meaning})" : axis.Key;

    private Panel Lines(Measure measure, IGrouping<string, int>[] lines)
    {
        Axis x = axes[0];
        Series Line(IGrouping<string, int> line, int colour)
        {
            int[] places = [.. line.OrderBy(i => x.Values[i])];
            double[]? End(string side) => measure.Interval is null ? null : Column(measure.Interval + side, places);
            double[] along = [.. places.Select(i => x.Values[i])];
            double[] values = Column(measure.Column, places);
            return new(Text.Quote(line.Key), SeriesStyle.Points, colour, along, values, End("_low"), End("_high"));
        }

        Series[] series = [.. lines.Select(Line)];
        bool hasIntervals = measure.Interval is not null;
        return new(measure.Title + (hasIntervals ? " (95% intervals)" : ""), Label(x), measure.Label, series)
        {
            LogX = x.Levels[0] > 0 && x.Levels[^1] >= 100 * x.Levels[0] && x.Levels.Length <= 12,
            YRange = hasIntervals ? Covering(series.SelectMany(line => line.Low!.Concat(line.High!)))
                : measure == Likelihood ? Covering(series.SelectMany(line => line.Y))
                : null,
        };
    }

    private Panel Scatter(Measure measure, Axis axis)
    {
        int[] places = [.. Enumerable.Range(0, rows.Count).Where(i => Thinning.Keeps(i, rows.Count, MostDots))];
        SeriesStyle style = rows.Count <= MostMarks ? SeriesStyle.Marks : SeriesStyle.Dots;
        Series Dots(string label, int colour, int[] some) =>
            new(label, style, colour, [.. some.Select(i => axis.Values[i])], Column(measure.Column, some));
        int[] doubtful = [.. places.Where(i => IsInDoubt(measure, i))];
        Series[] series =
            [Dots("", Series.Blue, [.. places.Except(doubtful)]), Dots(Chance.Unknown, Series.Grey, doubtful)];
        return new(measure.Title, Label(axis), measure.Label, series)
        {
            YRange = Covering(Column(measure.Column, places), above: doubtful.Length > 0 ? 0.2 : 0.05),
        };
    }

    /// <summary>Rows at one place are averaged, and it stays blank if one is in doubt.</summary>
    private Panel Map(Measure measure)
    {
        (Axis x, Axis y) = (axes[0], axes[1]);
        double Mean(IEnumerable<int> places) =>
            places.Any(i => IsInDoubt(measure, i)) ? double.NaN : Column(measure.Column, places).Average();
        var means = Enumerable.Range(0, rows.Count)
            .GroupBy(i => (x.Values[i], y.Values[i]))
            .ToDictionary(place => place.Key, Mean);
        string title = measure.Title + (means.Values.Any(double.IsNaN) ? " (blank: in doubt)" : "");
        return new(title, Label(x), Label(y), measure == Agreement ? [.. Instability()] : [])
        {
            Map = HeatMap.Of(measure.Label, x.Levels, y.Levels, (i, j) => means[(x.Levels[i], y.Levels[j])]),
        };
    }

    /// <summary>
    /// Without damping, long waves on the uniform state grow below μ = αε³/3; or αε²/3 when the pull is divided by the
    /// share ε that is within reach.
    /// </summary>
    private IEnumerable<Series> Instability()
    {
        string[] keys = [.. axes.Select(axis => axis.Key)];
        bool isPlain = basis is { Damping: Damping.None, Groups.Count: 0 };
        if (isPlain && keys is ["confidence", "mu"] or ["mu", "confidence"])
        {
            double[] bounds = axes[Array.IndexOf(keys, "confidence")].Levels;
            int power = basis.ConfidenceWeight == ConfidenceWeight.Neighbours ? 2 : 3;
            double[] mus = [.. bounds.Select(bound => basis.Alpha * Math.Pow(bound, power) / 3)];
            (double[] x, double[] y) = keys[0] == "mu" ? (mus, bounds) : (bounds, mus);
            yield return new Series("uniform state turns unstable", SeriesStyle.Line, Series.Orange, x, y);
        }
    }

    /// <summary>Something that is plotted at each point.</summary>
    /// <param name="Title">Of its panel.</param>
    /// <param name="Label">Of its axis or colour bar.</param>
    /// <param name="Column">Where the table has it.</param>
    /// <param name="Interval">How the columns of its 95% interval begin, if it has one.</param>
    private sealed record Measure(string Title, string Label, string Column, string? Interval = null);

    /// <summary>A setting, with its value in each row.</summary>
    private sealed class Axis
    {
        public Axis(string key, string[] cells)
        {
            (Key, Cells) = (key, cells);
            Values = [.. cells.Select(cell => Numbers.TryReal(cell, out double value) ? value : double.NaN)];
            Levels = [.. Values.Distinct().Order()];
            IsNumeric = key != "seed" && !Levels.Any(double.IsNaN);
        }

        public string Key { get; }

        public string[] Cells { get; }

        public double[] Values { get; }

        public double[] Levels { get; }

        public bool IsNumeric { get; }

        public string Describe(int row) => IsNumeric ? Invariant($"{Key} = {Values[row]:G6}") : $"{Key} = {Cells[row]}";
    }
}
