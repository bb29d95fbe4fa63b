using System.Globalization;
using System.Text;
using ScottPlot;
using SkiaSharp;

namespace GpuOpinion.Pictures;

/// <summary>Draws figures as PNG and SVG.</summary>
internal static class Renderer
{
    private static readonly Lock Gate = new();

    public static (byte[] Png, byte[] Svg) Draw(Figure figure)
    {
        CultureInfo culture = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            lock (Gate)
            {
                return DrawInvariant(figure);
            }
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }
    }

    /// <summary>Loads and compiles the drawing code on a spare thread, while the caller does other things.</summary>
    public static void WarmUp() => Task.Run(() =>
        Draw(
            new Figure(
                "",
                4,
                [new Panel("0", "0", "0", [Series.Of("0", [new HistogramBin(0, 1, 1)], SeriesStyle.Bars, 0)])])));

    private static (byte[] Png, byte[] Svg) DrawInvariant(Figure figure)
    {
        (int width, int height) = figure.Columns switch { 1 => (800, 500), 2 => (560, 400), _ => (400, 340) };
        int columns = Math.Min(figure.Columns, figure.Panels.Count);
        int bottom = height * ((figure.Panels.Count + columns - 1) / columns);
        var letters = new MissingLetters(figure);
        Plot[] plots = [.. letters.WithQuestionMarks.Panels.Select(PanelPlot.Create)];
        Plot[] coded = letters.Texts is [] ? plots : [.. letters.WithCodes.Panels.Select(PanelPlot.Create)];
        using var legend = new SharedLegend(figure.SharesLegend ? plots : [], width * columns);
        using var codedLegend = new SharedLegend(figure.SharesLegend ? coded : [], width * columns);
        var size = new SKImageInfo(width * columns, bottom + Math.Max(legend.Height, codedLegend.Height));
        try
        {
            using var surface = SKSurface.Create(size);
            Paint(surface.Canvas, plots, legend);
            using SKPixmap pixels = surface.PeekPixels();
            using SKData png = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.Up, 4))!;
            using var svg = new MemoryStream();
            using (SKCanvas canvas = SKSvgCanvas.Create(size.Rect, svg))
            {
                Paint(canvas, coded, codedLegend);
            }

            string markup = letters.Restored(Encoding.UTF8.GetString(svg.ToArray()))
                .Replace(
                    $"font-family=\"{EmbeddedFont.Family}\"",
                    $"font-family=\"{EmbeddedFont.Family}, Verdana, sans-serif\"",
                    StringComparison.Ordinal)
                .Replace(
                    "<svg ", Invariant($"<svg viewBox=\"0 0 {size.Width} {size.Height}\" "), StringComparison.Ordinal);
            return (png.ToArray(), Encoding.UTF8.GetBytes(markup));
        }
        finally
        {
            Array.ForEach([.. plots.Union(coded)], plot => plot.Dispose());
        }

        void Paint(SKCanvas canvas, Plot[] panels, SharedLegend below)
        {
            canvas.Clear(SKColors.White);
            below.Paint(canvas, bottom);
            for (int i = 0; i < panels.Length; i++)
            {
                canvas.Save();
                canvas.Translate(i % columns * width, i / columns * height);
                panels[i].Render(canvas, width, height);
                canvas.Restore();
            }
        }
    }
}
