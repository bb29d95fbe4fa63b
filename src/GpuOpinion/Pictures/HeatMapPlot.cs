using ScottPlot;
using ScottPlot.Plottables;

namespace GpuOpinion.Pictures;

/// <summary>Draws a heat map. Its axes count cells, so that unevenly spaced values get cells of one size.</summary>
internal static class HeatMapPlot
{
    private const int MostTicks = 7;

    public static void Add(Plot plot, HeatMap map)
    {
        SetTicks(plot.Axes.Bottom, map.X);
        SetTicks(plot.Axes.Left, map.Y);
        plot.HideGrid();
        double[][] rows = [.. Enumerable.Reverse(map.Rows)];
        if (rows.All(row => row.All(double.IsNaN)))
        {
            return;
        }

        Heatmap cells = plot.Add.Heatmap(MathNet.Numerics.LinearAlgebra.CreateMatrix.DenseOfRowArrays(rows).ToArray());
        cells.Colormap = new ScottPlot.Colormaps.Viridis();

        // Equal values have no range of their own.
        double[] values = [.. rows.SelectMany(row => row).Where(double.IsFinite)];
        (double least, double most) = (values.Min(), values.Max());
        bool areEqual = most - least <= 1e-9 * Math.Abs(most);
        Interval range = map.Range ?? (areEqual ? new(Math.Min(0, least), Math.Max(1, most)) : new(least, most));
        cells.ManualRange = new ScottPlot.Range(range.Low, range.High);
        ScottPlot.Panels.ColorBar bar = plot.Add.ColorBar(cells);
        (bar.Label, bar.Width) = (map.Label, 14);
        (bar.LabelStyle.Bold, bar.LabelStyle.FontSize, bar.LabelStyle.FontName) = (false, 13, EmbeddedFont.Name);
        bar.Axis.TickLabelStyle.FontName = EmbeddedFont.Name;
    }

    /// <summary>The panel with its series and its limits counted in cells.</summary>
    public static Panel OnCells(Panel panel, HeatMap map) => panel with
    {
        Series =
        [
            .. panel.Series.Select(series => series.Moved(x => Places(map.X, x)) with { Y = Places(map.Y, series.Y) }),
        ],
        XRange = new Interval(-0.5, map.X.Length - 0.5),
        YRange = new Interval(-0.5, map.Y.Length - 0.5),
    };

    private static double[] Places(double[] axis, double[] values)
    {
        var place = MathNet.Numerics.Interpolate.Linear(axis, axis.Select((_, i) => (double)i));
        return [.. values.Select(place.Interpolate)];
    }

    /// <summary>At round numbers if the values are evenly spaced, and otherwise at some of the values.</summary>
    private static void SetTicks(IAxis axis, double[] values)
    {
        double range = values[^1] - values[0];
        double decade = Math.Pow(10, Math.Floor(Math.Log10(range / MostTicks)));
        double step = decade * ((double[])[1, 2, 5, 10]).First(round => round * decade * MostTicks >= range);
        bool isEven = values.Index()
            .All(at => Math.Abs(at.Item - values[0] - at.Index * range / (values.Length - 1)) < 0.01 * range);
        double firstMultiple = Math.Ceiling(values[0] / step);
        IEnumerable<double> rounds = Enumerable.Range(0, MostTicks + 1).Select(i => (firstMultiple + i) * step);
        double[] ticks = isEven && values.Length > MostTicks
            ? [.. rounds.Where(tick => tick <= values[^1] + 1e-9 * range)]
            : [.. values.Where((_, i) => i % ((values.Length + MostTicks - 1) / MostTicks) == 0)];
        axis.SetTicks(Places(values, ticks), [.. ticks.Select(tick => Invariant($"{tick + 0.0:G4}"))]);
    }
}
