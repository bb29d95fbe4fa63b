using GpuOpinion.Planning;

namespace GpuOpinion.Backends.Reference;

/// <summary>The Fokker–Planck density beside the agents, written to be read beside docs/model.md.</summary>
internal sealed class ReferenceDensity(Plan plan)
{
    private const double Empty = 1e-12;

    private readonly double[] f = new double[plan.GridSize];
    private readonly double dw = plan.Spacing;
    private readonly int last = plan.GridSize - 1;

    public double[] Values => f;

    public double Mean => plan.Sum(j => plan.Position(j) * f[j] * plan.Width(j));

    public double Vote => Math.Clamp(plan.Sum(j => Math.Sign(plan.Position(j)) * f[j] * plan.Width(j)), -1, 1);

    public void Start()
    {
        for (int j = 0; j <= last; j++)
        {
            f[j] = plan.StartShare(j) / plan.Width(j);
        }
    }

    /// <summary>D[f](w), as an agent feels it.</summary>
    public double Diffusion(double w)
    {
        int j = (int)(((w + 1) / dw) + 0.5);
        if (plan.Scenario.Scheme == Scheme.Upwind)
        {
            return NodeDiffusion(j);
        }

        double across = (w - Math.Max(-1, plan.Position(j - 0.5))) / plan.Width(j);
        return ((1 - across) * FaceDiffusion(j - 1)) + (across * FaceDiffusion(j));
    }

    public void Step(Bias bias)
    {
        double mean = Mean;
        int subSteps = plan.SubSteps(Enumerable.Range(0, last + 1).Max(j => Math.Abs(plan.Drift(plan.Position(j), mean, bias))));
        double h = plan.TimeStep / subSteps;

        // flux[j] enters cell j from the left. None crosses ±1.
        double[] flux = new double[last + 2];
        for (int sub = 0; sub < subSteps; sub++, mean = Mean)
        {
            for (int j = 0; j < last; j++)
            {
                (double r, double l) = plan.Scenario.Scheme == Scheme.Central
                    ? plan.CentralRates(j, mean, bias)
                    : (Math.Max(Velocity(j), 0), -Math.Min(Velocity(j + 1), 0));
                flux[j + 1] = (r * f[j]) - (l * f[j + 1]);
            }

            for (int j = 0; j <= last; j++)
            {
                f[j] += h * (flux[j] - flux[j + 1]) / plan.Width(j);
            }
        }

        double Velocity(int j) => Math.Clamp(plan.Drift(plan.Position(j), mean, bias) - NodeDiffusion(j), -dw / h, dw / h);
    }

    /// <summary>The upwind scheme's Dⱼ.</summary>
    private double NodeDiffusion(int j) => j == 0 || j == last
        ? 0
        : (plan.Scenario.Mu * plan.SquaredPropensitySlope(plan.Position(j))) + (f[j] <= Empty ? 0 : plan.Diffusivity(j) * (f[j + 1] - f[j - 1]) / (2 * dw * f[j]));

    /// <summary>The central scheme's D on the face between j and j + 1.</summary>
    private double FaceDiffusion(int j) => j < 0 || j == last || (f[j] + f[j + 1]) / 2 <= Empty
        ? 0
        : ((plan.Diffusivity(j + 1) * f[j + 1]) - (plan.Diffusivity(j) * f[j])) / (dw * (f[j] + f[j + 1]) / 2);
}
