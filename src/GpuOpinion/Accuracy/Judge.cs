using GpuOpinion.Models;
using GpuOpinion.Planning;
using GpuOpinion.Statistics;

namespace GpuOpinion.Accuracy;

/// <summary>Applies what a ladder found to an ensemble's chances.</summary>
internal sealed class Judge
{
    private readonly Plan plan;
    private readonly OutcomeTally tally;
    private readonly Findings findings;
    private readonly ErrorSource[] sources;
    private readonly ChanceBounds bounds;

    /// <summary>The vote and each group's, by their columns.</summary>
    private readonly Dictionary<int, CheckedOutcome> outcomes = [];

    /// <param name="plan">The ensemble's.</param>
    /// <param name="tally">Its runs.</param>
    /// <param name="findings">Those of its own ladder, or of a neighbour's.</param>
    /// <param name="moreLeeway">A further part of itself by which each bias may be off.</param>
    public Judge(Plan plan, OutcomeTally tally, Findings findings, double moreLeeway = 0)
    {
        (this.plan, this.tally, this.findings) = (plan, tally, findings);
        sources = [.. findings.Ladder.Refinements.Select(refinement => refinement.Source)];
        double[] leeways = [.. findings.Ladder.Refinements.Select(refinement => refinement.Leeway + moreLeeway)];
        bounds = new ChanceBounds(tally, sources, leeways);
        foreach (int column in plan.Columns.In(plan.Columns.Groups).Prepend(0))
        {
            Lattice? lattice = plan.IsNoiseless ? null : plan.VotesOf(Voters(column));
            outcomes[column] = new(tally.Distribution(column), Biases(column), findings.Quantile, lattice)
            {
                UnseenTies = plan.UnseenTies(Voters(column)),
            };
        }
    }

    public Assessment Assess()
    {
        SeatRecount? recount = plan.Columns.Seats is null ? null : new(plan, tally, outcomes);
        Correction ofSeats = recount?.OfMean(bounds.Only(_ => true)) ?? Correction.None;
        Dictionary<string, Chance> chances = Chances(recount, ofSeats);
        ErrorSource? pollDecider = PollDecider();
        bool isOutOfRange = !plan.IsSymmetric && ModelRules.Of(plan.Scenario).IsOutOfRange(plan);
        if ((isOutOfRange ? ErrorSource.FewAgents : pollDecider) is { } culprit)
        {
            chances = chances.ToDictionary(one => one.Key, one => Unknown(one.Value, culprit));
        }

        var grid = new GridBias(plan, tally, findings);
        GridCheck? gridCheck = grid.Check(pollDecider is not (null or ErrorSource.Step));
        var advice = new Advice(plan, sources, tally.EffectiveRuns, outcomes);
        string? doubt = isOutOfRange ? advice.OutOfRange() : advice.For(chances, pollDecider);
        string? bias = doubt is null || gridCheck is { SpreadMatters: true } ? grid.Warning(gridCheck) : null;
        return new Assessment
        {
            Chances = chances,
            Seats = ofSeats,
            StepCheck = StepCheck(),
            GridCheck = gridCheck,
            Warnings = [.. new[] { doubt, bias }.OfType<string>()],
        };
    }

    private static Chance Unknown(Chance chance, ErrorSource culprit)
    {
        double all = Math.Max(chance.Value, 1 - chance.Value);
        bool blamesStep = culprit == ErrorSource.Step;
        ChanceErrors errors = blamesStep ? chance.Errors with { Step = all } : chance.Errors with { Grid = all };
        return chance with { Interval = new Interval(0, 1), InDoubt = true, Errors = errors };
    }

    /// <summary>Whatever could happen to a majority that is in doubt could happen to their disagreement.</summary>
    private static Chance WithDoubtOf(Chance[] majorities, Chance split)
    {
        ChanceErrors[] doubts = [.. majorities.Where(one => one.InDoubt).Select(one => one.Errors)];
        (double step, double grid) = (doubts.Sum(errors => errors.Step), doubts.Sum(errors => errors.Grid));
        (double low, double high) = (split.Interval.Low - step - grid, split.Interval.High + step + grid);
        return doubts.Length == 0 ? split : split with
        {
            Interval = new(Math.Max(0, low), Math.Min(1, high)),
            InDoubt = true,
            Errors = split.Errors with { Step = Math.Min(1, step), Grid = Math.Min(1, grid) },
        };
    }

