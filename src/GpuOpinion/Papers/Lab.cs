using GpuOpinion.Ensembles;
using GpuOpinion.Pictures;
using GpuOpinion.Studies;
using MathNet.Numerics.Statistics;

namespace GpuOpinion.Papers;

/// <summary>One part of the page: what was run, the claims that it tests, and its figures with their captions.</summary>
internal sealed record Section(string Title, string Method, IReadOnlyList<Claim> Claims, IReadOnlyList<(Figure Figure, string Caption)> Figures);

/// <summary>What the sections of the paper compute with.</summary>
internal sealed class Lab(Engine engine, StudyFolder study, bool quick, ulong seed)
{
    /// <summary>By how much a quick pass divides every number of runs.</summary>
    public const int QuickDivisor = 50;

    public StudyFolder Study => study;

    /// <summary>The mean of a sample, with its interval.</summary>
    public static (double Value, Interval Interval) Mean(IEnumerable<double> sample)
    {
        var moments = new RunningStatistics(sample);
        return (moments.Mean, Interval.Around(moments.Mean, moments.StandardDeviation / Math.Sqrt(moments.Count)));
    }

    /// <summary>The ratio of two independent means, or a power of it, with its interval by the delta method.</summary>
    public static (double Value, Interval Interval) Ratio(IEnumerable<double> top, IEnumerable<double> bottom, double power = 1)
    {
        ((double a, Interval aRange), (double b, Interval bRange)) = (Mean(top), Mean(bottom));
        double reach = power * double.Hypot((aRange.High / a) - 1, (bRange.High / b) - 1), ratio = Math.Pow(a / b, power);
        return (ratio, new Interval(ratio * Math.Exp(-reach), ratio * Math.Exp(reach)));
    }

    /// <summary>The ratio of the spreads of two samples that are symmetric about 0.</summary>
    public static (double Value, Interval Interval) SpreadRatio(IEnumerable<double> top, IEnumerable<double> bottom) =>
        Ratio(top.Select(x => x * x), bottom.Select(x => x * x), 0.5);

    public static (double Value, Interval Interval) Exactly(double value) => (value, new Interval(value, value));

    /// <summary>A scenario at this pass's size, with noise of its own: ensembles that are compared must be independent.</summary>
    public Scenario Sized(string name, Scenario scenario, int runs) => scenario with
    {
        Runs = quick ? Math.Max(20, runs / QuickDivisor) : runs,
        Seed = seed + System.IO.Hashing.Crc32.HashToUInt32(System.Text.Encoding.UTF8.GetBytes(name)),
    };

    public Ensemble Run(string name, Scenario scenario, int runs, Watch watch) => study.Collect(name, Sized(name, scenario, runs), watch with { Stage = name });

    /// <summary>The first runs of an ensemble in full. They are quick, so a resumed paper computes them again.</summary>
    public RunTrace[] Traces(string name, Scenario scenario, int runs, Watch watch)
    {
        Scenario sized = Sized(name, scenario, runs);
        return [.. Enumerable.Range(0, sized.Runs).Select(run =>
        {
            (watch with { Stage = name }).Report((double)run / sized.Runs);
            return RunTrace.Of(engine, sized, run, run == 0 ? 50 : 1, cancellation: watch.Token);
        })];
    }
}
