using GpuOpinion.Input;
using GpuOpinion.Pictures;
using GpuOpinion.Statistics;

namespace GpuOpinion.Studies;

/// <summary>
/// A sweep or a design as a picture, of <see cref="SweepLines"/> where those are few. Otherwise a full grid of two
/// settings gets heat maps, and anything else a scatter plot for each setting.
/// </summary>
internal sealed class SweepFigure(SweepReport report, Scenario basis)
{
    /// <summary>The most lines that are easier to read than a heat map.</summary>
    private const int FewLines = 4;

    private const int MostScattered = 6;
    private const int MostMarks = 200;
    private const int MostDots = 2000;

    /// <summary>The letters of an axis's label that fit under a narrow panel.</summary>
    private const int LongestLabel = 56;

    private readonly IReadOnlyList<SweepRow> rows = report.Rows;

    /// <summary>The numeric settings that vary.</summary>
    private readonly SettingAxis[] axes = [.. report.Curves.Varying.Where(axis => axis.IsNumeric)];

    private bool IsFullGrid => axes.Length == 2 && report.Curves.Varying.Length == 2
        && axes[0].Values.Zip(axes[1].Values).Distinct().Count() == (long)axes[0].Levels.Length * axes[1].Levels.Length;

    public Figure ToFigure()
    {
        Measure[] measures = Measure.In(report);
        Measure[] levels = [.. measures.Where(measure => !measure.IsGain)];
        var lines = new SweepLines(report);
        if (lines.Curves.Length > FewLines && IsFullGrid)
        {
            return Of([.. levels.Select(Map)]) with { Columns = 2 };
        }

        if (lines.Curves.Length <= Series.Colours)
        {
            return Of(
                [.. measures.Select(measure => lines.Of(measure, lines.NamesLabel ?? Label(report.Curves.Main!)))]);
        }

        SettingAxis[] scattered = [.. axes.Take(MostScattered)];
        Panel[] panels = [.. levels.Take(2).SelectMany(_ => scattered, Scatter)];
        return Of(panels) with { Columns = scattered.Length is 3 or 5 or 6 ? 3 : 2 };
    }

    private static Figure Of(Panel[] panels) =>
        new("sweep", panels.Length == 3 ? 3 : 2, panels) { SharesLegend = true };

    private string Label(SettingAxis axis) =>
        AxisTarget.MeaningOf(axis.Key, basis) is { Length: > 0 } meaning
        && $"{axis.Key} ({meaning})" is { Length: <= LongestLabel } label
            ? label
            : Text.Quote(axis.Key);

    private Panel Scatter(Measure measure, SettingAxis axis)
    {
        int[] known = [.. Enumerable.Range(0, rows.Count).Where(i => rows[i].Has(measure.Column))];
        int[] points = [.. known.Where((_, rank) => Thinning.Keeps(rank, known.Length, MostDots))];
        SeriesStyle style = rows.Count <= MostMarks ? SeriesStyle.Marks : SeriesStyle.Dots;
        Series Dots(string label, int colour, int[] some) =>
            new(
                label,
                style,
                colour,
                [.. some.Select(i => axis.Values[i])],
                [.. some.Select(i => measure.Of(rows[i]))]);
        int[] doubtful = [.. points.Where(i => measure.IsInDoubt(rows[i]))];
        return measure.Panel(
            Label(axis),
            [Dots("", Series.Blue, [.. points.Except(doubtful)]), Dots(Chance.Unknown, Series.Grey, doubtful)]);
    }

    /// <summary>Rows at one place are averaged, and it stays blank if one is in doubt.</summary>
    private Panel Map(Measure measure)
    {
        (SettingAxis x, SettingAxis y) = (axes[0], axes[1]);
        double Mean(IEnumerable<int> points) =>
            points.Average(i => measure.IsInDoubt(rows[i]) ? double.NaN : measure.Of(rows[i]));
        var means = Enumerable.Range(0, rows.Count)
            .GroupBy(i => (x.Values[i], y.Values[i]))
            .ToDictionary(place => place.Key, Mean);
        string title = measure.Title + (rows.Any(measure.IsInDoubt) ? " (blank: in doubt)" : "");
        IEnumerable<Series> unstable = measure.Column == Measure.Agreement.Column ? Instability() : [];
        HeatMap map = HeatMap.Of(measure.Label, x.Levels, y.Levels, (i, j) => means[(x.Levels[i], y.Levels[j])]);
        bool isFlat = means.Values.Where(double.IsFinite).Distinct().Count() == 1;
        return new(title, Label(x), Label(y), [.. unstable, Contour(measure)])
        {
            Map = measure.IsChance && isFlat ? map with { Range = new(0, 100) } : map,
        };
    }

    /// <summary>The crossings along both axes.</summary>
    private Series Contour(Measure measure)
    {
        ChanceCrossing[] crossings =
            [.. report.Crossings.Where(one => one.Chance == measure.Column && one.At is not null)];
        double[] Places(SettingAxis axis) =>
            [.. crossings.Select(one => one.Along == axis.Key ? one.At!.Value : axis.Values[one.Curve])];
        SeriesStyle style = crossings.Length <= MostMarks ? SeriesStyle.Marks : SeriesStyle.Dots;
        return new("the chance crosses 50%", style, Series.Orange, Places(axes[0]), Places(axes[1]));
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
}
