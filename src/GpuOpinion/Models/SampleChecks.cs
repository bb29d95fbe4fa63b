using GpuOpinion.Planning;
using GpuOpinion.Scenarios;
using GpuOpinion.Starts;
using GpuOpinion.Statistics;
using MathNet.Numerics.Distributions;

namespace GpuOpinion.Models;

/// <summary>
/// Whether the respondents of <c>initial-sample</c> are spread too thin. A run redraws each bin's share from a normal
/// law that is cut off at 0, which is a survey's error only while the cut is rare.
/// </summary>
internal static class SampleChecks
{
    private const double SmallNarrowing = 0.1;

    /// <summary>A survey's size may be given so many times too large, as a round number.</summary>
    private const double Rounding = 1.1;

    /// <summary>A bin with so many respondents is cut off once in 10⁹ runs.</summary>
    private const double NeverCutOff = 36;

    public static IEnumerable<string> Warnings(Plan plan)
    {
        GroupPlan[] redrawn =
            [.. plan.Society.Groups.Where(group => group.Respondents is not null && group.Start.Bins.Count > 1)];
        if (redrawn.MinBy(group => group.Size) is not { } smallest)
        {
            yield break;
        }

        const double fewest = CampaignParameters.FewestRespondents;
        long? worth = plan.Scenario.Origin.Reading?.EffectiveSample;
        if (plan.Scenario.InitialSample > worth * Rounding)
        {
            yield return Invariant($"initial-sample is {plan.Scenario.InitialSample}, but the start's file is worth ")
                + Invariant($"{worth} respondents, so its error is understated.");
        }

        if (smallest.Respondents < fewest - 1e-9)
        {
            yield return Invariant($"The groups share initial-sample, which leaves {smallest.Respondents:0.#} ")
                + Invariant($"respondents{SocietyChecks.Within(smallest)}. Below {fewest}, a group's start is mostly ")
                + "noise. Use fewer or larger groups, or set initial-sample to none.";
            yield break;
        }

        (double shift, double narrowing) = Distortion(redrawn);
        if (Math.Abs(shift) > Chance.SmallBias || narrowing > SmallNarrowing)
        {
            yield return "The start's bins have too few of initial-sample's respondents each, so redrawn shares are "
                + Invariant($"often cut off at 0. That shifts the lead by {shift:0.00} of its sampling error, and ")
                + Invariant($"narrows that error by {100 * narrowing:0}%. Give the start in fewer bins.");
        }
    }

    /// <summary>The cut's shift of the starting lead, and its loss of spread, over the true error.</summary>
    public static (double Shift, double Narrowing) Distortion(IEnumerable<GroupPlan> groups)
    {
        double shift = 0;
        double cutVariance = 0;
        double trueVariance = 0;
        foreach (GroupPlan group in groups)
        {
            double respondents = group.Respondents!.Value;
            (double no, double yes) = Bins.Sides(group.Start.Bins);
            (double lead, double variance) = RedrawnLead(group.Start, respondents);
            shift += group.Weight * (lead - (yes - no));
            cutVariance += group.Weight * group.Weight * variance;
            trueVariance += group.Weight * group.Weight * 4 * yes * no / respondents;
        }

        return trueVariance > 0 ? (shift / Math.Sqrt(trueVariance), 1 - Math.Sqrt(cutVariance / trueVariance)) : (0, 0);
    }

    /// <summary>To first order in the rescaling. No bin reaches across 0.</summary>
    private static (double Mean, double Variance) RedrawnLead(StartDistribution start, double respondents)
    {
        (int Side, (double Mean, double Variance) Count)[] bins =
            [.. start.Bins.Select(bin => (bin.To > 0 ? 1 : -1, RedrawnCount(bin.Share * respondents)))];
        double total = bins.Sum(bin => bin.Count.Mean);
        double lead = bins.Sum(bin => bin.Side * bin.Count.Mean) / total;
        return (lead, bins.Sum(bin => Math.Pow((bin.Side - lead) / total, 2) * bin.Count.Variance));
    }

    /// <summary>The moments of max(0, k + Z·√k).</summary>
    private static (double Mean, double Variance) RedrawnCount(double k)
    {
        if (k >= NeverCutOff)
        {
            return (k, k);
        }

        double root = Math.Sqrt(k);
        double kept = Normal.CDF(0, 1, root);
        double atCut = Normal.PDF(0, 1, root);
        double mean = k * kept + root * atCut;
        return (mean, k * ((k + 1) * kept + root * atCut) - mean * mean);
    }
}
