using ScottPlot;
using ScottPlot.Plottables;

namespace GpuOpinion.Pictures;

/// <summary>Turns one panel into a ScottPlot plot.</summary>
internal static class PanelPlot
{
    private const int MostLegendEntries = 12;
    private const int MostSeparateIntervals = 150;

    /// <summary>Names that are longer together stand upright under the axis.</summary>
    private const int MostLettersAcross = 66;

    /// <summary>Okabe and Ito's colours, which people with colour blindness can tell apart.</summary>
    private static readonly string[] Palette =
        ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#888888"];

    public static Plot Create(Panel panel)
    {
        var plot = new Plot();
        plot.RenderManager.ClearCanvasBeforeEachRender = false;
        plot.Title(panel.Title, 14);
        plot.XLabel(panel.XLabel, 13);
        plot.YLabel(panel.YLabel, 13);
        plot.Grid.MajorLineColor = Color.FromHex("#EEEEEE");
        if (panel.Map is { } map)
        {
            HeatMapPlot.Add(plot, map);
            panel = HeatMapPlot.OnCells(panel, map);
        }

        bool isCrowded = panel.Series.Sum(series => series.X.Length) > MostSeparateIntervals;
        foreach (Series series in panel.Series.Where(series => series.X.Length > 0))
        {
            Add(plot, panel.LogX ? series.Moved(x => [.. x.Select(Math.Log10)]) : series, isCrowded);
        }

        SetAxes(plot, panel);
        foreach (Band band in panel.Bands)
        {
            Add(plot, band);
        }

        plot.Legend.Alignment = panel.HasLowLegend ? Alignment.LowerRight : Alignment.UpperRight;
        plot.Legend.FontSize = 11;
        plot.Legend.ShadowColor = Colors.Transparent;
        plot.Legend.OutlineColor = Color.FromHex("#CCCCCC");
        plot.Legend.BackgroundColor = Colors.White.WithAlpha(0.85);
        plot.Legend.IsVisible = panel.Series.Count(
            series => series.Style != SeriesStyle.Path && series.Label.Length > 0) <= MostLegendEntries;
        plot.Font.Set(EmbeddedFont.Name);
        foreach (LabelStyle label in new[] { plot.Axes.Title.Label, plot.Axes.Bottom.Label, plot.Axes.Left.Label })
        {
            label.Bold = false;
        }

        return plot;
    }

    private static Color Colour(int index) => Color.FromHex(Palette[index % Palette.Length]);

    private static void SetAxes(Plot plot, Panel panel)
    {
        plot.Axes.Margins(0.04, 0);
        plot.Axes.AutoScale();
        double top = panel.Series.SelectMany(
            series => series.Style is SeriesStyle.Points or SeriesStyle.Marks ? series.High ?? series.Y : series.Y)
            .Concat(panel.Bands.Where(band => band.Level).Select(band => band.To))
            .Where(double.IsFinite)
            .DefaultIfEmpty().Max();
        Interval y = panel.YRange ?? new Interval(0, top > 0 ? 1.25 * top : 1);
        plot.Axes.SetLimitsY(y.Low, y.High);
        if (panel.XRange is { } x)
        {
            plot.Axes.SetLimitsX(x.Low, x.High);
        }

        if (panel is { FirstDay: { } first, XRange: { } days })
        {
            DateOnly[] ticks = DateTicks.Between(first, first.AddDays((int)days.High));
            string[] labels = Array.ConvertAll(ticks, DateTicks.Label);
            plot.Axes.Bottom.SetTicks([.. ticks.Select(tick => (double)(tick.DayNumber - first.DayNumber))], labels);
        }

        if (panel.IsBare)
        {
            plot.Axes.Bottom.IsVisible =
                plot.Axes.Left.IsVisible = plot.Axes.Top.IsVisible = plot.Axes.Right.IsVisible = false;
            plot.HideGrid();
        }

        if (panel.XNames.Count > 0)
        {
            string[] names = [.. panel.XNames];
            plot.Axes.Bottom.SetTicks([.. names.Select((_, i) => i + 1.0)], names);
            int longest = names.Max(name => name.Length);
            if (names.Length * (longest + 1) > MostLettersAcross)
            {
                plot.Axes.Bottom.TickLabelStyle.Rotation = -90;
                plot.Axes.Bottom.TickLabelStyle.Alignment = Alignment.MiddleRight;
                plot.Axes.Bottom.MinimumSize = 30 + (6.5f * longest);
                plot.XLabel("");
            }
        }

        if (panel.LogX)
        {
            IEnumerable<Series> points = panel.Series.Where(series => series.Style != SeriesStyle.Crossings);
            double[] ticks = [.. points.SelectMany(series => series.X).Distinct()];
            string[] labels = [.. ticks.Select(tick => Invariant($"{tick:G6}"))];
            plot.Axes.Bottom.SetTicks([.. ticks.Select(Math.Log10)], labels);
        }
    }

