using GpuOpinion.Statistics;
using GpuOpinion.Studies;
using static GpuOpinion.Cli.Reports;
using static GpuOpinion.Statistics.Chance;

namespace GpuOpinion.Cli;

/// <summary>A sweep's table as lines of text.</summary>
internal static class SweepText
{
    private const int MostRows = 99;

    public static IEnumerable<string> Of(SweepReport sweep)
    {
        if (sweep.Points.Count > MostRows)
        {
            return [TooMany(sweep.Points.Count)];
        }

        SweepPoint first = sweep.Points[0];
        (string Heading, Func<SweepPoint, string> Cell, bool Applies)[] all =
        [
            ("chance that yes wins", p => Show(p.Vote.Yes), true),
            ("tie", p => Percent(p.Vote.TieChance), true),
            ("mean", p => Rounded(p.Vote.Mean, p.Vote.MeanStandardError), true),
            ("spread", p => Rounded(p.Vote.Spread, p.Vote.MeanStandardError), true),
            ("gain over the first", p => p == first ? "-" : Gain(p, first), true),
            ("more seats than no", p => Brief(p.Vote.Seats!.Margin.Yes), first.Vote.Seats is not null),
            ("seats tie", p => Percent(p.Vote.Seats!.Margin.TieChance), first.Vote.Seats is not null),
            ("empty seats", p => Rounded(p.Vote.Seats!.Empty, 0.1), sweep.Points.Any(p => p.Vote.Seats?.Empty > 0)),
            ("seats and votes disagree", p => Brief(p.Vote.Seats!.Split), first.Vote.Seats is not null),
            ("agreement", p => Rounded(p.Vote.Agreement!.Mean, 0), first.Vote.Agreement is not null),
            ("polarization", p => Rounded(p.Vote.Polarization!.Mean, 0), first.Vote.Polarization is not null),
            ("disagreement", p => Rounded(p.Vote.Disagreement!.Mean, 0), first.Vote.Disagreement is not null),
            ("effective runs", p => Invariant($"{p.Vote.EffectiveRuns:0}"), first.Vote.Forecast is not null),
            ("log-likelihood", p => Rounded(p.Vote.Forecast!.LogLikelihood, 0.1), first.Vote.Forecast is not null),
        ];
        var columns = all.Where(column => column.Applies).ToList();
        return Table(
            [.. sweep.Axes.Select(axis => axis.Key), .. columns.Select(column => column.Heading)],
            sweep.Points.Select(
                string[] (p) => [.. p.Values.Select(Input.Numbers.Show), .. columns.Select(column => column.Cell(p))]));
    }

    public static IEnumerable<string> Of(DesignSummary design)
    {
        static string[] Cells(SweepRow row)
        {
            Func<string, double> of = row.Statistic;
            double? effective = double.IsNaN(of("effective_runs")) ? null : of("effective_runs");
            double error = of("spread") / Math.Sqrt(effective ?? of("runs"));
            var yes = new Chance(of("yes_chance"), new(of("yes_low"), of("yes_high")), of("yes_in_doubt") == 1);
            string chance = Show(yes with { Runs = effective is null ? (int)of("runs") : null });
            string[] moments = [Rounded(of("mean"), error), Rounded(of("spread"), error)];
            return [.. row.Settings.Select(Input.Text.Quote), chance, Percent(of("tie_chance")), .. moments];
        }

        string total = Invariant($"{design.Points:N0} points, {design.Runs:N0} runs, in {design.Seconds:0.00} s");
        string[] header = [.. design.Settings, "chance that yes wins", "tie", "mean", "spread"];
        return design.Points > MostRows
            ? [total, TooMany(design.Points)]
            : [total, .. Table(header, design.Rows.Select(Cells))];
    }

    private static string TooMany(int points) =>
        Invariant($"{points} points are too many to list; sweep.csv has them all.");

    private static string Brief(Chance chance) => chance.InDoubt ? Chance.Unknown : Percent(chance.Value);

    private static string Gain(SweepPoint point, SweepPoint first)
    {
        (double low, double high) = point.ChanceDifferenceInterval;
        string Points(double difference) => Rounded(100 * difference, Math.Min(1, 100 * (high - low)));
        return point.Vote.YesChanceInDoubt || first.Vote.YesChanceInDoubt
            ? $"between {Points(low)} and {Points(high)} points"
            : $"{Points(point.ChanceDifference)} points ({Points(low)} to {Points(high)})";
    }
}
