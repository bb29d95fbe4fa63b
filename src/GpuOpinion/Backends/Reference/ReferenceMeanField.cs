using GpuOpinion.Planning;

namespace GpuOpinion.Backends.Reference;

/// <summary>The plain twin of <see cref="Kernels.MeanField{L, F, I}"/>. A law gives α·C(w) for one step.</summary>
internal static class ReferenceMeanField
{
    public static Func<double, double> OfAgents(AgentPlan plan, double[] opinions, double densityMean)
    {
        (double n, double theta, double alpha) = (opinions.Length, plan.Theta, plan.Scenario.Alpha);
        double mean = opinions.Average();
        return w => theta * alpha * n / (n - 1) * (mean - w) + (1 - theta) * alpha * (densityMean - w);
    }

    public static Func<double, double> OfDensity(Plan plan, double mean) => w => plan.Scenario.Alpha * (mean - w);
}
