using GpuOpinion.Kernels;
using GpuOpinion.Planning;

namespace GpuOpinion.Backends.Reference;

/// <summary>The fluctuating density model, written to be read beside docs/fluctuating.md.</summary>
internal sealed class ReferenceFluctuating(Plan plan) : ReferenceRun(plan)
{
    private readonly double[] q = new double[plan.GridSize];
    private readonly double n = plan.Scenario.Agents;

    protected override double[] Opinions => [];

    protected override double[] Grid => q;

    protected override void Start()
    {
        double[] q0 = [.. q.Select((_, j) => Plan.StartShare(j))];
        double[] e = [.. q0.Select((share, j) => Scenario.Initial == Placement.Even ? 0 : Noise(j, 0, NoiseStream.CellStart).Normal(0) * Math.Sqrt(share / n))];
        double excess = e.Sum();
        for (int j = 0; j < q.Length; j++)
        {
            q[j] = q0[j] + e[j] - (q0[j] * excess);
        }
    }

    protected override double Poll(int i) => Gap(j =>
    {
        double c = Plan.DecidedPart(j);
        return (Math.Sign(Plan.Position(j)) * c * q[j]) + (Noise(j, i, NoiseStream.CellPoll).Normal(0) * Math.Sqrt(Math.Max(q[j], 0) * c * (1 - c) / n));
    });

    protected override void Step(int m, Bias bias)
    {
        int subSteps = Plan.SubSteps(Scenario.Alpha + (Scenario.PollStrength * (Math.Abs(bias.B0) + bias.B1)));
        double h = Plan.TimeStep / subSteps, d = Plan.Spacing;

        // moved[j] enters cell j from the left. None crosses ±1.
        double[] moved = new double[q.Length + 1];
        for (int sub = 0; sub < subSteps; sub++)
        {
            double mean = Plan.Sum(j => Plan.Position(j) * q[j]);
            for (int j = 0; j < q.Length - 1; j++)
            {
                (double r, double l) = Plan.CentralRates(j, mean, bias);
                double right = r * Math.Max(q[j], 0) * h / d, left = l * Math.Max(q[j + 1], 0) * h / d;
                double z = Noise(j / 6, m, NoiseStream.CellStep + (sub << NoiseStream.SubStepShift)).Normal(j % 6);
                moved[j + 1] = right - left + (z * Math.Sqrt((right + left) / n));
            }

            for (int j = 0; j < q.Length; j++)
            {
                q[j] += moved[j] - moved[j + 1];
            }
        }
    }

    protected override double[] Votes() => [Gap(j => Math.Sign(Plan.Position(j)) * q[j])];

    /// <summary>Nearly empty cells can dip below 0, which could carry a unanimous gap just past ±1.</summary>
    private double Gap(Func<int, double> term) => Math.Clamp(Plan.Sum(term), -1, 1);

    private ReferenceNoise Noise(int word0, int word2, int word3) => ReferenceNoise.At(Scenario.Seed, word0, Run, word2, word3);
}