    private static void Add(Plot plot, Series series, bool isCrowded)
    {
        Color colour = Colour(series.Colour);
        string label = series.Label;
        if (series.Style == SeriesStyle.Bars)
        {
            plot.Add.Bars((Bar[])[.. series.X.Select((_, i) => new Bar
            {
                Position = (series.Low![i] + series.High![i]) / 2,
                Value = series.Y[i],
                Size = series.High[i] - series.Low[i],
                FillColor = colour.Lighten(0.35),
                LineColor = colour,
                LineWidth = 0.3f,
            })]).LegendText = label;
            return;
        }

        if (series.Style == SeriesStyle.Area)
        {
            FillY area = plot.Add.FillY(series.X, series.Low!, series.High!);
            (area.FillColor, area.LineWidth, area.LegendText) = (colour.WithAlpha(0.35), 0, label);
            return;
        }

        if (series.Style == SeriesStyle.Crossings)
        {
            AddCrossings(plot, series);
            return;
        }

        // Intervals so many that they touch are pale, so that their marks still show.
        bool marked = series.Style is SeriesStyle.Points or SeriesStyle.Marks;
        Color ofIntervals = isCrowded ? colour.Lighten(0.7) : colour;
        for (int i = 0; marked && i < series.Low?.Length; i++)
        {
            plot.Add.Line(series.X[i], series.Low[i], series.X[i], series.High![i]).LineColor = ofIntervals;
        }

        Scatter line = series.Style == SeriesStyle.Outline
            ? plot.Add.Scatter(
                (double[])
                [
                    series.Low![0],
                    .. series.Low.Zip(series.High!).SelectMany(bar => new[] { bar.First, bar.Second }),
                    series.High![^1],
                ],
                [0, .. series.Y.SelectMany(y => new[] { y, y }), 0],
                colour)
            : plot.Add.Scatter(series.X, series.Y, colour);
        line.MarkerSize = series.Style switch { SeriesStyle.Dots => 3, SeriesStyle.Nodes => 10, _ => marked ? 6 : 0 };
        line.LineWidth = series.Style switch
        {
            SeriesStyle.Path => 0.7f,
            SeriesStyle.Marks or SeriesStyle.Dots or SeriesStyle.Nodes => 0,
            _ => 1.8f,
        };
        line.LinePattern = series.Colour < Palette.Length ? LinePattern.Solid : LinePattern.Dashed;
        line.LineColor = series.Style == SeriesStyle.Path ? colour.WithAlpha(0.6) : colour;
        line.LegendText = series.Style == SeriesStyle.Path ? "" : label;
        foreach ((int i, string name) in series.Names.Index())
        {
            ScottPlot.Plottables.Text text = plot.Add.Text(name, series.X[i], series.Y[i]);
            (text.LabelFontSize, text.LabelAlignment, text.OffsetX) = (10, Alignment.MiddleLeft, 7);
        }
    }

    private static void AddCrossings(Plot plot, Series series)
    {
        Color colour = Colour(series.Colour);
        for (int i = 0; i < series.X.Length; i++)
        {
            LinePlot bar = plot.Add.Line(series.Low![i], series.Y[i], series.High![i], series.Y[i]);
            (bar.LineColor, bar.LineWidth) = (colour.WithAlpha(0.6), 5);
        }

        Scatter marks = plot.Add.Scatter(series.X, series.Y, colour);
        (marks.LineWidth, marks.MarkerShape, marks.MarkerSize) = (0, MarkerShape.OpenDiamond, 13);
        (marks.MarkerLineWidth, marks.LegendText) = (2, series.Label);
    }

    private static void Add(Plot plot, Band band)
    {
        if (band.From == band.To)
        {
            AxisLine line = band.Level ? plot.Add.HorizontalLine(band.From) : plot.Add.VerticalLine(band.From);
            (line.Color, line.LineWidth, line.LegendText) = (Colour(band.Colour).WithAlpha(0.7), 1, band.Label);
        }
        else
        {
            AxisSpan span = band.Level
                ? plot.Add.VerticalSpan(band.From, band.To)
                : plot.Add.HorizontalSpan(band.From, band.To);
            (span.FillColor, span.LineWidth, span.LegendText) = (Colour(band.Colour).WithAlpha(0.2), 0, band.Label);
        }
    }
}
