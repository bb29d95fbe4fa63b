using GpuOpinion.Input;
using GpuOpinion.Statistics;
using GpuOpinion.Studies;
using static GpuOpinion.Cli.Reports;
using static GpuOpinion.Input.Numbers;
using static GpuOpinion.Statistics.Chance;

namespace GpuOpinion.Cli;

/// <summary>A sweep's or a design's table as lines of text.</summary>
internal static class SweepText
{
    private const int MostRows = 99;

    public static IEnumerable<string> Of(DesignSummary design) => Of(design.Report)
        .Prepend(Invariant($"{design.Points:N0} points, {design.Runs:N0} runs, in {design.Seconds:0.00} s"));

    public static IEnumerable<string> Of(SweepReport report)
    {
        IEnumerable<string> Seats() => report.Has("seats_chance") ? TableOf(report, OfSeats(report)).Prepend("") : [];
        string[] tables = report.Points > MostRows
            ? [Invariant($"{report.Points} points are too many to list; sweep.csv has them all.")]
            : [.. TableOf(report, OfVote(report)), .. Seats()];
        string[] crossings = [.. CrossingLines.Of(report)];
        return crossings is [] ? tables : [.. tables, "", .. crossings];
    }

    private static Column[] OfVote(SweepReport report) =>
    [
        new("chance that yes wins", "yes_chance", row => Reports.Show(row.ChanceOf("yes"))),
        new("tie", "tie_chance", row => Percent(row["tie_chance"])),
        new("mean", "mean", row => Rounded(row["mean"], row.MeanError)),
        new("spread", "mean", row => Rounded(row["spread"], row.MeanError)),
        Gain(report, "gain", GainKind.Chance, "yes"),
        Plain("agreement", "agreement", 0),
        Plain("polarization", "polarization", 0),
        Plain("disagreement", "disagreement", 0),
        Plain("effective runs", "effective_runs", 10),
        Plain("log-likelihood", "log_likelihood", 0.1),
    ];

    private static Column[] OfSeats(SweepReport report) =>
    [
        new("more seats than no", "seats_chance", row => Brief(row.ChanceOf("seats"))),
        new("seats tie", "seats_tie_chance", row => Percent(row["seats_tie_chance"])),
        Gain(report, "gain", GainKind.SeatsChance, "seats"),
        Plain("lead in seats", "seats_mean", 1),
        Gain(report, "its gain", GainKind.Seats, "seats"),
        .. report.Rows.Any(row => row["seats_empty"] > 0) ? new[] { Plain("empty seats", "seats_empty", 0.1) } : [],
        new("seats and votes disagree", "split_chance", row => Brief(row.ChanceOf("split"))),
    ];

    private static IEnumerable<string> TableOf(SweepReport report, Column[] all)
    {
        Column[] columns = [.. all.Where(column => report.Has(column.Name))];
        bool hasLabels = report.Rows.Any(row => row.Label.Length > 0);
        string[] Line(string label, IEnumerable<string> settings, Func<Column, string> cell) =>
            [.. (hasLabels ? settings.Prepend(label) : settings).Select(Text.Quote), .. columns.Select(cell)];
        string[] Cells(SweepRow row) =>
            Line(row.Label, row.Settings, column => row.Has(column.Name) ? column.Cell(row) : "-");
        return Table(Line("label", report.Keys, column => column.Heading), report.Rows.Select(Cells));
    }

    private static Column Plain(string heading, string name, double grain) =>
        new(heading, name, row => Rounded(row[name], grain));

    private static string Brief(Chance chance) => chance.InDoubt ? Unknown : Percent(chance.Value);

    /// <summary>Only its interval is shown if a chance on either side is in doubt.</summary>
    private static Column Gain(SweepReport report, string heading, GainKind kind, string chance)
    {
        string prefix = report.GainsPrefix;
        (double scale, string unit) = kind == GainKind.Seats ? (1, "") : (100, " points");
        string Cell(SweepRow row)
        {
            SweepRow? origin = report.OriginOf(row);
            (double low, double high) = row.IntervalOf(prefix + kind.Stem);
            string Of(double gain) => Rounded(scale * gain, Math.Min(1, scale * (high - low)));


            return ReferenceEquals(row, origin) ? "-"
                : origin is null || row.ChanceOf(chance).InDoubt || origin.ChanceOf(chance).InDoubt
                    ? $"between {Of(low)} and {Of(high)}{unit}"
                : $"{Of(row[prefix + kind.Name])}{unit} ({Of(low)} to {Of(high)})";
        }

        return new(
            $"{heading} {(prefix.Length > 0 ? "within its curve" : "over the first")}",
            prefix + kind.Name,
            Cell);
    }

    /// <summary>It is shown if any row has the column of this name in sweep.csv.</summary>
    private sealed record Column(string Heading, string Name, Func<SweepRow, string> Cell);
}
