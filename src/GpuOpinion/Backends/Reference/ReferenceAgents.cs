using GpuOpinion.Kernels;
using GpuOpinion.Planning;

namespace GpuOpinion.Backends.Reference;

/// <summary>The particle and hybrid models, written to be read beside docs/model.md.</summary>
internal sealed class ReferenceAgents(Plan plan) : ReferenceRun(plan)
{
    private readonly double[] w = new double[plan.Scenario.Agents];
    private readonly ReferenceDensity? density = plan.Scenario.HasDensity ? new ReferenceDensity(plan) : null;

    protected override double[] Opinions => w;

    protected override double[] Grid => density?.Values ?? [];

    protected override void Start()
    {
        density?.Start();
        for (int k = 0; k < w.Length; k++)
        {
            w[k] = Plan.Start.Quantile(Scenario.Initial == Placement.Even
                ? k / (w.Length - 1.0)
                : ReferenceNoise.At(Scenario.Seed, Run, k, 0, NoiseStream.AgentStart).Uniform);
        }
    }

    protected override double Poll(int i) => Gap(Scenario.Undecided);

    protected override void Step(int m, Bias bias)
    {
        double n = w.Length, dt = Plan.TimeStep, theta = Plan.Theta, alpha = Scenario.Alpha;
        double mean = w.Average(), densityMean = density?.Mean ?? 0;
        bool hybrid = Scenario.Model == Model.Hybrid;
        int rows = hybrid ? AgentTiles.HybridRows : AgentTiles.ParticleRows;
        for (int k = 0; k < w.Length; k++)
        {
            (int tile, int row, int column) = (k / (rows * AgentTiles.Width), k / AgentTiles.Width % rows, k % AgentTiles.Width);
            var noise = ReferenceNoise.At(Scenario.Seed, Run, (tile * AgentTiles.Width) + column, m, NoiseStream.AgentStep);

            double a = Plan.Propensity(w[k]);
            double compromise = (theta * alpha * n / (n - 1) * (mean - w[k])) + ((1 - theta) * alpha * (densityMean - w[k]));
            double selfThinking = !hybrid || noise.Chosen(row, theta)
                ? a * Math.Sqrt(2 * Scenario.Mu * dt) * noise.Normal(row)
                : -Math.Clamp(density!.Diffusion(w[k]) * dt, -Plan.Spacing, Plan.Spacing);
            w[k] = Math.Clamp(w[k] + (a * (compromise + (Scenario.PollStrength * bias.At(w[k]))) * dt) + selfThinking, -1, 1);
        }

        density?.Step(bias);
    }

    protected override double[] Votes() => density is null ? [Gap(0)] : [Gap(0), density.Vote];

    private double Gap(double threshold) => (w.Count(x => x > threshold) - w.Count(x => x < -threshold)) / (double)w.Length;
}
