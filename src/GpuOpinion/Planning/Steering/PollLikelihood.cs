using System.Runtime.CompilerServices;
using GpuOpinion.Scenarios;

namespace GpuOpinion.Planning;

/// <summary>
/// The law of a race's real polls about its true gaps. The pollsters' leans are integrated out one by one, so no matrix
/// of all polls is ever made; P stands for the inverse of their covariance.
/// </summary>
internal sealed class PollLikelihood
{
    private readonly Observation[] polls;

    /// <summary>For each poll, its place among the polled steps, and the inverse of its own variance.</summary>
    private readonly int[] days;
    private readonly double[] precisions;

    /// <summary>For each pollster, the sum S of those, and 1/(1 + σ²·S).</summary>
    private readonly double[] totals, shrinkages;

    /// <summary>The variance of the error that all polls share, if the true gaps were known.</summary>
    private readonly double sharedVariance;

    /// <param name="plan">A forecast's plan.</param>
    /// <param name="sharedError">The σ of an error that all polls share, and that is integrated out too.</param>
    public PollLikelihood(Plan plan, double sharedError)
    {
        Scenario s = plan.Scenario;
        polls = [.. s.Race!.Polls];
        int[] polled = [.. plan.Polls.PolledSteps];
        days = Array.ConvertAll(polls, poll => Array.BinarySearch(polled, plan.Polls.StepOf(poll.Time)));
        precisions = Array.ConvertAll(polls, poll => 1 / (poll.Variance + (s.PollNoise * s.PollNoise)));
        Days = polled.Length;
        LeanVariance = s.PollsterError * s.PollsterError;
        totals = new double[s.Race.Pollsters.Count];
        for (int i = 0; i < polls.Length; i++)
        {
            totals[polls[i].Pollster] += precisions[i];
        }

        shrinkages = Array.ConvertAll(totals, total => 1 / (1 + (LeanVariance * total)));
        double widening = 1 + (sharedError * sharedError * Algebra.Dot(totals, shrinkages));
        sharedVariance = sharedError * sharedError / widening;
        double logPrecision = precisions.Concat(shrinkages).Sum(Portable.Log) - Portable.Log(widening);
        LogPeak = (logPrecision - (polls.Length * Portable.Log(2 * Math.PI))) / 2;
    }

    /// <summary>The number of polled steps.</summary>
    public int Days { get; }

    /// <summary>σ² of a pollster's lean.</summary>
    public double LeanVariance { get; }

    /// <summary>The log density of polls that show just what is expected. Half their misfit comes off it.</summary>
    public double LogPeak { get; }

    /// <summary>rᵀ·P·r, where r is each poll less the gap that is expected on its day.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Misfit(ReadOnlySpan<double> expected)
    {
        const int mostOnStack = 256;
        Span<double> sums = totals.Length <= mostOnStack ? stackalloc double[totals.Length] : new double[totals.Length];
        double misfit = 0;
        for (int i = 0; i < polls.Length; i++)
        {
            double residual = polls[i].Gap - expected[days[i]];
            sums[polls[i].Pollster] += precisions[i] * residual;
            misfit += precisions[i] * residual * residual;
        }

        for (int pollster = 0; pollster < sums.Length; pollster++)
        {
            misfit -= LeanVariance * shrinkages[pollster] * sums[pollster] * sums[pollster];
        }

        double shared = Algebra.Dot(sums, shrinkages);
        return misfit - (sharedVariance * shared * shared);
    }

    /// <summary>Each poll less the gap that is expected on its day.</summary>
    public double[] Residuals(double[] expected) => [.. polls.Select((poll, i) => poll.Gap - expected[days[i]])];

    /// <summary>For each poll, the value of its day.</summary>
    public double[] OfDays(double[] values) => Array.ConvertAll(days, day => values[day]);

    /// <summary>For each poll, 1 if it is this pollster's, and otherwise 0.</summary>
    public double[] OfPollster(int pollster) => Array.ConvertAll(polls, poll => poll.Pollster == pollster ? 1.0 : 0);

    /// <summary>P times a value for each poll.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Weighed(double[] values)
    {
        double[] sums = new double[totals.Length];
        for (int i = 0; i < polls.Length; i++)
        {
            sums[polls[i].Pollster] += precisions[i] * values[i];
        }

        double shared = sharedVariance * Algebra.Dot(sums, shrinkages);
        double[] weighed = new double[polls.Length];
        for (int i = 0; i < polls.Length; i++)
        {
            int own = polls[i].Pollster;
            double lean = LeanVariance * shrinkages[own] * (sums[own] - (totals[own] * shared));
            weighed[i] = precisions[i] * (values[i] - shared - lean);
        }

        return weighed;
    }

    /// <summary>The sums of a value for each poll, day by day.</summary>
    public double[] ByDay(double[] values)
    {
        double[] sums = new double[Days];
        for (int i = 0; i < polls.Length; i++)
        {
            sums[days[i]] += values[i];
        }

        return sums;
    }
}
