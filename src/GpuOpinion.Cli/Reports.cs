using GpuOpinion.Statistics;
using static GpuOpinion.Input.Numbers;
using static GpuOpinion.Statistics.Chance;

namespace GpuOpinion.Cli;

/// <summary>Results as lines of text, where more than one command prints them.</summary>
internal static class Reports
{
    private const int HistogramRows = 11;
    private const int HistogramWidth = 40;
    private const int MostGroups = 12;

    public static IEnumerable<string> Of(RunSummary summary)
    {
        VoteSummary vote = summary.Vote;
        string description = RunSummary.Describe(summary.Scenario);
        string shard = summary.Shard is null ? "" : $" (shard {summary.Shard} only)";
        yield return Invariant($"{char.ToUpperInvariant(description[0])}{description[1..]}: {vote.Runs:N0} ")
            + Invariant($"run{(vote.Runs == 1 ? "" : "s")}{shard} ")
            + Invariant($"in {summary.Seconds:0.00} s on {summary.Backend} ({summary.Device})");
        yield return "Chance that yes wins: " + Show(vote.Yes) + Tie(vote.TieChance);
        if (vote.Forecast is { } forecast)
        {
            yield return $"Given {Input.Text.Counted(forecast.Polls, "poll")} as of {Input.Dates.Show(forecast.AsOf)}: "
                + Invariant($"{forecast.EffectiveRuns:N0} effective runs, log-likelihood ")
                + WithError(forecast.LogLikelihood, forecast.LogLikelihoodStandardError);
        }

        if (vote.StepCheck is not null || vote.GridCheck is not null)
        {
            yield return "Its errors, in points: " + Parts(vote);
        }

        if (vote.Runs > 1)
        {
            yield return $"Vote: mean {WithError(vote.Mean, vote.MeanStandardError)}, "
                + $"spread {Rounded(vote.Spread, vote.MeanStandardError)}, "
                + $"95% of runs from {Rounded(vote.Quantiles[0.025], vote.Spread / 10)} to "
                + $"{Rounded(vote.Quantiles[0.975], vote.Spread / 10)}";
        }

        foreach (string line in Society(vote))
        {
            yield return line;
        }

        if (vote.StepCheck is { } step)
        {
            yield return Invariant($"Step bias of the mean: {WithError(step.Bias, step.StandardError)}, ")
                + Invariant($"from {step.Runs} runs paired with runs of {step.TimeNodes} time-nodes");
        }

        if (vote.GridCheck is { StandardError: > 0 } grid)
        {
            yield return Invariant($"Grid bias of the mean: {WithError(grid.Bias, grid.StandardError)}, ")
                + Invariant($"from {grid.Runs} runs paired with runs on a grid of {grid.Cells}");
        }

        foreach (string line in Histogram(vote).Prepend("").Append(""))
        {
            yield return line;
        }
    }

    public static IEnumerable<string> Table(string[] header, IEnumerable<string[]> body)
    {
        string[][] rows = [header, .. body];
        int[] widths = [.. header.Select((_, column) => rows.Max(row => row[column].Length))];
        return rows.Select(row => string.Join("  ", row.Zip(widths, (cell, width) => cell.PadRight(width))).TrimEnd());
    }

    /// <summary>A distance with its interval, to the digits that its noise floor allows.</summary>
    public static string Distance(Comparison c) =>
        $"W1 = {Rounded(c.W1, c.NoiseFloor)} (95% interval {Rounded(c.W1Interval.Low, c.NoiseFloor)} to "
            + $"{Rounded(c.W1Interval.High, c.NoiseFloor)})";

    public static string WithError(double value, double error) => $"{Rounded(value, error)} ± {Rounded(error, error)}";

    /// <summary>A chance with its interval, or the interval alone if the chance is in doubt.</summary>
    public static string Show(Chance chance)
    {
        (string low, string high) = (Percent(chance.Interval.Low), Percent(chance.Interval.High));
        string count = chance.Count is null ? "" : "; " + chance.Count;
        return chance.InDoubt ? $"{Chance.Unknown}; between {low} and {high}"
            : chance.IsCertain ? $"{Percent(chance.Value)} (all runs are identical)"
            : $"{Percent(chance.Value)} (95% interval {low} to {high}{count})";
    }

    private static string Parts(VoteSummary vote)
    {
        static string Points(double error) => Percent(error).TrimEnd('%');
        ChanceErrors errors = vote.YesChanceErrors;
        return $"sampling {Points(errors.Sampling)}, step {Points(errors.Step)}, grid {Points(errors.Grid)}";
    }

    private static IEnumerable<string> Society(VoteSummary vote)
    {
        if (vote.Seats is { } seats)
        {
            string majority = Show(seats.Margin.Yes) + Tie(seats.Margin.TieChance);
            string house = Invariant($"{seats.Total} seat{(seats.Total == 1 ? "" : "s")}");
            yield return $"Chance that yes wins more seats than no, out of {house}: {majority}";
            if (seats.Empty > 0)
            {
                yield return Invariant($"Of the {seats.Total} seats, {seats.Empty:G3} stay empty on average, ")
                    + "because their groups tie";
            }

            yield return $"Chance that seats and votes disagree: {Show(seats.Split)}";
        }

        foreach (OutcomeSummary group in vote.Groups.Count <= MostGroups ? vote.Groups : [])
        {
            string mean = Rounded(group.Mean, group.Spread / Math.Sqrt(vote.EffectiveRuns));
            yield return $"Group {group.Name}: {Show(group.Yes)}{Tie(group.TieChance)}, mean vote {mean}";
        }

        foreach (OutcomeSummary outcome in vote.Measures)
        {
            double error = outcome.Spread / Math.Sqrt(vote.EffectiveRuns);
            yield return $"{char.ToUpperInvariant(outcome.Name[0])}{outcome.Name[1..]}: "
                + $"mean {WithError(outcome.Mean, error)}, spread {Rounded(outcome.Spread, error)}";
        }
    }

    /// <summary>
    /// An odd number of bins to a row, which keeps the rows aligned to the vote's lattice and symmetric about 0.
    /// </summary>
    private static IEnumerable<string> Histogram(VoteSummary vote)
    {
        IReadOnlyList<HistogramBin> bins = vote.Histogram;
        double narrow = bins[0].To - bins[0].From;
        double width = narrow * ((bins.Count / HistogramRows) | 1);
        double edge = Math.Abs(Math.IEEERemainder(bins[0].From, narrow)) < narrow / 4 ? 0 : width / 2;
        KeyValuePair<double, int>[] rows =
        [
            .. bins.AggregateBy(
                bin => Math.Floor((((bin.From + bin.To) / 2) - edge) / width), 0, (count, bin) => count + bin.Count),
        ];
        double tallest = rows.Max(row => row.Value);
        string Edge(double row) => Rounded(edge + (row * width), width).PadLeft(Rounded(-1, width).Length);
        return rows.Select(
            row => Invariant($"{Edge(row.Key)} to {Edge(row.Key + 1)} ")
                + Invariant($"{new string('█', (int)Math.Round(HistogramWidth * row.Value / tallest))} {row.Value}"));
    }
}
