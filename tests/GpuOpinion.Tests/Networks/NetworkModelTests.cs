using GpuOpinion.Networks;
using MathNet.Numerics.LinearAlgebra;

namespace GpuOpinion.Tests;

public class NetworkModelTests
{
    private static readonly Scenario Quiet = new Scenario().Set("mu=0 polls=none damping=none runs=1 alpha=1");

    [Theory]
    [InlineData("")]
    [InlineData("network-share=0.4 delta=2")]
    [InlineData("confidence=0.51 confidence-weight=neighbours damping=none")]
    [InlineData("confidence=0.51 poll-bias=push")]
    public void ACompleteGraphFollowsTheParticleModel(string settings)
    {
        Scenario field = (Tiny with { Agents = 70, Alpha = 30, InitialBins = Lopsided }).Set(settings);
        Scenario complete = field.Set("network=random:69");
        double[] Ends(Scenario s, Backend backend) =>
            [.. Follow(s with { Mu = 0 }, backend).Paths.Select(path => path[^1]).Order()];

        Assert.All(
            Ends(field, Backend.Reference).Zip(Ends(complete, Backend.Cpu)),
            ends => Assert.Equal(ends.First, ends.Second, 1e-5));
        Ensemble[] noisy = [.. new[] { field, complete }.Select(s => Simulate(s.Set("runs=4000 initial=random mu=5")))];
        AssertSameMean(noisy[0].Votes, noisy[1].Votes, "vote");
        AssertSameMean(noisy[0].Votes.Select(Math.Abs), noisy[1].Votes.Select(Math.Abs), "its size");
    }

    /// <summary>The rest point solves (κ + L)·w = κ·w⁰, where L is the Laplacian with signs.</summary>
    [Theory]
    [InlineData(Backend.Cpu, "sum")]
    [InlineData(Backend.Cpu, "mean")]
    [InlineData(Backend.Reference, "sum")]
    public void AnchoredAgentsWithFoesComeToRestWhereFriedkinAndJohnsenSay(Backend backend, string pull)
    {
        Scenario s = Quiet.Set($"ties=foes anchoring=2 network-pull={pull} time=8 time-nodes=1001");
        Graph graph = s.Ties.Graph;
        double[] first = [.. Follow(s, backend).Paths.Select(path => path[0])];
        Matrix<double> system = Matrix<double>.Build.DenseIdentity(graph.Count) * 2;
        Matrix<double> sizes = Matrix<double>.Build.Dense(graph.Count, graph.Count);
        for (int i = 0; i < graph.Count; i++)
        {
            for (int tie = graph.First[i]; tie < graph.First[i + 1]; tie++)
            {
                double c = graph.Weight(tie) / (pull == "sum" ? 1 : graph.Attention(i));
                system[i, i] += Math.Abs(c);
                system[i, graph.Heard[tie]] -= c;
                sizes[i, graph.Heard[tie]] = Math.Abs(graph.Weight(tie));
            }
        }

        Vector<double> rest = system.Solve(Vector<double>.Build.Dense(first) * 2);

        Ensemble ensemble = Simulate(s, backend);

        // A step of 0.016 toward the rest point is lost in rounding once that is 4e-6 away.
        const double near = 1e-5;
        Assert.All(ensemble.Summary.Nodes.Zip(rest), end => Assert.Equal(end.Second, end.First.Mean, near));
        Assert.Equal(rest.Average(w => Math.Pow(w - rest.Average(), 2)), ensemble.Polarization[0], near);
        double squares =
            sizes.EnumerateIndexed().Sum(cell => cell.Item3 * Math.Pow(rest[cell.Item1] - rest[cell.Item2], 2));
        Assert.Equal(squares / sizes.RowSums().Sum(), ensemble.Disagreement[0], near);
    }

    [Fact]
    public void DeGrootsConsensusWeighsEachAgentByItsDegreeAndDrawsNoWarning()
    {
        Scenario s = Quiet.Set("network=scale-free:20 agents=3000 time=200 time-nodes=201");
        IReadOnlyList<NodeSummary> first = Simulate(s with { Alpha = 0 }).Summary.Nodes;
        double consensus = first.Sum(node => node.Degree * node.Mean) / first.Sum(node => node.Degree);

        Ensemble ensemble = Simulate(s);

        Assert.Empty(s.Validate());
        Assert.InRange(first.Max(node => node.Degree), 200, 3000);
        Assert.All(ensemble.Summary.Nodes, node => Assert.Equal(consensus, node.Mean, 1e-6));
        Assert.Equal(0, ensemble.Polarization[0], 1e-12);
    }

    [Fact]
    public void NodesSumUpTheRunsThatTracesShow()
    {
        Scenario s = Tiny.Set("ties=foes groups=3 runs=19 initial=random mu=20");
        double[][] ends =
        [
            .. Enumerable.Range(0, s.Runs).Select(run => Follow(s, run: run).Paths.Select(path => path[^1]).ToArray()),
        ];

        Ensemble ensemble = Simulate(s);

        Assert.All(ensemble.Summary.Nodes.Index(), node =>
        {
            double[] own = [.. ends.Select(run => run[node.Index])];
            Assert.Equal(own.Count(w => w > 0) / 19.0, node.Item.YesChance);
            Assert.Equal(own.Average(), node.Item.Mean, 2e-7);
            Assert.Equal(MathNet.Numerics.Statistics.Statistics.StandardDeviation(own), node.Item.Spread, 2e-7);
        });
        int[] zealots =
            [.. ensemble.Summary.Nodes.Index().Where(node => node.Item.Group == "zealots").Select(node => node.Index)];
        Assert.Equal(zealots.Average(agent => Math.Sign(ends[4][agent])), ensemble.GroupVotes[2][4]);
        Assert.InRange(zealots[^1] - zealots[0], 2 * zealots.Length, 171);
    }