    private Dictionary<string, Chance> Chances(SeatRecount? recount, Correction ofSeats)
    {
        Dictionary<string, Chance> chances = outcomes.Keys.ToDictionary(column => plan.Columns.Names[column], ChanceOf);
        if (recount is not null && plan.Columns.Seats is { } seats)
        {
            double share = tally.Distribution(seats).PositiveShare;
            chances[plan.Columns.Names[seats]] = WithNoise(share, recount.Majority, ofSeats.Noise);
            Chance[] majorities = [chances[plan.Columns.Names[0]], chances[plan.Columns.Names[seats]]];
            chances[Assessment.Split] = WithDoubtOf(majorities, bounds.Of(tally.SplitShare, recount.Split));
        }

        return chances;
    }

    private Chance ChanceOf(int column)
    {
        CheckedOutcome outcome = outcomes[column];
        Reading Read(double[] scales, double[] noisy)
        {
            // The last source of cells is their grid.
            double tie = outcome.Tie(scales) + (outcome.UnseenTies * scales[^1]);
            double reach = Estimate.Length(outcome.TieNoise(noisy));
            return Reading.Of(outcome.ChanceAt(tie), outcome.ChanceAt(tie - reach), outcome.ChanceAt(tie + reach));
        }

        return column == 0
            ? WithNoise(outcome.Share, Read, outcome.TieNoise(bounds.Only(_ => true)))
            : bounds.Of(outcome.Share, Read);
    }

    /// <summary>A chance with the noise of whatever decides it, at the chance's own scale.</summary>
    private Chance WithNoise(double share, ChanceReader read, double[] noise)
    {
        double[] all = bounds.Only(_ => true);
        double length = Estimate.Length(noise);
        double slope = length > 0 ? read(all, all).Range.Width / 2 / length : 0;
        return bounds.Of(share, read) with { CheckNoise = [.. noise.Select(part => slope * part)] };
    }

    private long Voters(int column) =>
        column == 0 ? plan.Scenario.Agents : plan.Society.Groups[column - plan.Columns.Groups.Start.Value].Size;

    /// <summary>In a symmetric race no error favours either side, whatever the pairs happened to find.</summary>
    private Bias[] Biases(int column)
    {
        Bias[] found = findings.Of(plan.Columns.Names[column]);
        var none = new Estimate(0, new double[findings.Pairs]);
        return plan.IsSymmetric ? [.. found.Select(bias => bias with { Mean = none, Spread = none })] : found;
    }

    /// <summary>
    /// The largest source of a bias that could decide who leads in a poll, if there is one. People react to that sign,
    /// so the vote then has no error to extrapolate.
    /// </summary>
    private ErrorSource? PollDecider()
    {
        bool Decides(int column)
        {
            Bias[] biases = Biases(column);
            double bias = biases.Sum(one => one.Mean.Value);
            double error = Estimate.Length([.. biases.Select(one => one.Mean.StandardError)]);
            (double mean, double variance) = (tally.Columns[column].Mean, tally.Columns[column].Variance);
            return Math.Abs(bias) > Math.Max(3 * error, Math.Sqrt(variance > 0 ? variance : 0))
                && mean * (mean - (2 * bias)) <= 0;
        }

        return plan.Columns.In(plan.Columns.Polls)
            .Where((column, poll) => plan.Society.PollStrength > 0 && plan.Polls.Acts(poll) && Decides(column))
            .Select(column => Biases(column).MaxBy(bias => Math.Abs(bias.Mean.Value))?.Source)
            .FirstOrDefault();
    }

    private StepCheck? StepCheck() => Array.Find(Biases(0), bias => bias.Source == ErrorSource.Step) is { } step
        ? new StepCheck
        {
            TimeNodes = step.Refinement.Other.Scenario.TimeNodes,
            Runs = findings.Pairs,
            Bias = step.Mean.Value,
            StandardError = step.Mean.StandardError,
        }
        : null;
}
