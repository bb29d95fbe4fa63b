using System.Text.Json.Nodes;

namespace GpuOpinion.Tests;

public class ModelTests
{
    /// <summary>From a separate double-precision implementation with another generator.</summary>
    private static readonly JsonObject Cases =
        JsonNode.Parse(File.ReadAllText(DataFile("reference-cases.json"))).AsObject();

    public static IEnumerable<object[]> CaseNames =>
        from pair in Cases from increments in Enum.GetValues<Increments>() select new object[] { pair.Key, increments };

    [Theory]
    [MemberData(nameof(CaseNames))]
    public void EnsemblesAgreeWithAnIndependentImplementation(string name, Increments increments)
    {
        Scenario scenario = new Scenario().Set((string)Cases[name]["settings"]);
        int runs = name == "test3-full" ? 2000 : 10_000;
        Ensemble ensemble = Simulate(scenario with { Runs = runs, Increments = increments });
        IReadOnlyList<double>[] columns =
        [
            ensemble.Votes,
            .. ensemble.DensityVotes.Count > 0 ? new[] { ensemble.DensityVotes } : [],
            .. ensemble.Polls,
        ];
        JsonObject expected = Cases[name]["mean_and_standard_error"].AsObject();
        Assert.Equal(2 * columns.Length, expected.Count);
        foreach ((string column, IReadOnlyList<double> values) in Planner.Checked(scenario).Columns.Names.Zip(columns))
        {
            AssertMean((double)expected[column][0], values, column, (double)expected[column][1]);
            AssertMean(
                (double)expected[$"|{column}|"][0],
                values.Select(Math.Abs),
                $"|{column}|",
                (double)expected[$"|{column}|"][1]);
        }
    }

    [Theory]
    [InlineData("test1")]
    [InlineData("test2")]
    [InlineData("test3")]
    [InlineData("test1-full")]
    [InlineData("test2-full")]
    [InlineData("test3-full")]
    public void PresetsAreThePapersTests(string name) =>
        Assert.Equal(new Scenario().Set((string)Cases[name]["settings"]), Scenario.Preset(name));

    /// <summary>
    /// The paper's equation, with its sum over all pairs and both poll biases, written out for one step.
    /// </summary>
    [Theory]
    [InlineData(Backend.Reference, PollBias.Drag, 1e-15)]
    [InlineData(Backend.Cpu, PollBias.Drag, 2e-7)]
    [InlineData(Backend.Cpu, PollBias.Push, 2e-7)]
    public void TheMeanFieldIsTheSumOverAllPairs(Backend backend, PollBias bias, double rounding)
    {
        Scenario s = Tiny with
        {
            Mu = 0,
            Delta = 1.5,
            Nu = 0.8,
            Initial = Placement.Random,
            InitialBins = Lopsided,
            Polls = [1e-13],
            PollBias = bias,
        };
        RunTrace trace = Follow(s, backend);
        double[] w = [.. trace.Paths.Select(path => path[0])];
        double dt = s.Time / (s.TimeNodes - 1);
        double poll = (w.Count(x => x > s.Undecided) - w.Count(x => x < -s.Undecided)) / (double)w.Length;
        Assert.Equal((poll, true), (trace.Polls[0], poll != 0));
        for (int k = 0; k < w.Length; k++)
        {
            double interaction = w.Where((_, h) => h != k).Sum(v => s.Alpha * (v - w[k])) / (w.Length - 1);
            double b = Math.Pow(Math.Abs(poll), s.Nu) * (
                Math.Sign(poll) - (bias == PollBias.Drag ? w[k] : 0)) / s.PollDuration;
            Assert.Equal(
                w[k] + ((1 - Math.Pow(Math.Abs(w[k]), s.Delta)) * (interaction + (s.PollStrength * b)) * dt),
                trace.Paths[k][1],
                rounding);
        }
    }

    /// <summary>
    /// The paper's appendix. Without compromise or polls the agents are independent, so standard errors are exact. The
    /// deterministic mixture that the appendix rejects would diffuse at 3/4 of the rate at θ = ½, some 50 of them away.
    /// </summary>
    [Theory]
    [InlineData(0)]
    [InlineData(0.2)]
    [InlineData(0.5)]
    [InlineData(1)]
    [InlineData(0.2, Increments.Discrete)]
    public void TheHybridKeepsTheOneAgentLawAtEveryTheta(double theta, Increments increments = Increments.Gaussian)
    {
        var particle = new Scenario
        {
            Agents = 100_000,
            Alpha = 0,
            Polls = [],
            Time = 0.1,
            TimeNodes = 1001,
            Initial = Placement.Random,
            InitialBins = [new(-0.6, 0.2, 1)],
        };
        static double[] Final(Scenario scenario)
        {
            var plan = Planner.Checked(scenario);
            return Opinions(new GpuOpinion.Backends.Cpu.CpuBackend(1), plan, run: 0, plan.End);
        }

        double[] expected = Final(particle with { Seed = 2 });
        Scenario hybrid = particle with { Model = Model.Hybrid, Theta = theta, GridNodes = 201 };
        double[] actual = Final(hybrid with { Increments = increments });
        Func<double, double>[] statistics =
        [
            w => w,
            w => w * w,
            w => w < -0.6 ? 1 : 0,
            w => w < -0.2 ? 1 : 0,
            w => w < 0.2 ? 1 : 0,
            w => w < 0.5 ? 1 : 0,
        ];
        Assert.All(statistics, (f, i) => AssertSameMean(expected.Select(f), actual.Select(f), $"statistic {i}"));
    }

    [Fact]
    public void WithoutNoiseASymmetricStartEndsInAnExactTie()
    {
        var scenario = new Scenario { Agents = 1001, Mu = 0, Time = 2, TimeNodes = 2001, Runs = 1, Density = true };
        Assert.Equal([0, 0, 0], Outcomes(Simulate(scenario)));
    }

    [Fact]
    public void TheDensityBesideTheParticlesLeavesThemAlone() =>
        Assert.Equal(Simulate(Tiny).Votes, Simulate(Tiny with { Density = true }).Votes);
}
