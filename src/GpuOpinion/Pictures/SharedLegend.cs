using ScottPlot;
using SkiaSharp;

namespace GpuOpinion.Pictures;

/// <summary>One legend for several plots, in a strip of its own below them, where it can hide nothing.</summary>
internal sealed class SharedLegend : IDisposable
{
    private const int RowHeight = 22;

    /// <summary>Generous widths of a letter, and of an entry's symbol with its gaps.</summary>
    private const int LetterWidth = 7, SymbolWidth = 50;

    private readonly int width;

    /// <summary>Each holds one row of entries, and nothing else.</summary>
    private readonly Plot[] rows;

    /// <summary>Takes over the entries of some plots' own legends, each once.</summary>
    public SharedLegend(Plot[] plots, int width)
    {
        this.width = width;
        IEnumerable<LegendItem> items = plots.SelectMany(plot => plot.Legend.GetItems());
        List<List<LegendItem>> lines = [];
        foreach (LegendItem item in items.DistinctBy(item => (item.LabelText, item.LineColor)))
        {
            // ScottPlot gives every entry of a row the room of the widest.
            if (lines.Count == 0 || (lines[^1].Count + 1) * lines[^1].Append(item).Max(WidthOf) > width)
            {
                lines.Add([]);
            }

            lines[^1].Add(item);
        }

        Array.ForEach(plots, plot => plot.HideLegend());
        rows = [.. lines.Select(Row)];
    }

    public int Height => rows.Length == 0 ? 0 : (rows.Length * RowHeight) + (RowHeight / 2);

    public void Paint(SKCanvas canvas, int top)
    {
        foreach ((int i, Plot row) in rows.Index())
        {
            canvas.Save();
            canvas.Translate(0, top + (i * RowHeight));
            row.Render(canvas, width, RowHeight);
            canvas.Restore();
        }
    }

    public void Dispose() => Array.ForEach(rows, row => row.Dispose());

    private static int WidthOf(LegendItem item) => SymbolWidth + (LetterWidth * item.LabelText.Length);

    private static Plot Row(List<LegendItem> items)
    {
        var plot = new Plot();
        plot.RenderManager.ClearCanvasBeforeEachRender = false;
        plot.HideAxesAndGrid();
        Legend legend = plot.ShowLegend(items, Alignment.MiddleCenter);
        (legend.Orientation, legend.FontSize, legend.FontName) = (Orientation.Horizontal, 12, EmbeddedFont.Name);
        (legend.ShadowColor, legend.OutlineColor) = (Colors.Transparent, Colors.Transparent);
        (legend.Padding, legend.Margin) = (new PixelPadding(0), new PixelPadding(0));
        legend.InterItemPadding = new PixelPadding(0, 18, 0, 0);
        return plot;
    }
}
