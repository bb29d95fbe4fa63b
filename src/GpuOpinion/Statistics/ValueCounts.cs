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

    private Dictionary<double, double> weights = [];
    private double grain;
    private double positive;
    private double zero;
    private double squares;

    public RunningWeightedStatistics Moments { get; } = new();

    /// <summary>The runs, whatever their weights.</summary>
    public int Count { get; private set; }

    public double TotalWeight => Moments.TotalWeight;

    /// <summary>Kish's (Σw)²/Σw²: the runs of equal weight that would say as much.</summary>
    public double EffectiveRuns => TotalWeight * (TotalWeight / squares);

    public double PositiveShare => positive / TotalWeight;

    public double ZeroShare => zero / TotalWeight;

    public bool IsExact => grain == 0;

    public void Add(double value, double weight = 1)
    {
        Count++;
        if (weight == 0)
        {
            return;
        }

        Moments.Push(weight, value);
        squares += weight * weight;
        positive += value > 0 ? weight : 0;
        zero += value == 0 ? weight : 0;
        CollectionsMarshal.GetValueRefOrAddDefault(weights, Rounded(value), out _) += weight;
        if (weights.Count > mostDistinct)
        {
            int bits = BitOperations.Log2((uint)mostDistinct) - 2;
            grain = Math.ScaleB(1, Math.ILogB(Moments.Maximum - Moments.Minimum) - bits);
            weights = new(weights.AggregateBy(pair => Rounded(pair.Key), 0.0, (sum, pair) => sum + pair.Value));
        }
    }

    /// <summary>Each value with its weight, in increasing order. The weights add up to <see cref="Count"/>.</summary>
    public KeyValuePair<double, double>[] Sorted()
    {
        double scale = Count / TotalWeight;
        KeyValuePair<double, double>[] sorted =
            [.. weights.Select(pair => KeyValuePair.Create(pair.Key, pair.Value * scale))];
        Array.Sort([.. weights.Keys], sorted);
        return sorted;
    }

    public Dictionary<double, double> Quantiles(KeyValuePair<double, double>[] sorted) =>
        Levels.ToDictionary(level => level, level => Quantile(sorted, level));

    public OutcomeSummary Summarise(string name, Chance chance) => new()
    {
        Name = name,
        Mean = Moments.Mean,
        Spread = Moments.StandardDeviation,
        Quantiles = Quantiles(Sorted()),
        Yes = chance,
        TieChance = ZeroShare,
    };

    /// <summary>The smallest value that this share of the runs does not exceed.</summary>
    public double Quantile(KeyValuePair<double, double>[] sorted, double level)
    {
        double rank = (level * Count) - 1e-6;
        int at = 0;
        for (double below = sorted[0].Value; below < rank && at + 1 < sorted.Length; below += sorted[at].Value)
        {
            at++;
        }

        return level <= 0 ? Moments.Minimum : level >= 1 ? Moments.Maximum : sorted[at].Key;
    }

    /// <summary>To the middle of its grain, which keeps the sign.</summary>
    private double Rounded(double value) => IsExact ? value : (Math.Floor(value / grain) + 0.5) * grain;
}
