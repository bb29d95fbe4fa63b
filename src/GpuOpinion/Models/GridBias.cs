using GpuOpinion.Planning;
using GpuOpinion.Scenarios;
using GpuOpinion.Statistics;
using MathNet.Numerics.Statistics;

namespace GpuOpinion.Models;

/// <summary>
/// Estimates the error of discretisation from a small ensemble on another grid of cells. The vote's spread falls as
/// 1/√N and the error of its mean does not, so with a lopsided start and a huge N that error can decide the winner.
/// </summary>
/// <param name="judged">The main ensemble's plan.</param>
/// <param name="planner">Plans the other one.</param>
internal sealed class GridBias(Plan judged, Func<Scenario, Plan> planner) : IFollowUp
{
    /// <summary>
    /// Up to this many cells the other grid is twice as fine. Beyond, that would take too long, and it is half as fine.
    /// </summary>
    private const int MostCellsToRefine = 256;

    private const int FewestRuns = 64;

    /// <summary>The agreement has no chance to move, and its spread may be far below what anyone reads of it.</summary>
    private const double SmallAgreement = 0.002;

    /// <summary>An eighth of the runs.</summary>
    public Plan Plan { get; } = planner(judged.Scenario with
    {
        Cells = OtherCells(judged.Scenario.Cells),
        Runs = Math.Clamp(judged.Scenario.Runs / 8, FewestRuns, OutcomeTally.KeptVotes),
        Seed = IsPaired(judged) ? judged.Scenario.Seed : ~judged.Scenario.Seed,
        Record = null,
    });

    /// <summary>The error goes with the square of the spacing, so the two grids differ by this much of ours.</summary>
    private double Visible => 1 - Math.Pow(Plan.Grid!.Spacing / judged.Grid!.Spacing, 2);

    public (GridCheck Check, string? Warning) Judge(OutcomeTally main, OutcomeTally own)
    {
        Columns columns = judged.Columns;
        int firstPoll = columns.Polls.Start.Value;
        bool pollInDoubt = judged.Society.PollStrength > 0 && Enumerable.Range(0, judged.Polls.Count)
            .Where(judged.Polls.Acts)
            .Any(poll => DecidesSign(main.Columns[firstPoll + poll], own.Columns[firstPoll + poll]));

        // Zealots stay where they start, on any grid.
        IEnumerable<int> zealots = columns.In(columns.Groups).Where((_, g) => judged.Society.Groups[g].Openness == 0);
        int[] others = [.. columns.In(columns.OfSociety).Except(zealots)];
        GridCheck Check(int column, int among, Dictionary<string, GridCheck> outcomes)
        {
            (RunningStatistics ours, RunningStatistics theirs) = (main.Columns[column], own.Columns[column]);
            (double, double)[]? pairs = IsPaired(judged) ? [.. main.First(column).Zip(own.First(column))] : null;
            (double bias, double error) = pairs is null ? MeanBias(ours, theirs) : MeanBias(pairs);
            (bias, error) = judged.IsSymmetric && column != columns.Agreement ? (0, 0) : (bias, error);
            (double spreadBias, double spreadError) = column == columns.Seats || column == columns.Agreement
                ? (double.NaN, double.NaN)
                : pairs is null ? SpreadBias(ours, theirs) : SpreadBias(pairs);
            double small =
                Math.Max(Chance.SmallBias * Spread(ours, theirs), column == columns.Agreement ? SmallAgreement : 0);
            return new GridCheck
            {
                Cells = Plan.Scenario.Cells,
                Runs = Plan.Scenario.Runs,
                Bias = bias,
                StandardError = error,
                IsSmall = Math.Abs(bias) <= small,
                SpreadBias = spreadBias,
                SpreadStandardError = spreadError,
                PollInDoubt = pollInDoubt,
                Among = among,
                Outcomes = outcomes,
            };
        }

        GridCheck check = Check(
            0, 1, others.ToDictionary(column => columns.Names[column], column => Check(column, others.Length, [])));
        return (check, Warning(check));
    }

    /// <summary>
    /// Surveys, polls and news draw the same on any grid. The check then repeats the ensemble's first runs, so that
    /// this noise cancels; otherwise it runs on noise of its own.
    /// </summary>
    private static bool IsPaired(Plan plan) => plan.HasOutsideNoise && plan.Scenario.Runs >= FewestRuns;

