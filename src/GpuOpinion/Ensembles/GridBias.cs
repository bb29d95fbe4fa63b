using GpuOpinion.Kernels;
using GpuOpinion.Planning;
using GpuOpinion.Statistics;
using MathNet.Numerics.Statistics;

namespace GpuOpinion.Ensembles;

/// <summary>
/// Estimates the fluctuating model's error of discretisation from a small ensemble on another grid. The vote's spread
/// falls as 1/√N and that error does not, so with a lopsided start and a huge N it can decide the winner.
/// </summary>
internal static class GridBias
{
    /// <summary>Up to this many cells the other grid is twice as fine. Beyond, that would take too long, and it is half as fine.</summary>
    private const int MostCellsToRefine = 256;

    /// <summary>The check's share of a job's time: an eighth of the runs, at up to eight times the cost.</summary>
    private const double Share = 0.4;

    /// <summary>The part of a job's progress that is left for the ensemble itself.</summary>
    public static Watch BeforeCheck(Plan plan, Watch watch) => IsNeeded(plan) ? watch.Part(0, 1 - Share) : watch;

    /// <summary>Checks a finished ensemble, and warns if the bias matters. Null where there can be none.</summary>
    public static GridCheck? Check(Engine engine, Plan plan, OutcomeTally tally, Watch watch)
    {
        if (!IsNeeded(plan))
        {
            return null;
        }

        Scenario s = plan.Scenario;
        var other = new Plan(s with { Cells = s.Cells <= MostCellsToRefine ? 2 * s.Cells : s.Cells / 4 * 2, Runs = Math.Clamp(s.Runs / 8, 64, 4096), Seed = ~s.Seed });
        var otherTally = new OutcomeTally(other.Scenario);
        engine.Simulate(other, 0, other.Scenario.Runs, rows => otherTally.Add(rows), null, watch.Part(1 - Share, 1, "grid check"));

        // The error goes with the square of the spacing, so the two grids' means differ by this much of ours.
        double visible = 1 - Math.Pow(other.Spacing / plan.Spacing, 2);
        (double Bias, double Error) Estimate(int column)
        {
            RunningStatistics ours = tally.Columns[column], theirs = otherTally.Columns[column];
            double variance = Math.Max(ours.Count > 1 ? ours.Variance : 0, theirs.Variance);
            return ((ours.Mean - theirs.Mean) / visible, Math.Sqrt((variance / ours.Count) + (variance / theirs.Count)) / Math.Abs(visible));
        }

        bool DecidesPoll(int column) => Estimate(column) is var (bias, error)
            && plan.PollSteps[column - 1] < plan.Steps
            && s.PollStrength > 0
            && Math.Abs(bias) > Math.Max(3 * error, otherTally.Columns[column].StandardDeviation)
            && tally.Columns[column].Mean * (tally.Columns[column].Mean - (2 * bias)) <= 0;

        (double voteBias, double voteError) = Estimate(0);
        var check = new GridCheck
        {
            Cells = other.Scenario.Cells,
            Runs = other.Scenario.Runs,
            Bias = voteBias,
            StandardError = voteError,
            Spread = Math.Max(otherTally.Columns[0].StandardDeviation, 1.0 / FixedPoint.ShareUnit),
            PollInDoubt = Enumerable.Range(1, s.Polls.Count).Any(DecidesPoll),
        };
        if (Warning(check, s) is { } warning)
        {
            engine.Warn(warning);
        }

        return check;
    }

    public static string? Warning(GridCheck check, Scenario s) => !check.Matters && !check.PollInDoubt
        ? null
        : Invariant($"The grid of {s.Cells} cells biases the vote by about {check.Bias:G2}, which is {Math.Abs(check.Bias) / check.Spread:G3} times its spread")
            + (check.PollInDoubt ? ", and may decide who leads in a poll" : "")
            + ". The interval for the chance allows for that; the mean, quantiles and histogram do not. "
            + (s.Cells < 1024 ? Invariant($"Raise cells to {Math.Min(1024, 2 * s.Cells)} or more (doubling quarters the bias), or use the particle model.") : "Use the particle model.");

    private static bool IsNeeded(Plan plan) => plan.IsFluctuating && !plan.Start.IsSymmetric;
}
