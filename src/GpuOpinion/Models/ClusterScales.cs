using GpuOpinion.Planning;

namespace GpuOpinion.Models;

/// <summary>Rough sizes of the clusters that bounded confidence forms, without the propensity.</summary>
internal static class ClusterScales
{
    /// <summary>The first clusters lie this many bounds apart.</summary>
    private const double Spacing = 2.29;

    /// <summary>A cluster's standard deviation, where its pull balances the noise.</summary>
    public static double Width(Scenario s, GroupPlan group)
    {
        double heard = s.ConfidenceWeight == ConfidenceWeight.Neighbours ? 1 : Share(s);
        return Math.Sqrt(group.Diffusivity / (group.Openness * group.Alpha * heard));
    }

    /// <summary>
    /// Whether a cell one bound from a cluster's centre, where its pull ends, comes to hold less than an agent.
    /// </summary>
    public static bool LeavesEmptyCells(Scenario s, GroupPlan group)
    {
        if (s.Confidence is not { } bound || bound >= 1)
        {
            return false;
        }

        double width = Width(s, group);
        double peak = group.Size * Share(s) * (2.0 / s.Cells) / (width * Math.Sqrt(2 * Math.PI));
        double pullTime = width * width / group.Diffusivity;
        return width < bound && s.Time > pullTime && peak * Math.Exp(-Math.Pow(bound / width, 2) / 2) < 1;
    }

    /// <summary>The part of the population in one cluster.</summary>
    private static double Share(Scenario s) => Math.Min(1, Spacing * s.Confidence!.Value / 2);
}
