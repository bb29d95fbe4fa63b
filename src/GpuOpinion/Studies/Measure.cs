using GpuOpinion.Pictures;

namespace GpuOpinion.Studies;

/// <summary>Something that a sweep's picture shows at each point.</summary>
/// <param name="Title">Of its panel.</param>
/// <param name="Label">Of its axis or colour bar.</param>
/// <param name="Column">Where the table has it.</param>
/// <param name="Stem">How the columns of its 95% interval begin, if it has one.</param>
internal sealed record Measure(string Title, string Label, string Column, string? Stem = null)
{
    private const string Percent = "chance, %";

    public static Measure Agreement { get; } = new("Mean agreement", "agreement", "agreement");

    /// <summary>What its values are multiplied by.</summary>
    public double Scale { get; init; } = 1;

    /// <summary>Whether it compares a point with another.</summary>
    public bool IsGain { get; init; }

    /// <summary>Whether its axis should begin at 0.</summary>
    public bool IsSize { get; init; }

    /// <summary>A value that gets a line, if the panel reaches it.</summary>
    public double? Level { get; init; }

    public bool IsChance => Label == Percent;

    /// <summary>Those that a table has, in the order of their panels.</summary>
    public static Measure[] In(SweepReport report)
    {
        string prefix = report.GainsPrefix;
        string over = prefix.Length > 0 ? "within its curve" : "over the first point";
        Measure Gain(string title, string label, GainKind kind, double scale) =>
            new($"{title} {over}", label, prefix + kind.Name, prefix + kind.Stem)
            {
                Scale = scale,
                IsGain = true,
                Level = 0,
            };
        Measure[] all =
        [
            Agreement with { IsSize = true },
            Chance("Chance that yes wins", "yes") with { Level = 50 },
            Gain("Gain", "points of chance", GainKind.Chance, 100),
            new("Mean vote", "share for yes − share for no", "mean") { Level = 0 },
            new("Spread of the vote", "standard deviation of the vote", "spread") { IsSize = true },
            new("Likelihood of the real polls", "log-likelihood", "log_likelihood"),
            Chance("Chance that yes wins more seats", "seats") with { Level = 50 },
            Gain("Gain in seats", "seats for yes − seats for no", GainKind.Seats, 1),
            Chance("Chance that the popular winner loses", "split"),
        ];
        return [.. all.Where(measure => report.Has(measure.Column) && !(measure.IsGain && report.Points == 1))];
    }

    public double Of(SweepRow row) => Scale * row[Column];

    /// <summary>Such a value is drawn only with its interval.</summary>
    public bool IsInDoubt(SweepRow row) => IsChance && row[Stem + "_in_doubt"] == 1;

    /// <summary>A panel whose height holds all of some series. That of a chance ends at 0 and at 100%.</summary>
    public Panel Panel(string xLabel, Series[] series)
    {
        IEnumerable<double> Heights(Series one) =>
            one.Style == SeriesStyle.Crossings ? one.Y : [.. one.Y, .. one.Low ?? [], .. one.High ?? []];
        double[] values = [.. series.SelectMany(Heights).Concat(IsSize ? [0.0] : [])];
        (double low, double high) = (values.Min(), values.Max());
        if (high - low <= 1e-9 * Math.Abs(high))
        {
            (low, high) = high == 0 ? (IsChance || IsSize ? 0 : -1, 1) : (Math.Min(0, low), Math.Max(0, high));
        }

        // A mark at an end of the scale needs a little room to be whole.
        (double room, double edge) = (0.06 * (high - low), 0.015 * (high - low));
        Interval range = IsChance
            ? new(Math.Max(-edge, low - room), Math.Min(100 + edge, high + room))
            : new(IsSize ? -edge : low - room, high + room);
        return new(Title, xLabel, Label, series)
        {
            YRange = range,
            Bands = Level is { } level && level > range.Low && level < range.High
                ? [new Band("", level, level, Series.Grey, Level: true)]
                : [],
        };
    }

    private static Measure Chance(string title, string stem) =>
        new(title, Percent, stem + "_chance", stem) { Scale = 100 };
}
