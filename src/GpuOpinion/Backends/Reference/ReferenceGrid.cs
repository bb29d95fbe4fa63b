using GpuOpinion.Planning;

namespace GpuOpinion.Backends.Reference;

/// <summary>The formulas that nodes and cells share.</summary>
internal sealed class ReferenceGrid(Plan plan, Grid grid, GroupPlan group)
{
    /// <summary>K(w) = s·a(w)·[α·C(w) + p·b(w) + push(t)].</summary>
    public Func<double, double> Drift(Func<double, double> compromise, Influence felt) =>
        w => group.Openness * plan.DriftPropensity(w) * (compromise(w) + felt.At(w, group.PollStrength));

    /// <summary>μa² at point j.</summary>
    public double Diffusivity(int j) => group.Diffusivity * Math.Pow(plan.NoisePropensity(grid.Position(j)), 2);

    /// <summary>The central scheme's r and l on the face between j and j + 1.</summary>
    public (double R, double L) CentralRates(int j, Func<double, double> drift)
    {
        double k = drift(grid.Position(j + 0.5));
        double r = k / 2 + Diffusivity(j) / grid.Spacing;
        double l = -k / 2 + Diffusivity(j + 1) / grid.Spacing;
        double lift = Math.Max(0, -Math.Min(r, l));
        return (r + lift, l + lift);
    }

    /// <summary>⌈Δt·(2μ/Δw² + speed/Δw)⌉, at least 1. A whole number stays whole despite rounding.</summary>
    public int SubSteps(double speed)
    {
        double rate = 2 * group.Diffusivity / (grid.Spacing * grid.Spacing) + speed / grid.Spacing;
        return Math.Max(1, (int)Math.Ceiling(plan.TimeStep * rate - 1e-12));
    }

    /// <summary>Σ term(j) in mirror pairs, so that an odd function of a symmetric density gives exactly 0.</summary>
    public double Sum(Func<int, double> term) =>
        Enumerable.Range(0, grid.Count).Sum(j => term(j) + term(grid.Count - 1 - j)) / 2;
}