    [Theory]
    [InlineData("random:7.5", 400, 7.5)]
    [InlineData("random:399", 400, 399)]
    [InlineData("small-world:6:0.3", 400, 6)]
    [InlineData("small-world:8:1", 9, 8)]
    [InlineData("scale-free:6", 400, 6)]
    [InlineData("lattice", 400, 4)]
    public void AGeneratedGraphIsSimpleAndHasItsMeanDegree(string network, int agents, double degree)
    {
        Graph graph = GraphOf($"network={network} agents={agents}");

        Assert.Equal(degree * agents, graph.Heard.Length);
        Assert.True(graph.HasTiesOf(graph.Reversed()));
        Assert.Equal(0, graph.SelfTies);
    }

    [Fact]
    public void GeneratedGraphsHaveTheirShapes()
    {
        const int agents = 20_000;
        static IEnumerable<(int A, int B)> Ties(Graph graph) =>
            from a in Enumerable.Range(0, graph.Count) from b in graph.HeardBy(a).ToArray() where a < b select (a, b);
        static double Holds(bool condition) => condition ? 1 : 0;
        Graph ring = GraphOf($"network=small-world:6:0.2 agents={agents}");
        Graph hubs = GraphOf($"network=scale-free:6 agents={agents}");
        var plan = (NetworkPlan)Planner.Checked(Tiny.Set($"network=random:6 homophily=0.5 groups=3 agents={agents}"));
        Func<int, GroupPlan> groupOf = plan.Membership();

        AssertMean(
            0.2,
            Ties(ring).Select(tie => Holds(Math.Min(tie.B - tie.A, agents - tie.B + tie.A) > 3)),
            "rewired");

        // Barabási and Albert's share of agents with only their own m ties is 2/(m + 2).
        AssertMean(0.4, Enumerable.Range(0, agents).Select(agent => Holds(hubs.Degree(agent) == 3)), "least degree");
        double within = 0.5 + (0.5 * plan.Society.Groups.Sum(group => group.Weight * group.Weight));
        AssertMean(within, Ties(plan.Graph).Select(tie => Holds(groupOf(tie.A) == groupOf(tie.B))), "homophily");
        Assert.False(ring.HasTiesOf(GraphOf($"network=small-world:6:0.2 agents={agents} network-seed=2")));
    }

    [Fact]
    public void TheCheckOfTheStepMeasuresTheBiasOfACoarseOne()
    {
        Scenario s = Tiny.Set(
            "ties=friends alpha=200 mu=0.05 time-nodes=21 polls=none initial-lead=0.2 campaign=0:0.02:-9 runs=8000");
        VoteSummary fine = Simulate(s.Set("time-nodes=801 seed=2 runs=2000")).Summary;

        VoteSummary coarse = Simulate(s).Summary;

        double[] errors = [coarse.StepCheck.StandardError, coarse.MeanStandardError, fine.MeanStandardError];
        AssertNear(coarse.Mean - fine.Mean, coarse.StepCheck.Bias, Math.Sqrt(errors.Sum(error => error * error)));
    }

    [Theory]
    [InlineData("network=small-world:5:0.1", "The nearest that can is small-world:6:0.1")]
    [InlineData("network=random:200", "The nearest that can is random:102")]
    [InlineData("network=lattice", "The nearest has 100")]
    [InlineData("network=ring", "small-world:K:P")]
    [InlineData("anchoring=1", "needs a network")]
    [InlineData("network=random:4 model=fluctuating", "for the particle model")]
    [InlineData("network=random:4 polled=true", "a forecast does not take it")]
    [InlineData("network=random:4 groups=2 contacts=1,1/1,1", "contacts")]
    [InlineData("network=random:50 groups=3 homophily=1", "too few agents")]
    [InlineData("ties=friends groups=2 homophily=0.5", "homophily")]
    [InlineData("ties=friends agents=50", "the network has 171")]
    [InlineData("ties=foes confidence=0.5", "foes")]
    [InlineData("ties=friends confidence=0.5 network-share=0.5", "network-share")]
    [InlineData("ties=friends confidence=0.5 network-pull=sum confidence-weight=neighbours", "network-pull sum")]
    public void WhatCannotRunIsRefused(string settings, string cause) =>
        AssertRefused(() => Tiny.Set(settings).Validate(), cause);

    [Fact]
    public void SummedTiesAreWarnedOfByTheLargestRow()
    {
        Assert.Empty(Tiny.Set("ties=friends").Validate());
        Assert.Contains(
            "largest sum",
            Assert.Single(Tiny.Set("ties=friends network-pull=sum").Validate()),
            StringComparison.Ordinal);
    }

    private static Graph GraphOf(string settings) => ((NetworkPlan)Planner.Checked(Tiny.Set(settings))).Graph;
}
