using GpuOpinion.Kernels;
using GpuOpinion.Planning;
using GpuOpinion.Starts;

namespace GpuOpinion.Backends.Reference;

/// <summary>Shares on cells, written to be read beside docs/fluctuating.md.</summary>
internal sealed class ReferenceCells(CellPlan plan, ReferenceIncrements increments) : ReferenceRun(plan)
{
    private readonly CellGrid cells = plan.Grid;
    private readonly ReferenceGrid grid = new(plan, plan.Grid);
    private readonly double[] q = new double[plan.Grid.Count];
    private readonly double n = plan.Scenario.Agents;

    protected override double[] Opinions => [];

    protected override double[] Values => q;

    public override double[] ReadDensity() => Array.ConvertAll(q, share => share / cells.Spacing);

    protected override void Start(StartDistribution start)
    {
        double[] q0 = [.. q.Select((_, j) => cells.Share(start, j))];
        double Error(double share, int j) => Noise(j, 0, NoiseStream.CellStart).Normal(0) * Math.Sqrt(share / n);
        double[] e = Scenario.Initial == Placement.Even ? new double[q.Length] : [.. q0.Select(Error)];
        double excess = e.Sum();
        for (int j = 0; j < q.Length; j++)
        {
            q[j] = q0[j] + e[j] - q0[j] * excess;
        }
    }

    protected override double Poll(int i) => Gap(j =>
    {
        double c = plan.DecidedPart(j);
        double z = Noise(j, i, NoiseStream.CellPoll).Normal(0);
        return Math.Sign(cells.Position(j)) * c * q[j] + z * Math.Sqrt(Math.Max(q[j], 0) * c * (1 - c) / n);
    });

    protected override double Decided() => grid.Sum(j => plan.DecidedPart(j) * q[j]);

    protected override double Lead() => Gap(j => Math.Sign(cells.Position(j)) * q[j]);

    protected override void Step(int m, Influence felt)
    {
        int subSteps = grid.SubSteps(Scenario.Alpha + felt.Largest(Scenario.PollStrength));
        double h = plan.TimeStep / subSteps;
        double d = cells.Spacing;

        // moved[j] enters cell j from the left. None crosses ±1.
        double[] moved = new double[q.Length + 1];
        for (int sub = 0; sub < subSteps; sub++)
        {
            double mean = grid.Sum(j => cells.Position(j) * q[j]);
            Func<double, double> drift = grid.Drift(ReferenceMeanField.OfDensity(plan, mean), felt);
            int purpose = NoiseStream.CellStep + (sub << NoiseStream.SubStepShift);
            for (int j = 0; j < q.Length - 1; j++)
            {
                (double r, double l) = grid.CentralRates(j, drift);
                double right = r * Math.Max(q[j], 0) * h / d;
                double left = l * Math.Max(q[j + 1], 0) * h / d;
                double z = increments.OfFace(Noise(j / increments.Faces, m, purpose), j % increments.Faces);
                moved[j + 1] = right - left + z * Math.Sqrt((right + left) / n);
            }

            for (int j = 0; j < q.Length; j++)
            {
                q[j] += moved[j] - moved[j + 1];
            }
        }
    }

    protected override void Vote(Span<double> row) => row[0] = Lead();

    /// <summary>Nearly empty cells can dip below 0, which could carry a unanimous gap just past ±1.</summary>
    private double Gap(Func<int, double> term) => Math.Clamp(grid.Sum(term), -1, 1);

    private ReferenceNoise Noise(int word0, int word2, int word3) =>
        ReferenceNoise.At(Scenario.Seed, word0, Run, word2, word3);
}
