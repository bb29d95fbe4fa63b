using ScottPlot;
using ScottPlot.Plottables;

namespace GpuOpinion.Pictures;

/// <summary>Draws a heat map. Its axes count cells, so that unevenly spaced values get cells of one size.</summary>
internal static class HeatMapPlot
{
    private const int MostTicks = 7;

    public static void Add(Plot plot, HeatMap map)
    {
        double[][] rows = [.. map.Y.Select((_, y) => map.X.Select((_, x) => map.At(x, y)).ToArray()).Reverse()];
        Heatmap cells = plot.Add.Heatmap(MathNet.Numerics.LinearAlgebra.CreateMatrix.DenseOfRowArrays(rows).ToArray());
        cells.Colormap = new ScottPlot.Colormaps.Viridis();
        ScottPlot.Panels.ColorBar bar = plot.Add.ColorBar(cells);
        (bar.Label, bar.Width) = (map.Label, 14);
        (bar.LabelStyle.Bold, bar.LabelStyle.FontSize, bar.LabelStyle.FontName) = (false, 13, EmbeddedFont.Name);
        bar.Axis.TickLabelStyle.FontName = EmbeddedFont.Name;
        SetTicks(plot.Axes.Bottom, map.X);
        SetTicks(plot.Axes.Left, map.Y);
        plot.HideGrid();
    }

    /// <summary>The panel with its series and its limits counted in cells.</summary>
    public static Panel OnCells(Panel panel, HeatMap map) => panel with
    {
        Series =
        [
            .. panel.Series.Select(series => series with { X = Places(map.X, series.X), Y = Places(map.Y, series.Y) }),
        ],
        XRange = new Interval(-0.5, map.X.Length - 0.5),
        YRange = new Interval(-0.5, map.Y.Length - 0.5),
    };

    private static double[] Places(double[] axis, double[] values)
    {
        var place = MathNet.Numerics.Interpolate.Linear(axis, axis.Select((_, i) => (double)i));
        return [.. values.Select(place.Interpolate)];
    }

    private static void SetTicks(IAxis axis, double[] values)
    {
        int stride = (values.Length + MostTicks - 2) / (MostTicks - 1);
        int[] places = [.. Enumerable.Range(0, values.Length).Where(i => i % stride == 0)];
        axis.SetTicks([.. places.Select(i => (double)i)], [.. places.Select(i => Invariant($"{values[i]:G3}"))]);
    }
}
