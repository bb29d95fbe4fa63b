using System.Text.Json.Nodes;
using GpuOpinion.Pictures;
using GpuOpinion.Statistics;

namespace GpuOpinion.Results;

/// <summary>Groups, seats and agreement in a summary, and the pictures of the first two.</summary>
internal static class SocietyReport
{
    public const string GroupsName = "group-votes";
    public const string SeatsName = "seats";

    /// <summary>More names than this do not fit along an axis.</summary>
    private const int MostNamed = 56;

    private const int MostDots = 2000;

    public static void AddTo(JsonObject json, VoteSummary vote)
    {
        if (vote.Groups.Count > 0)
        {
            json["groups"] = Json.Of(vote.Groups.Select(group =>
            {
                JsonObject own = WithChances(group);
                own.Insert(0, "name", group.Name);
                return own;
            }));
        }

        if (vote.Seats is { } seats)
        {
            JsonObject own = WithChances(seats.Margin);
            own["total"] = seats.Total;
            own["empty"] = seats.Empty;
            AssessmentJson.Add(own, AssessmentJson.Split, seats.Split);
            json["seats"] = own;
        }

        foreach (OutcomeSummary outcome in vote.Measures)
        {
            json[outcome.Name] = Moments(outcome);
        }
    }

    /// <summary>A name comes after vote_, so that no spreadsheet takes it for a formula or a date.</summary>
    public static string GroupsCsv(VoteSummary vote) => CsvText.Of(
        [
            "column", "yes_chance", "yes_low", "yes_high", "mean", "spread", "q025", "median", "q975", "yes_in_doubt",
            "tie_chance",
        ],
        vote.Groups.Select(object?[] (g) =>
        [
            "vote_" + g.Name, g.YesChance, g.YesChanceInterval.Low, g.YesChanceInterval.High,
            g.Mean, g.Spread, g.Quantiles[0.025], g.Quantiles[0.5], g.Quantiles[0.975],
            g.YesChanceInDoubt ? 1 : 0, g.TieChance,
        ]));

    public static Figure? GroupsFigure(VoteSummary vote)
    {
        if (vote.Groups.Count == 0)
        {
            return null;
        }

        OutcomeSummary[] groups = [.. vote.Groups.OrderBy(group => group.Quantiles[0.5])];
        Series Side(string label, int colour, Func<double, bool> holds)
        {
            int[] ranks = [.. Enumerable.Range(0, groups.Length).Where(i => holds(groups[i].Quantiles[0.5]))];
            double[] At(double level) => [.. ranks.Select(i => groups[i].Quantiles[level])];
            double[] places = [.. ranks.Select(i => i + 1.0)];
            return new(label, SeriesStyle.Marks, colour, places, At(0.5), At(0.025), At(0.975));
        }

        Series[] series =
        [
            Side("leans to no", Series.Orange, median => median <= 0),
            Side("leans to yes", Series.Blue, median => median > 0),
        ];
        var panel = new Panel("Each group's median and 95% of its runs", "groups in order", Labels.Vote, series)
        {
            Bands = [new Band("", 0, 0, Series.Black, Level: true)],
            XRange = new Interval(0, groups.Length + 1),
            YRange = CourseReport.RangeOf([.. series.SelectMany(side => side.Low!.Concat(side.High!))]),
            XNames = groups.Length <= MostNamed ? [.. groups.Select(group => group.Name)] : [],
        };
        return new Figure(GroupsName, 1, [panel]);
    }

    /// <summary>The table of the seats' figure. Its panels keep the names that release 1.1 gave them.</summary>
    public static string? SeatsCsv(VoteSummary vote)
    {
        if (SeatsFigure(vote) is not { Panels: [var histogram, var scatter] } figure)
        {
            return null;
        }

        static string Share(Chance chance) =>
            chance.InDoubt ? chance.ShareOfRuns : Invariant($"{100 * chance.Value:F1}% of runs");
        SeatSummary seats = vote.Seats!;
        Panel[] panels =
        [
            histogram with { Title = Invariant($"Yes wins most of {seats.Total} seats in {Share(seats.Margin.Yes)}") },
            scatter with { Title = $"Seats and votes disagree in {Share(seats.Split)}" },
        ];
        return (figure with { Panels = panels }).ToCsv();
    }

    public static Figure? SeatsFigure(VoteSummary vote)
    {
        if (vote.Seats is not { } seats)
        {
            return null;
        }

        const string margin = "seats for yes − seats for no";
        Series Dots(string label, int colour, bool split)
        {
            (double Vote, double Margin)[] runs =
                [.. seats.FirstRuns.Take(MostDots).Where(run => run.Vote * run.Margin < 0 == split)];
            return new(
                label,
                SeriesStyle.Dots,
                colour,
                [.. runs.Select(run => run.Vote)],
                [.. runs.Select(run => run.Margin)]);
        }

        string empty = seats.Empty > 0 ? Invariant($"; {seats.Empty:G2} of {seats.Total} stay empty") : "";
        var histogram = new Panel(
            $"Yes wins more seats than no in {seats.Margin.Yes.ShareOfRuns}",
            margin + Chance.Tie(seats.Margin.TieChance) + empty,
            Labels.Density,
            Series.BySide(seats.Histogram, vote.Runs));
        var scatter = new Panel(
            $"Seats and votes disagree in {seats.Split.ShareOfRuns}",
            Labels.Vote,
            margin,
            [Dots("they agree", Series.Grey, split: false), Dots("they disagree", Series.Purple, split: true)])
        {
            Bands = [new Band("", 0, 0, Series.Black, Level: true), new Band("", 0, 0, Series.Black)],
            YRange = CourseReport.RangeOf([.. seats.FirstRuns.Take(MostDots).Select(run => run.Margin)]),
        };
        return new Figure(SeatsName, 2, [histogram, scatter]);
    }

    private static JsonObject Moments(OutcomeSummary outcome) => new()
    {
        ["mean"] = outcome.Mean,
        ["spread"] = Json.Of(outcome.Spread),
        ["quantiles"] = Json.Of(outcome.Quantiles),
    };

    private static JsonObject WithChances(OutcomeSummary outcome)
    {
        JsonObject json = Moments(outcome);
        AssessmentJson.Add(json, AssessmentJson.Yes, outcome.Yes);
        json["tie_chance"] = outcome.TieChance;
        return json;
    }
}
