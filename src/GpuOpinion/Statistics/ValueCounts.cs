using System.Numerics;
using System.Runtime.InteropServices;
using MathNet.Numerics.Statistics;

namespace GpuOpinion.Statistics;

/// <summary>
/// The distribution of one outcome, in bounded memory. Moments and signs are always exact. So are the values, until
/// too many different ones have come; then they are rounded to a grain that leaves a quarter to a half as many.
/// </summary>
/// <param name="mostDistinct">A power of two.</param>
internal sealed class ValueCounts(int mostDistinct)
{
    private static readonly double[] Levels = [0, 0.025, 0.05, 0.25, 0.5, 0.75, 0.95, 0.975, 1];

    private Dictionary<double, int> counts = [];
    private double grain;

    public RunningStatistics Moments { get; } = new();

    public int Count => (int)Moments.Count;

    public int Positives { get; private set; }

    public int Zeros { get; private set; }

    public bool IsExact => grain == 0;

    public void Add(double value)
    {
        Moments.Push(value);
        Positives += value > 0 ? 1 : 0;
        Zeros += value == 0 ? 1 : 0;
        CollectionsMarshal.GetValueRefOrAddDefault(counts, Rounded(value), out _)++;
        if (counts.Count > mostDistinct)
        {
            int bits = BitOperations.Log2((uint)mostDistinct) - 2;
            grain = Math.ScaleB(1, Math.ILogB(Moments.Maximum - Moments.Minimum) - bits);
            counts = counts.AggregateBy(pair => Rounded(pair.Key), 0, (sum, pair) => sum + pair.Value).ToDictionary();
        }
    }

    /// <summary>Each value with its count, in increasing order.</summary>
    public KeyValuePair<double, int>[] Sorted()
    {
        KeyValuePair<double, int>[] sorted = [.. counts];
        Array.Sort([.. counts.Keys], sorted);
        return sorted;
    }

    public Dictionary<double, double> Quantiles(KeyValuePair<double, int>[] sorted) =>
        Levels.ToDictionary(level => level, level => Quantile(sorted, level));

    public OutcomeSummary Summarise(string name, KeyValuePair<double, int>[] sorted, Chance chance) => new()
    {
        Name = name,
        Mean = Moments.Mean,
        Spread = Moments.StandardDeviation,
        Quantiles = Quantiles(sorted),
        YesChance = chance.Value,
        YesChanceInterval = chance.Interval,
        YesChanceInDoubt = chance.InDoubt,
        TieChance = (double)Zeros / Count,
    };

    /// <summary>To the middle of its grain, which keeps the sign.</summary>
    private double Rounded(double value) => IsExact ? value : (Math.Floor(value / grain) + 0.5) * grain;

    /// <summary>The smallest value that this share of the runs does not exceed.</summary>
    private double Quantile(KeyValuePair<double, int>[] sorted, double level)
    {
        double rank = Math.Max(1, Math.Ceiling((level * Count) - 1e-6));
        int at = 0;
        for (long below = sorted[0].Value; below < rank; below += sorted[at].Value)
        {
            at++;
        }

        return level == 0 ? Moments.Minimum : level == 1 ? Moments.Maximum : sorted[at].Key;
    }
}
