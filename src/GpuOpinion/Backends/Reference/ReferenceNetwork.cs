using GpuOpinion.Kernels;
using GpuOpinion.Networks;
using GpuOpinion.Planning;
using GpuOpinion.Starts;
using GpuOpinion.Statistics;

namespace GpuOpinion.Backends.Reference;

/// <summary>Agents on a network, written to be read beside docs/wider-model.md.</summary>
internal sealed class ReferenceNetwork : ReferenceRun, IRunner
{
    private readonly NetworkPlan plan;
    private readonly ReferenceIncrements increments;
    private readonly Graph graph;
    private readonly ILookup<GroupPlan, int> members;
    private readonly int[] places, starters;
    private readonly double[] w, anchors;

    public ReferenceNetwork(NetworkPlan plan, ReferenceIncrements increments)
        : base(plan)
    {
        (this.plan, this.increments, graph) = (plan, increments, plan.Graph);
        members = Enumerable.Range(0, graph.Count).ToLookup(plan.Membership());
        (places, starters) = plan.EvenPlaces();
        (w, anchors) = (new double[graph.Count], new double[graph.Count]);
    }

    protected override double[] Opinions => w;

    protected override double[] Values => anchors;

    public override double[] ReadDensity() => [];

    public NodeSums ReadNodeSums()
    {
        var sums = new NodeSums(w.Length) { Runs = 1 };
        for (int i = 0; i < w.Length; i++)
        {
            // However near 0 an opinion lies, it keeps its side.
            sums.Add(i, [w[i] > 0 ? Math.Max(float.Epsilon, (float)w[i]) : (float)w[i]]);
        }

        return sums;
    }

    protected override void Start(GroupPlan group, StartDistribution start)
    {
        foreach (int i in members[group])
        {
            anchors[i] = w[i] = places[i] < 0 ? plan.OpinionOf(i) : start.Quantile(Scenario.Initial == Placement.Even
                ? plan.EvenLevel(places[i], starters[group.Number])
                : ReferenceNoise.At(Scenario.Seed, Counter.NetworkStart(i), Run).Uniform);
        }
    }

    protected override double Poll(int i) => ReferenceAgents.Gap(w, Scenario.Undecided);

    protected override double Decided() => w.Count(x => Math.Abs(x) > Scenario.Undecided) / (double)w.Length;

    protected override double Lead() => ReferenceAgents.Gap(w, 0);

    protected override void Step(int m, Influence felt)
    {
        double[] before = [.. w];
        (double mean, double share) = (before.Average(), Scenario.NetworkShare);
        foreach (GroupPlan group in plan.Society.Groups)
        {
            Influence own = felt with { Push = felt.Push + ReferencePushes.Local(plan, Run, m, group) };
            foreach (int i in members[group])
            {
                double x = before[i];
                double compromise = share * OfTies(i, before) + (1 - share) * (mean - x) * w.Length / (w.Length - 1);
                double drift =
                    group.Alpha * compromise + group.Anchoring * (anchors[i] - x) + own.At(x, group.PollStrength);
                var block = ReferenceNoise.At(Scenario.Seed, Counter.NetworkStep(i / increments.Rows, m), Run);
                double z = increments.OfAgent(block, i % increments.Rows, guided: false);
                w[i] = Moved(x, group, drift * plan.TimeStep, Math.Sqrt(2 * group.Mu * plan.TimeStep) * z);
            }
        }
    }

    protected override void Vote(Span<double> row)
    {
        row[0] = Lead();
        for (int g = 0; g < Scenario.Groups.Count; g++)
        {
            row[plan.Columns.Groups][g] = members[plan.Society.Groups[g]].Average(i => Math.Sign(w[i]));
        }

        double mean = w.Average();
        double Squares(int i) =>
            TiesOf(i).Sum(tie => Math.Abs(graph.Weight(tie)) * Math.Pow(w[i] - w[graph.Heard[tie]], 2));
        double whole = Enumerable.Range(0, w.Length).Sum(graph.Attention);
        row[plan.Columns.Polarization!.Value] = w.Average(x => (x - mean) * (x - mean));
        row[plan.Columns.Disagreement!.Value] = whole == 0 ? 0 : Enumerable.Range(0, w.Length).Sum(Squares) / whole;
        if (Scenario.Confidence is { } bound)
        {
            var everyone = new ReferenceWindows(w);
            row[plan.Columns.Agreement!.Value] = w.Average(x => everyone.Around(x, bound).Count) / w.Length;
        }
    }

    private IEnumerable<int> TiesOf(int i) => Enumerable.Range(graph.First[i], graph.Degree(i));

    /// <summary>Σ |c|·(sgn c·wⱼ − w)/D.</summary>
    private double OfTies(int i, double[] before)
    {
        (double pull, double heard, double all) = (0, 0, graph.Attention(i));
        for (int tie = graph.First[i]; tie < graph.First[i + 1]; tie++)
        {
            (double c, double other) = (graph.Weight(tie), before[graph.Heard[tie]]);
            if (!(Math.Abs(other - before[i]) > Scenario.Confidence))
            {
                pull += Math.Abs(c) * (Math.Sign(c) * other - before[i]);
                heard += Math.Abs(c);
            }
        }

        bool byNeighbours = Scenario is { Confidence: not null, ConfidenceWeight: ConfidenceWeight.Neighbours };
        return all == 0 ? 0
            : byNeighbours ? pull / (heard + all / graph.Degree(i))
            : Scenario.NetworkPull == NetworkPull.Sum ? pull
            : pull / all;
    }
}
