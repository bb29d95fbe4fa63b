using GpuOpinion.Planning;
using GpuOpinion.Statistics;
using MathNet.Numerics.Statistics;

namespace GpuOpinion.Ensembles;

/// <summary>
/// Estimates the fluctuating model's error of discretisation from a small ensemble on another grid. The vote's spread
/// falls as 1/√N and the error of its mean does not, so with a lopsided start and a huge N that error can decide the winner.
/// </summary>
internal static class GridBias
{
    /// <summary>Up to this many cells the other grid is twice as fine. Beyond, that would take too long, and it is half as fine.</summary>
    private const int MostCellsToRefine = 256;

    /// <summary>The part of a job's progress that is left for the ensemble itself.</summary>
    public static Watch BeforeCheck(Plan plan, Watch watch) => plan.IsFluctuating ? watch.Split(plan.Cost, Other(plan).Cost)[0] : watch;

    /// <summary>Checks a finished ensemble, and warns if the grid matters. Null for the models that have agents.</summary>
    public static GridCheck? Check(Engine engine, Plan plan, OutcomeTally tally, Watch watch)
    {
        if (!plan.IsFluctuating)
        {
            return null;
        }

        Plan other = Other(plan);
        var otherTally = new OutcomeTally(other.Scenario);
        engine.Simulate(other, 0, other.Scenario.Runs, rows => otherTally.Add(rows), null, watch.Split(plan.Cost, other.Cost)[1] with { Stage = "grid check" });

        // The error goes with the square of the spacing, so the two grids differ by this much of ours.
        double visible = 1 - Math.Pow(other.Spacing / plan.Spacing, 2), perRun = (1.0 / tally.Runs) + (1.0 / otherTally.Runs);
        double Spread(int column) => Math.Max(tally.Runs > 1 ? tally.Columns[column].StandardDeviation : 0, otherTally.Columns[column].StandardDeviation);

        // A symmetric start has means of exactly 0 on any grid.
        (double Bias, double Error) MeanBias(int column) => plan.Start.IsSymmetric
            ? (0, 0)
            : ((tally.Columns[column].Mean - otherTally.Columns[column].Mean) / visible, Spread(column) * Math.Sqrt(perRun) / Math.Abs(visible));

        bool DecidesPoll(int column) => MeanBias(column) is var (bias, error)
            && plan.PollSteps[column - 1] < plan.Steps
            && plan.Scenario.PollStrength > 0
            && Math.Abs(bias) > Math.Max(3 * error, Spread(column))
            && tally.Columns[column].Mean * (tally.Columns[column].Mean - (2 * bias)) <= 0;

        // The logarithm of a spread has a variance of (kurtosis − 1)/4 for each run.
        (RunningStatistics ours, RunningStatistics theirs) = (tally.Columns[0], otherTally.Columns[0]);
        double spreadBias = Math.Log(ours.StandardDeviation / theirs.StandardDeviation) / visible;
        double spreadError = Math.Sqrt((Math.Max(0, theirs.PopulationKurtosis) + 2) * perRun / 4) / Math.Abs(visible);
        bool measurable = tally.Runs >= Comparison.FewVotes && double.IsFinite(spreadBias + spreadError);
        var check = new GridCheck
        {
            Cells = other.Scenario.Cells,
            Runs = other.Scenario.Runs,
            Bias = MeanBias(0).Bias,
            StandardError = MeanBias(0).Error,
            SpreadBias = measurable ? spreadBias : double.NaN,
            SpreadStandardError = measurable ? spreadError : double.NaN,
            PollInDoubt = Enumerable.Range(1, plan.PollSteps.Count).Any(DecidesPoll),
        };
        if (Warning(check, plan.Scenario) is { } warning)
        {
            engine.Warn(warning);
        }

        return check;
    }

    public static string? Warning(GridCheck check, Scenario s)
    {
        string?[] effects =
        [
            check.Matters ? Invariant($"shifts the mean vote by about {check.Bias:G2}") : null,
            check.SpreadMatters ? Invariant($"multiplies the vote's spread by about {Math.Exp(check.SpreadBias):0.00}") : null,
            check.PollInDoubt ? "may decide who leads in a poll" : null,
        ];
        return effects.All(effect => effect is null)
            ? null
            : Invariant($"The grid of {s.Cells} cells {string.Join(" and ", effects.OfType<string>())}. ")
                + "The interval for the chance allows for that; the other statistics and the histogram do not. "
                + (s.Cells < 1024 ? Invariant($"Raise cells to {Math.Min(1024, 2 * s.Cells)} or more, or use the particle model.") : "Use the particle model.");
    }

    /// <summary>An eighth of the runs, on noise of its own.</summary>
    private static Plan Other(Plan plan) => new(plan.Scenario with
    {
        Cells = plan.GridSize <= MostCellsToRefine ? 2 * plan.GridSize : plan.GridSize / 4 * 2,
        Runs = Math.Clamp(plan.Scenario.Runs / 8, 64, 8192),
        Seed = ~plan.Scenario.Seed,
    });
}
