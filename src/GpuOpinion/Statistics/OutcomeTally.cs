using System.Runtime.InteropServices;
using GpuOpinion.Planning;
using MathNet.Numerics.Statistics;

namespace GpuOpinion.Statistics;

/// <summary>
/// Gathers an ensemble's statistics row by row, in bounded memory. Moments and chances are always exact. So are
/// quantiles and the histogram until <see cref="MostDistinct"/> different votes have come; then votes are rounded to
/// 2⁻¹⁶ of their range.
/// </summary>
internal sealed class OutcomeTally(Plan plan)
{
    private const int MostDistinct = 1 << 18;

    private static readonly double[] Levels = [0, 0.025, 0.05, 0.25, 0.5, 0.75, 0.95, 0.975, 1];

    private readonly RunningStatistics[] columns = [.. plan.Columns.Names.Select(_ => new RunningStatistics())];
    private Dictionary<double, int> votes = [];
    private double grain;
    private int wins, ties;

    /// <summary>The moments of each of <see cref="Plan.Columns"/>.</summary>
    public IReadOnlyList<RunningStatistics> Columns => columns;

    public int Runs => (int)columns[0].Count;

    public void Add(ReadOnlySpan<double> rows)
    {
        for (int at = 0; at < rows.Length; at += columns.Length)
        {
            for (int column = 0; column < columns.Length; column++)
            {
                columns[column].Push(rows[at + column]);
            }

            wins += rows[at] > 0 ? 1 : 0;
            ties += rows[at] == 0 ? 1 : 0;
            CollectionsMarshal.GetValueRefOrAddDefault(votes, Rounded(rows[at]), out _)++;
            if (votes.Count > MostDistinct)
            {
                grain = Math.ScaleB(1, Math.ILogB(columns[0].Maximum - columns[0].Minimum) - 16);
                votes =
                    votes.AggregateBy(pair => Rounded(pair.Key), 0, (count, pair) => count + pair.Value).ToDictionary();
            }
        }
    }

    public VoteSummary Summarise(GridCheck? gridCheck)
    {
        KeyValuePair<double, int>[] counts = [.. votes];
        Array.Sort(counts, (a, b) => a.Key.CompareTo(b.Key));
        Interval sampling = Interval.OfChance(wins, Runs);
        Interval chance = sampling;
        if (gridCheck is { PollInDoubt: true })
        {
            chance = new Interval(0, 1);
        }
        else if (gridCheck is { Matters: true } or { SpreadMatters: true })
        {
            // The biases are only estimates, so allow for anything from none of each to twice as much. Either moves the
            // vote that would be a tie.
            double shift = gridCheck.Matters ? 2 * gridCheck.Bias : 0;
            double stretch = gridCheck.SpreadMatters ? Math.Exp(2 * gridCheck.SpreadBias) : 1;
            double mean = columns[0].Mean;
            Interval[] readings = [.. new[] { 0, shift, mean - (stretch * mean), mean - (stretch * (mean - shift)) }
                .Select(tie => Interval.OfChance(counts.Where(pair => pair.Key > tie).Sum(pair => pair.Value), Runs))];
            chance = new Interval(readings.Min(reading => reading.Low), readings.Max(reading => reading.High));
        }

        return new VoteSummary
        {
            Runs = Runs,
            Mean = columns[0].Mean,
            Spread = columns[0].StandardDeviation,
            Quantiles = Levels.ToDictionary(level => level, level => Quantile(counts, level)),
            YesChance = (double)wins / Runs,
            YesChanceInterval = chance,
            TieChance = (double)ties / Runs,
            Histogram = Histograms.Of(counts, grain == 0 ? Lattice.OfVotes(plan.SimulatedAgents) : null),
            GridCheck = gridCheck,
            ChanceIsInDoubt = gridCheck is { PollInDoubt: true }
                || chance.High - chance.Low > Math.Max(0.02, 2 * (sampling.High - sampling.Low)),
        };
    }

    /// <summary>To the middle of its grain, which keeps the sign.</summary>
    private double Rounded(double vote) => grain == 0 ? vote : (Math.Floor(vote / grain) + 0.5) * grain;

    /// <summary>The smallest vote that this share of the runs does not exceed.</summary>
    private double Quantile(KeyValuePair<double, int>[] counts, double level)
    {
        double rank = Math.Max(1, Math.Ceiling((level * Runs) - 1e-6));
        int at = 0;
        for (long below = counts[0].Value; below < rank; below += counts[at].Value)
        {
            at++;
        }

        return level == 0 ? columns[0].Minimum : level == 1 ? columns[0].Maximum : counts[at].Key;
    }
}
