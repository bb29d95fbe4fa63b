using GpuOpinion.Planning;
using GpuOpinion.Statistics;
using MathNet.Numerics.Distributions;

namespace GpuOpinion.Accuracy;

/// <summary>
/// An ensemble's vote, or a group's, with its biases. Taking those out moves the value that would be a tie, and the
/// chance follows from the ensemble's own runs. Scales say how much of each source's bias is taken out.
/// </summary>
internal sealed class CheckedOutcome
{
    private readonly ValueCounts runs;
    private readonly KeyValuePair<double, double>[] sorted;
    private readonly double[] values;

    /// <summary>The share of the runs with each of the values or more, and then 0.</summary>
    private readonly double[] from;

    private readonly Bias[] biases;
    private readonly List<(double[] Scales, double[] Noise)> noises = [];

    /// <summary>Student's 97.5% quantile for the pairs.</summary>
    private readonly double quantile;

    /// <summary>How much the pairs' spread says of the ensemble's, whose rare outcomes they may not have met.</summary>
    private readonly double relevance;

    /// <summary>
    /// The error of the mean that one more pair would show if its runs fell on either side of the tie. It is large
    /// where the outcomes fall into two camps, and the pairs may have seen no such flip.
    /// </summary>
    private readonly double unseenFlip;

    /// <param name="runs">The ensemble's outcomes.</param>
    /// <param name="biases">What the pairs found.</param>
    /// <param name="quantile">How many standard errors make 95%.</param>
    /// <param name="lattice">The values that the outcome can take, if it counts agents and varies.</param>
    public CheckedOutcome(ValueCounts runs, Bias[] biases, double quantile, Lattice? lattice)
    {
        (this.runs, this.biases, this.quantile) = (runs, biases, quantile);
        Grain = lattice?.Step ?? 0;
        LeastWin = (Grain / 2) - (lattice?.Point ?? 0);
        sorted = runs.Sorted();
        values = [.. sorted.Select(pair => pair.Key)];
        from = new double[values.Length + 1];
        for (int i = values.Length - 1; i >= 0; i--)
        {
            from[i] = from[i + 1] + (sorted[i].Value / runs.Count);
        }

        Spread = runs.Moments.Variance > 0 ? runs.Moments.StandardDeviation : 0;
        relevance = Spread > 0 ? Math.Min(1, 4 * biases[0].Variance / (Spread * Spread)) : 0;
        double pair = 1.0 / Pairs;
        double gap = runs.Quantile(sorted, 1 - Share + (pair / 2)) - runs.Quantile(sorted, 1 - Share - (pair / 2));
        unseenFlip = Share is > 0 and < 1 ? gap * pair : 0;
    }

    /// <summary>The share of the runs in which it is positive.</summary>
    public double Share => runs.PositiveShare;

    public double Mean => runs.Moments.Mean;

    public double Spread { get; }

    /// <summary>The distance between the values that it can take. Each stands for so wide a range.</summary>
    public double Grain { get; }

    /// <summary>Where the range of the least positive value begins.</summary>
    public double LeastWin { get; }

    /// <summary>Up to this, an outcome of cells stands for a tie, which an even number of agents can have.</summary>
    public double UnseenTies { get; init; }

    private int Pairs => biases[0].Mean.Noise.Length;

    /// <summary>The value that would be a tie without the biases.</summary>
    public double Tie(double[] scales) => Mean - Margin(scales);

    /// <summary>
    /// Each pair's part in the error of that tie, and last that of the unseen flip. Its length is the 95% reach.
    /// </summary>
    public double[] TieNoise(double[] scales)
    {
        int known = noises.FindIndex(one => one.Scales.AsSpan().SequenceEqual(scales));
        if (known < 0)
        {
            noises.Add((scales, MeasureTieNoise(scales)));
        }

        return noises[known < 0 ? ^1 : known].Noise;
    }

    /// <summary>
    /// The chance with the tie at some value. Where outcomes fall into two camps, few runs lie near the tie, and a
    /// bias moves runs from one camp to the other. So this also moves the chance as that of a normal outcome would
    /// move, and takes whichever moves it further.
    /// </summary>
    public double ChanceAt(double tie)
    {
        if (tie == 0)
        {
            return Share;
        }

        double counted = Math.Clamp(Above(LeastWin + tie), 0, 1);
        double normal = Share is > 0 and < 1 ? Normal.CDF(0, 1, Normal.InvCDF(0, 1, Share) - (tie / Spread)) : Share;
        return tie > 0 ? Math.Min(counted, normal) : Math.Max(counted, normal);
    }

    /// <summary>How far the line between wins and losses must move to give the runs that chance.</summary>
    public double Threshold(double tie)
    {
        double chance = ChanceAt(tie);
        bool IsFarEnough(double move) => Math.Sign(tie) * (Above(LeastWin + move) - chance) <= 1e-12;
        (double near, double far) = (tie, tie + (2 * Math.Sign(tie)));
        for (int halvings = 0; halvings < 48 && !IsFarEnough(tie); halvings++)
        {
            double middle = (near + far) / 2;
            (near, far) = IsFarEnough(middle) ? (near, middle) : (middle, far);
        }

        return near;
    }

    private double[] MeasureTieNoise(double[] scales)
    {
        double[] mean = new double[Pairs + 1];
        double[] spread = new double[Pairs + 1];
        foreach ((Bias bias, double scale) in biases.Zip(scales))
        {
            for (int pair = 0; pair < bias.Mean.Noise.Length; pair++)
            {
                mean[pair] += quantile * scale * bias.Mean.Noise[pair];
                spread[pair] += quantile * scale * bias.Spread.Noise[pair];
            }

            mean[^1] = Math.Max(mean[^1], quantile * unseenFlip * Math.Abs(scale * bias.Refinement.Factor));
        }

        // However uncertain the spread is, it cannot carry the mean across the tie.
        double reach = relevance * Estimate.Length(spread);
        double lever = reach > 0 ? relevance * Margin(scales) * (1 - Math.Exp(-reach)) / reach : 0;
        double stretch = Stretch(scales);
        return [.. mean.Zip(spread, (ofMean, ofSpread) => (stretch * ofMean) - (lever * ofSpread))];
    }

    /// <summary>The mean's distance from the tie, in the ensemble's own unit.</summary>
    private double Margin(double[] scales) => (Mean - Sum(scales, bias => bias.Mean.Value)) * Stretch(scales);

    private double Stretch(double[] scales) => Math.Exp(relevance * Sum(scales, bias => bias.Spread.Value));

    private double Sum(double[] scales, Func<Bias, double> term)
    {
        double sum = 0;
        for (int i = 0; i < biases.Length; i++)
        {
            sum += scales[i] * term(biases[i]);
        }

        return sum;
    }

    /// <summary>The share of the runs above a value.</summary>
    private double Above(double value)
    {
        int found = Array.BinarySearch(values, value + (Grain / 2));
        int wholly = found >= 0 ? found + 1 : ~found;
        double part = wholly > 0 && Grain > 0 ? Math.Max(0, ((values[wholly - 1] - value) / Grain) + 0.5) : 0;
        return from[wholly] + (part > 0 ? part * (from[wholly - 1] - from[wholly]) : 0);
    }
}
