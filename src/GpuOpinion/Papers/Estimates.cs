using MathNet.Numerics.Statistics;

namespace GpuOpinion.Papers;

/// <summary>The measurements that claims are held against, each with its interval.</summary>
internal static class Estimates
{
    /// <summary>The mean of a sample, with its interval.</summary>
    public static (double Value, Interval Interval) Mean(IEnumerable<double> sample)
    {
        var moments = new RunningStatistics(sample);
        return (moments.Mean, Interval.Around(moments.Mean, moments.StandardDeviation / Math.Sqrt(moments.Count)));
    }

    /// <summary>The ratio of two independent means, or a power of it, with its interval by the delta method.</summary>
    public static (double Value, Interval Interval) Ratio(
        IEnumerable<double> top, IEnumerable<double> bottom, double power = 1)
    {
        ((double a, Interval aRange), (double b, Interval bRange)) = (Mean(top), Mean(bottom));
        double reach = power * double.Hypot((aRange.High / a) - 1, (bRange.High / b) - 1);
        double ratio = Math.Pow(a / b, power);
        return (ratio, new Interval(ratio * Math.Exp(-reach), ratio * Math.Exp(reach)));
    }

    /// <summary>The ratio of the spreads of two samples that are symmetric about 0.</summary>
    public static (double Value, Interval Interval) SpreadRatio(IEnumerable<double> top, IEnumerable<double> bottom) =>
        Ratio(top.Select(x => x * x), bottom.Select(x => x * x), 0.5);

    public static (double Value, Interval Interval) Exactly(double value) => (value, new Interval(value, value));
}
