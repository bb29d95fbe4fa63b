using GpuOpinion.Input;
using GpuOpinion.Models;
using GpuOpinion.Planning;
using GpuOpinion.Scenarios;
using GpuOpinion.Statistics;

namespace GpuOpinion.Accuracy;

/// <summary>
/// What the grid does to the outcomes' means and spreads. The vote's spread falls as 1/√N and the error of its mean
/// does not, so with a huge N that error shows in the histogram even where the winner is clear.
/// </summary>
internal sealed class GridBias(Plan plan, OutcomeTally tally, Findings findings)
{
    /// <summary>The agreement has no chance to move, and its spread may be far below what anyone reads of it.</summary>
    private const double SmallAgreement = 0.002;

    /// <summary>Null if no grid was checked.</summary>
    public GridCheck? Check(bool pollInDoubt)
    {
        if (!findings.Ladder.Refinements.Any(refinement => refinement.Source == ErrorSource.Grid))
        {
            return null;
        }

        // Zealots stay where they start, on any grid.
        Columns columns = plan.Columns;
        IEnumerable<int> zealots = columns.In(columns.Groups).Where((_, g) => plan.Society.Groups[g].Openness == 0);
        int[] others = [.. columns.In(columns.OfSociety).Except(zealots)];
        GridCheck OfOther(int column) => Of(column, pollInDoubt, others.Length, []);
        return Of(0, pollInDoubt, 1, others.ToDictionary(column => columns.Names[column], OfOther));
    }

    /// <summary>Null unless the grid changes what the histograms show.</summary>
    public string? Warning(GridCheck? check)
    {
        if (check is null)
        {
            return null;
        }

        string[] biased =
            [.. check.Outcomes.Where(one => one.Value.Matters || one.Value.SpreadMatters).Select(one => one.Key)];
        double factor = Math.Exp(check.SpreadBias);
        string?[] effects =
        [
            check.Matters ? Invariant($"shifts the mean vote by about {check.Bias:G2}") : null,
            check.SpreadMatters ? Invariant($"multiplies the vote's spread by about {factor:0.00}") : null,
            biased.Length > 0 ? $"biases {Text.List(biased, 3)}" : null,
        ];
        if (effects.All(effect => effect is null))
        {
            return null;
        }

        string setting = ModelRules.Of(plan.Scenario).GridSetting;
        bool canRaise = Parameters.Takes(setting, check.Cells);
        string raise = canRaise ? Invariant($" Raise {setting} to {check.Cells} or more.") : "";
        return Invariant($"The grid of {plan.Grid!.Count} {setting.Replace("grid-", "", StringComparison.Ordinal)} ")
            + $"{string.Join(" and ", effects.OfType<string>())}. "
            + "The interval for the chance allows for that; the other statistics and the histogram do not."
            + raise + AgentModel.Remedy(plan.Scenario);
    }

    private GridCheck Of(int column, bool pollInDoubt, int among, Dictionary<string, GridCheck> outcomes)
    {
        Bias bias = findings.Of(plan.Columns.Names[column]).Single(one => one.Source == ErrorSource.Grid);
        bool isAgreement = column == plan.Columns.Agreement;
        bool isUnbiased = plan.IsSymmetric && !isAgreement;
        bool hasSpread = !isAgreement && column != plan.Columns.Seats && bias.Spread.StandardError > 0;
        double mean = isUnbiased ? 0 : bias.Mean.Value;
        double variance = double.MaxNumber(tally.Columns[column].Variance, bias.Variance);
        double small = Math.Max(Chance.SmallBias * Math.Sqrt(variance), isAgreement ? SmallAgreement : 0);
        return new GridCheck
        {
            Cells = bias.Refinement.Other.Grid!.Count,
            Runs = findings.Pairs,
            Bias = mean,
            StandardError = isUnbiased ? 0 : bias.Mean.StandardError,
            IsSmall = Math.Abs(mean) <= small,
            SpreadBias = hasSpread ? bias.Spread.Value : double.NaN,
            SpreadStandardError = hasSpread ? bias.Spread.StandardError : double.NaN,
            PollInDoubt = pollInDoubt,
            Among = among,
            Outcomes = outcomes,
        };
    }
}
