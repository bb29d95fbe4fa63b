namespace GpuOpinion.Pictures;

internal enum SeriesStyle
{
    Line,

    /// <summary>A thin line without a legend entry, one of many.</summary>
    Path,

    /// <summary>A line through marked points, with error bars if it has them.</summary>
    Points,

    /// <summary>Points alone, with error bars if they have them.</summary>
    Marks,

    /// <summary>Diamonds, each with a bar that reaches from Low to High along x.</summary>
    Crossings,

    /// <summary>Large points, perhaps each with a name.</summary>
    Nodes,

    /// <summary>Small faint points, very many.</summary>
    Dots,

    /// <summary>Filled bars, each reaching from Low to High along x.</summary>
    Bars,

    /// <summary>The outline of such bars.</summary>
    Outline,

    /// <summary>The shaded area between Low and High.</summary>
    Area,
}

/// <summary>Something drawn in a panel. Low and High are a bar's edges, or a point's interval along y.</summary>
internal sealed record Series(
    string Label, SeriesStyle Style, int Colour, double[] X, double[] Y, double[]? Low = null, double[]? High = null)
{
    public const int Blue = 0;
    public const int Orange = 1;
    public const int Green = 2;
    public const int Purple = 3;
    public const int Amber = 4;
    public const int Sky = 5;
    public const int Black = 6;
    public const int Grey = 7;
    public const int Colours = 8;

    /// <summary>For each point, a name to write beside it; empty if they have none.</summary>
    public string[] Names { get; init; } = [];

    /// <summary>With other places along x.</summary>
    public Series Moved(Func<double[], double[]> places) => Style == SeriesStyle.Crossings
        ? this with { X = places(X), Low = places(Low!), High = places(High!) }
        : this with { X = places(X) };

    /// <summary>A histogram of a lead, coloured by who wins.</summary>
    public static Series[] BySide(IReadOnlyList<HistogramBin> bins, int runs) =>
    [
        Of("no wins", [.. bins.Where(bin => bin.To <= 0)], SeriesStyle.Bars, Orange, runs),
        Of("", [.. bins.Where(bin => bin.From < 0 && bin.To > 0)], SeriesStyle.Bars, Grey, runs),
        Of("yes wins", [.. bins.Where(bin => bin.From >= 0)], SeriesStyle.Bars, Blue, runs),
    ];

    /// <summary>A histogram as a probability density, of this many runs if it is only a part of them.</summary>
    public static Series Of(
        string label, IReadOnlyList<HistogramBin> bins, SeriesStyle style, int colour, double? runs = null)
    {
        double total = runs ?? bins.Sum(bin => (double)bin.Count);
        return new(
            label, style, colour,
            [.. bins.Select(bin => (bin.From + bin.To) / 2)],
            [.. bins.Select(bin => bin.Count / total / (bin.To - bin.From))],
            [.. bins.Select(bin => bin.From)], [.. bins.Select(bin => bin.To)]);
    }
}

/// <summary>A shaded range of x (or of y, if level) across a panel; a line if it has no width.</summary>
internal sealed record Band(string Label, double From, double To, int Colour, bool Level = false);

/// <summary>
/// Values on a grid as colours, each in a cell of one size. Series over it are placed by the same values.
/// </summary>
/// <param name="Label">For the colour bar.</param>
/// <param name="X">Increasing.</param>
/// <param name="Y">Increasing.</param>
/// <param name="Rows">For each place in Y, the value at each in X; NaN leaves its cell blank.</param>
internal sealed record HeatMap(string Label, double[] X, double[] Y, double[][] Rows)
{
    public static HeatMap Of(string label, double[] x, double[] y, Func<int, int, double> at) =>
        new(label, x, y, [.. y.Select((_, j) => x.Select((_, i) => at(i, j)).ToArray())]);

    /// <summary>What the colours span; by default the values.</summary>
    public Interval? Range { get; init; }
}

internal sealed record Panel(string Title, string XLabel, string YLabel, IReadOnlyList<Series> Series)
{
    public IReadOnlyList<Band> Bands { get; init; } = [];

    public HeatMap? Map { get; init; }

    /// <summary>Names for x = 1, 2, …, in place of numbers.</summary>
    public IReadOnlyList<string> XNames { get; init; } = [];

    /// <summary>The date at x = 0, if x counts days. The axis then shows dates.</summary>
    public DateOnly? FirstDay { get; init; }

    public Interval? XRange { get; init; }

    /// <summary>By default from 0, with room above for the legend.</summary>
    public Interval? YRange { get; init; }

    /// <summary>Whether places mean nothing, so that there are no axes.</summary>
    public bool IsBare { get; init; }

    /// <summary>Whether the legend stands at the lower right, which rising curves leave free.</summary>
    public bool HasLowLegend { get; init; }

    /// <summary>Whether x is drawn on a logarithmic axis, with a tick at each point.</summary>
    public bool LogX { get; init; }
}

/// <summary>A picture as data: panels in rows. Its name is that of its files.</summary>
internal sealed record Figure(string Name, int Columns, IReadOnlyList<Panel> Panels)
{
    /// <summary>Whether one legend stands below all panels, in place of one inside each.</summary>
    public bool SharesLegend { get; init; }
}
