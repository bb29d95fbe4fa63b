using GpuOpinion.Planning;
using GpuOpinion.Starts;

namespace GpuOpinion.Backends.Reference;

/// <summary>The Fokker–Planck density beside the agents, written to be read beside docs/model.md.</summary>
internal sealed class ReferenceDensity(Plan plan, NodeGrid nodes)
{
    private const double Empty = 1e-12;

    private readonly ReferenceGrid grid = new(plan, nodes, plan.Society.Groups[0]);
    private readonly double[] f = new double[nodes.Count];
    private readonly double dw = nodes.Spacing;
    private readonly int last = nodes.Count - 1;

    public double[] Values => f;

    public double Mean => grid.Sum(j => nodes.Position(j) * f[j] * nodes.Width(j));

    public double Vote => Math.Clamp(grid.Sum(j => Math.Sign(nodes.Position(j)) * f[j] * nodes.Width(j)), -1, 1);

    public void Start(StartDistribution start)
    {
        for (int j = 0; j <= last; j++)
        {
            f[j] = nodes.Share(start, j) / nodes.Width(j);
        }
    }

    /// <summary>D[f](w), as an agent feels it.</summary>
    public double Diffusion(double w)
    {
        int j = (int)((w + 1) / dw + 0.5);
        if (plan.Scenario.Scheme == Scheme.Upwind)
        {
            return NodeDiffusion(j);
        }

        double across = (w - Math.Max(-1, nodes.Position(j - 0.5))) / nodes.Width(j);
        return (1 - across) * FaceDiffusion(j - 1) + across * FaceDiffusion(j);
    }

    public void Step(Influence felt)
    {
        Func<double, double> Drift() => grid.Drift(ReferenceMeanField.OfDensity(plan, Mean), felt);
        int subSteps = grid.SubSteps(nodes.Positions.Select(Drift()).Max(Math.Abs));
        double h = plan.TimeStep / subSteps;

        // flux[j] enters cell j from the left. None crosses ±1.
        double[] flux = new double[last + 2];
        for (int sub = 0; sub < subSteps; sub++)
        {
            Func<double, double> drift = Drift();
            double Velocity(int j) => Math.Clamp(drift(nodes.Position(j)) - NodeDiffusion(j), -dw / h, dw / h);
            for (int j = 0; j < last; j++)
            {
                (double r, double l) = plan.Scenario.Scheme == Scheme.Central
                    ? grid.CentralRates(j, drift)
                    : (Math.Max(Velocity(j), 0), -Math.Min(Velocity(j + 1), 0));
                flux[j + 1] = r * f[j] - l * f[j + 1];
            }

            for (int j = 0; j <= last; j++)
            {
                f[j] += h * (flux[j] - flux[j + 1]) / nodes.Width(j);
            }
        }
    }

    /// <summary>The upwind scheme's Dⱼ.</summary>
    private double NodeDiffusion(int j)
    {
        if (j == 0 || j == last)
        {
            return 0;
        }

        double fromDensity = f[j] <= Empty ? 0 : grid.Diffusivity(j) * (f[j + 1] - f[j - 1]) / (2 * dw * f[j]);
        return plan.Scenario.Mu * plan.SquaredPropensitySlope(nodes.Position(j)) + fromDensity;
    }

    /// <summary>The central scheme's D on the face between j and j + 1.</summary>
    private double FaceDiffusion(int j) => j < 0 || j == last || (f[j] + f[j + 1]) / 2 <= Empty
        ? 0
        : (grid.Diffusivity(j + 1) * f[j + 1] - grid.Diffusivity(j) * f[j]) / (dw * (f[j] + f[j + 1]) / 2);
}
