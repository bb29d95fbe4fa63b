using GpuOpinion.Kernels;
using GpuOpinion.Planning;
using GpuOpinion.Starts;

namespace GpuOpinion.Backends.Reference;

/// <summary>Each group's shares on cells, written to be read beside docs/wider-model.md.</summary>
internal sealed class ReferenceCells(CellPlan plan, ReferenceIncrements increments) : ReferenceRun(plan)
{
    private readonly CellGrid cells = plan.Grid;
    private readonly IReadOnlyList<GroupPlan> groups = plan.Society.Groups;
    private readonly ReferenceGrid[] grids =
        [.. plan.Society.Groups.Select(g => new ReferenceGrid(plan, plan.Grid, g))];
    private readonly double[] shares = new double[plan.GridValues];

    protected override double[] Opinions => [];

    protected override double[] Values => shares;

    public override double[] ReadDensity() => Array.ConvertAll(shares, share => share / cells.Spacing);

    protected override void Start(GroupPlan group, StartDistribution start)
    {
        double[] q0 = [.. Enumerable.Range(0, cells.Count).Select(j => cells.Share(start, j))];
        double Error(double share, int j) =>
            ReferenceNoise.Of(plan, new(Purpose.CellStart, Run, j, group.Number))
            * Math.Sqrt(share / group.Size);
        double[] e = Scenario.Initial == Placement.Even ? new double[cells.Count] : [.. q0.Select(Error)];
        double excess = e.Sum();
        for (int j = 0; j < cells.Count; j++)
        {
            Q(group, j) = q0[j] + e[j] - q0[j] * excess;
        }
    }

    protected override double Poll(int i) => Gap(Mean((g, j) =>
    {
        double c = plan.DecidedPart(j);
        double z = Noise(Counter.CellPoll(g.Number, j, i)).Normal(0);
        return Math.Sign(cells.Position(j)) * c * Q(g, j) + z * Math.Sqrt(Math.Max(Q(g, j), 0) * c * (1 - c) / g.Size);
    }));

    protected override double Decided() => Mean((g, j) => plan.DecidedPart(j) * Q(g, j));

    protected override double Lead() => Gap(Mean(Side));

    /// <summary>All groups take as many sub-steps as the neediest.</summary>
    protected override void Step(int m, Influence felt)
    {
        Influence[] own =
            [.. groups.Select(g => felt with { Push = felt.Push + ReferencePushes.Local(plan, Run, m, g) })];
        double Speed(GroupPlan g) =>
            g.Openness * (g.Alpha * plan.Society.Reach + own[g.Number].Largest(g.PollStrength));
        int subSteps = groups.Max(g => grids[g.Number].SubSteps(Speed(g)));
        for (int sub = 0; sub < subSteps; sub++)
        {
            double[] means = [.. groups.Select(g => Sum(g, (_, j) => cells.Position(j) * Q(g, j)))];
            Func<double, double>[] compromises = [.. groups.Select(g => Compromise(g, means))];
            foreach (GroupPlan g in groups)
            {
                Cross(g, grids[g.Number].Drift(compromises[g.Number], own[g.Number]), m, sub, plan.TimeStep / subSteps);
            }
        }
    }

    protected override void Vote(Span<double> row)
    {
        row[0] = Lead();
        for (int g = 0; g < Scenario.Groups.Count; g++)
        {
            row[plan.Columns.Groups][g] = Gap(Sum(groups[g], Side));
        }

        if (plan.Columns.Agreement is { } column)
        {
            double[] all = [.. Enumerable.Range(0, cells.Count).Select(j => groups.Sum(g => g.Weight * Q(g, j)))];
            double Near(int j) => all.Select((other, l) => other * plan.Overlap(l - j)).Sum();
            row[column] = Gap(all.Select((q, j) => q * Near(j)).Sum());
        }
    }

    /// <summary>Nearly empty cells can dip below 0, which could carry a unanimous gap just past ±1.</summary>
    private static double Gap(double lead) => Math.Clamp(lead, -1, 1);

    /// <summary>α·C(w) for a group, from the shares as they are now.</summary>
    private Func<double, double> Compromise(GroupPlan g, double[] means)
    {
        if (Scenario.Confidence is not { } bound)
        {
            double mean = groups.Sum(h => plan.Society.Contact(g, h) * means[h.Number]);
            return w => g.Alpha * (mean - w);
        }

        double Heard(int j) => groups.Sum(h => plan.Society.Contact(g, h) * Math.Max(Q(h, j), 0));
        double[] heard = [.. Enumerable.Range(0, cells.Count).Select(Heard)];
        return w =>
        {
            (double pull, double mass) = (0, 0);
            for (int j = 0; j < heard.Length; j++)
            {
                double from = Math.Clamp(cells.Position(j - 0.5) - w, -bound, bound);
                double to = Math.Clamp(cells.Position(j + 0.5) - w, -bound, bound);
                mass += heard[j] * (to - from) / cells.Spacing;
                pull += heard[j] * (to - from) / cells.Spacing * (from + to) / 2;
            }

            bool divides = Scenario.ConfidenceWeight == ConfidenceWeight.Neighbours && mass > 0;
            return g.Alpha * (divides ? pull / mass : pull);
        };
    }

    /// <summary>One sub-step of length h.</summary>
    private void Cross(GroupPlan g, Func<double, double> drift, int m, int sub, double h)
    {
        // moved[j] enters cell j from the left. None crosses ±1.
        double[] moved = new double[cells.Count + 1];
        var crossing = new Crossing(g.Number, m, sub);
        for (int j = 0; j < cells.Count - 1; j++)
        {
            (double r, double l) = grids[g.Number].CentralRates(j, drift);
            double right = r * Math.Max(Q(g, j), 0) * h / cells.Spacing;
            double left = l * Math.Max(Q(g, j + 1), 0) * h / cells.Spacing;
            (int block, int face) = Math.DivRem(j, increments.Faces);
            double z = increments.OfFace(Noise(Counter.CellStep(crossing, block)), face);
            moved[j + 1] = right - left + z * Math.Sqrt((right + left) / g.Size);
        }

        for (int j = 0; j < cells.Count; j++)
        {
            Q(g, j) += moved[j] - moved[j + 1];
        }
    }

    private ref double Q(GroupPlan g, int j) => ref shares[g.Number * cells.Count + j];

    private double Side(GroupPlan g, int j) => Math.Sign(cells.Position(j)) * Q(g, j);

    private double Sum(GroupPlan g, Func<GroupPlan, int, double> term) => grids[g.Number].Sum(j => term(g, j));

    /// <summary>Over the whole population.</summary>
    private double Mean(Func<GroupPlan, int, double> term) => groups.Sum(g => g.Weight * Sum(g, term));

    private ReferenceNoise Noise(Counter counter) => ReferenceNoise.At(Scenario.Seed, counter, Run);
}
