using GpuOpinion.Planning;

namespace GpuOpinion.Backends.Reference;

/// <summary>The formulas that both kinds of density use.</summary>
internal static class ReferenceGrid
{
    /// <summary>K(w) = a(w)·[α(m − w) + p·b(w)].</summary>
    public static double Drift(this Plan plan, double w, double mean, Bias bias) =>
        plan.Propensity(w) * ((plan.Scenario.Alpha * (mean - w)) + (plan.Scenario.PollStrength * bias.At(w)));

    /// <summary>μa² at node or cell j.</summary>
    public static double Diffusivity(this Plan plan, int j) => plan.Scenario.Mu * Math.Pow(plan.Propensity(plan.Position(j)), 2);

    /// <summary>The central scheme's r and l on the face between j and j + 1.</summary>
    public static (double R, double L) CentralRates(this Plan plan, int j, double mean, Bias bias)
    {
        double k = plan.Drift(plan.Position(j + 0.5), mean, bias);
        double r = (k / 2) + (plan.Diffusivity(j) / plan.Spacing), l = (-k / 2) + (plan.Diffusivity(j + 1) / plan.Spacing);
        double lift = Math.Max(0, -Math.Min(r, l));
        return (r + lift, l + lift);
    }

    /// <summary>⌈Δt·(2μ/Δw² + speed/Δw)⌉, at least 1. A whole number stays whole despite rounding.</summary>
    public static int SubSteps(this Plan plan, double speed) =>
        Math.Max(1, (int)Math.Ceiling((plan.TimeStep * ((2 * plan.Scenario.Mu / (plan.Spacing * plan.Spacing)) + (speed / plan.Spacing))) - 1e-12));

    /// <summary>Σ term(j) over the grid, in mirror pairs, so that an odd function of a symmetric density gives exactly 0.</summary>
    public static double Sum(this Plan plan, Func<int, double> term) =>
        Enumerable.Range(0, plan.GridSize).Sum(j => term(j) + term(plan.GridSize - 1 - j)) / 2;
}