    private static int OtherCells(int cells) => cells <= MostCellsToRefine ? 2 * cells : cells / 4 * 2;

    private static double Spread(RunningStatistics ours, RunningStatistics theirs) =>
        Math.Max(ours.Count > 1 ? ours.StandardDeviation : 0, theirs.StandardDeviation);

    private static double PerRun(RunningStatistics ours, RunningStatistics theirs) =>
        1.0 / ours.Count + 1.0 / theirs.Count;

    private (double Bias, double Error) MeanBias(RunningStatistics ours, RunningStatistics theirs)
    {
        double error = Spread(ours, theirs) * Math.Sqrt(PerRun(ours, theirs)) / Math.Abs(Visible);
        return ((ours.Mean - theirs.Mean) / Visible, error);
    }

    /// <summary>The logarithm of a spread has a variance of (kurtosis − 1)/4 for each run.</summary>
    private (double Bias, double Error) SpreadBias(RunningStatistics ours, RunningStatistics theirs)
    {
        double bias = Math.Log(ours.StandardDeviation / theirs.StandardDeviation) / Visible;
        double variance = (Math.Max(0, theirs.PopulationKurtosis) + 2) * PerRun(ours, theirs) / 4;
        double error = Math.Sqrt(variance) / Math.Abs(Visible);
        bool measurable = ours.Count >= Wasserstein.FewVotes && double.IsFinite(bias + error);
        return measurable ? (bias, error) : (double.NaN, double.NaN);
    }

    private (double Bias, double Error) MeanBias((double Ours, double Theirs)[] pairs)
    {
        var shifts = new RunningStatistics(pairs.Select(pair => (pair.Ours - pair.Theirs) / Visible));
        return (shifts.Mean, shifts.StandardDeviation / Math.Sqrt(pairs.Length));
    }

    /// <summary>A run adds half its squared standard score to the logarithm of a spread.</summary>
    private (double Bias, double Error) SpreadBias((double Ours, double Theirs)[] pairs)
    {
        var ours = new RunningStatistics(pairs.Select(pair => pair.Ours));
        var theirs = new RunningStatistics(pairs.Select(pair => pair.Theirs));
        static double Part(double vote, RunningStatistics all) => Math.Pow(vote - all.Mean, 2) / all.Variance / 2;
        double scatter = pairs.Select(pair => Part(pair.Ours, ours) - Part(pair.Theirs, theirs)).StandardDeviation();
        double bias = Math.Log(ours.StandardDeviation / theirs.StandardDeviation) / Visible;
        double error = scatter / Math.Sqrt(pairs.Length) / Math.Abs(Visible);
        return double.IsFinite(bias + error) ? (bias, error) : (double.NaN, double.NaN);
    }

    private bool DecidesSign(RunningStatistics ours, RunningStatistics theirs)
    {
        (double bias, double error) = MeanBias(ours, theirs);
        return !judged.IsSymmetric && Math.Abs(bias) > Math.Max(3 * error, Spread(ours, theirs))
            && ours.Mean * (ours.Mean - 2 * bias) <= 0;
    }

    private string? Warning(GridCheck check)
    {
        string[] biased =
            [.. check.Outcomes.Where(one => one.Value.Matters || one.Value.SpreadMatters).Select(one => one.Key)];
        string?[] effects =
        [
            check.Matters ? Invariant($"shifts the mean vote by about {check.Bias:G2}") : null,
            check.SpreadMatters
                ? Invariant($"multiplies the vote's spread by about {Math.Exp(check.SpreadBias):0.00}")
                : null,
            biased.Length > 0 ? $"biases {Input.Text.List(biased, 3)}" : null,
            check.PollInDoubt ? "may decide who leads in a poll" : null,
        ];
        if (effects.All(effect => effect is null))
        {
            return null;
        }

        int cells = judged.Scenario.Cells;
        int finer = Math.Min(Parameters.MostCells, 2 * cells);
        return Invariant($"The grid of {cells} cells {string.Join(" and ", effects.OfType<string>())}. ")
            + "The interval for the chance allows for that; the other statistics and the histogram do not. "
            + (finer > cells ? Invariant($"Raise cells to {finer} or more, or use") : "Use")
            + " the particle model.";
    }
}
