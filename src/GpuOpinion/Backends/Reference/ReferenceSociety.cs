using GpuOpinion.Kernels;
using GpuOpinion.Planning;
using GpuOpinion.Starts;

namespace GpuOpinion.Backends.Reference;

/// <summary>Agents in groups or with bounded confidence, written to be read beside docs/wider-model.md.</summary>
internal sealed class ReferenceSociety : ReferenceRun
{
    private readonly AgentPlan plan;
    private readonly ReferenceIncrements increments;
    private readonly ReferenceStrips? strips;
    private readonly IReadOnlyList<GroupPlan> groups;
    private readonly double[] w;
    private readonly int[] firsts;

    public ReferenceSociety(AgentPlan plan, ReferenceIncrements increments, bool countsInStrips)
        : base(plan)
    {
        if (countsInStrips && plan.Scenario.Confidence is { } bound)
        {
            strips = new ReferenceStrips(Strips.For(bound, plan.Society)!.Value);
        }

        (this.plan, this.increments, groups) = (plan, increments, plan.Society.Groups);
        w = new double[plan.SimulatedAgents];
        firsts = [.. groups.Select(group => (int)groups.Take(group.Number).Sum(before => before.Size))];
    }

    protected override double[] Opinions => w;

    protected override double[] Values => [];

    public override double[] ReadDensity() => [];

    protected override void Start(GroupPlan group, StartDistribution start)
    {
        Span<double> own = Of(group);
        for (int k = 0; k < own.Length; k++)
        {
            own[k] = start.Quantile(Scenario.Initial == Placement.Even
                ? plan.EvenLevel(k, own.Length)
                : ReferenceNoise.At(Scenario.Seed, Counter.AgentStart(Run), (int)group.FirstSlot + k).Uniform);
        }
    }

    protected override double Poll(int i) => ReferenceAgents.Gap(w, Scenario.Undecided);

    protected override double Decided() => w.Count(x => Math.Abs(x) > Scenario.Undecided) / (double)w.Length;

    protected override double Lead() => ReferenceAgents.Gap(w, 0);

    protected override void Step(int m, Influence felt)
    {
        Func<GroupPlan, Func<double, double>> listening = Scenario.Confidence is { } bound
            ? Bounded(strips?.Bound ?? bound)
            : Unbounded();
        foreach (GroupPlan group in groups)
        {
            Func<double, double> exact = listening(group);
            Func<double, double> compromise = strips is null ? exact : x => strips.Between(exact, x);
            Influence own = felt with { Push = felt.Push + ReferencePushes.Local(plan, Run, m, group) };
            Span<double> opinions = Of(group);
            for (int k = 0; k < opinions.Length; k++)
            {
                double x = opinions[k];
                double drift = (group.Alpha * compromise(x) + own.At(x, group.PollStrength)) * plan.TimeStep;
                double noise = Math.Sqrt(2 * group.Mu * plan.TimeStep) * Increment((int)group.FirstSlot + k, m);
                opinions[k] = Moved(x, group, drift, noise);
            }
        }
    }

    protected override void Vote(Span<double> row)
    {
        row[0] = Lead();
        for (int g = 0; g < Scenario.Groups.Count; g++)
        {
            row[plan.Columns.Groups][g] = ReferenceAgents.Gap(Of(groups[g]), 0);
        }

        if (Scenario.Confidence is { } bound)
        {
            var everyone = new ReferenceWindows(w);
            double Near(double x) => everyone.Around(x, strips?.Bound ?? bound).Count;
            double pairs = w.Average(x => strips?.Between(Near, strips.Middle(x)) ?? Near(x));
            row[plan.Columns.Agreement!.Value] = pairs / w.Length;
        }
    }

    /// <summary>For each group, C(w) = Σ_h c_gh·Σ (w_j − w)/N′_h.</summary>
    private Func<GroupPlan, Func<double, double>> Unbounded()
    {
        double[] sums = [.. groups.Select(group => Of(group).ToArray().Sum())];
        return listener =>
        {
            double offset = groups.Sum(h => plan.Society.ContactPerAgent(listener, h) * sums[h.Number]);
            double slope = groups.Sum(h => plan.Society.ContactPerAgent(listener, h) * h.Size);
            return x => offset - slope * x;
        };
    }

    /// <summary>The same over those within the bound.</summary>
    private Func<GroupPlan, Func<double, double>> Bounded(double bound)
    {
        ReferenceWindows[] windows = [.. groups.Select(group => new ReferenceWindows(Of(group)))];
        return listener => x =>
        {
            (double pull, double heard) = (0, 0);
            for (int h = 0; h < windows.Length; h++)
            {
                (int count, double sum) = windows[h].Around(x, bound);
                pull += plan.Society.ContactPerAgent(listener, groups[h]) * sum;
                heard += plan.Society.ContactPerAgent(listener, groups[h]) * count;
            }

            return Scenario.ConfidenceWeight == ConfidenceWeight.Neighbours && heard > 0 ? pull / heard : pull;
        };
    }

    private double Increment(int slot, int m)
    {
        (int block, int row) = increments.Place(slot, guided: false);
        var noise = ReferenceNoise.At(Scenario.Seed, Counter.AgentStep(Run, m), block);
        return increments.OfAgent(noise, row, guided: false);
    }

    private Span<double> Of(GroupPlan group) => w.AsSpan(firsts[group.Number], (int)group.Size);
}
