using GpuOpinion.Backends.Reference;
using GpuOpinion.Kernels;
using MathNet.Numerics.Distributions;

namespace GpuOpinion.Tests;

public class DiscreteTests
{
    private const int Samples = 100_000;

    private static readonly ReferenceDiscrete Law = new();

    [Fact]
    public void TheLevelsHaveANormalsFirstFiveMoments()
    {
        double[] levels = [.. Enumerable.Range(0, DiscreteIncrements.Levels).Select(DiscreteIncrements.Level)];
        double[] normal = [0, 1, 0, 3, 0];
        Assert.All(normal, (moment, i) => Assert.Equal(moment, levels.Average(z => Math.Pow(z, i + 1)), 1e-14));
        Assert.All(levels, z => Assert.InRange(Math.Abs(z), 0, DiscreteIncrements.Bound));
    }

    /// <summary>
    /// By Gil-Pelaez's inversion of the sum's characteristic function, smoothed far below its smallest jumps' reach.
    /// </summary>
    [Fact]
    public void AsFewStepsAsPassWithoutAWarningAddUpToANormal()
    {
        static double Error(int steps)
        {
            double[] sizes = [.. Enumerable.Range(0, 4).Select(i => DiscreteIncrements.Level(i) / Math.Sqrt(steps))];
            double[] frequencies = [.. Enumerable.Range(0, 8000).Select(i => (i + 0.5) / 20)];
            double[] transform =
                [.. frequencies.Select(t => Math.Pow(sizes.Average(size => Math.Cos(t * size)), steps))];
            return Enumerable.Range(0, 60).Select(i => i / 20.0).Max(x => Math.Abs(
                0.5
                    + frequencies.Zip(transform, (t, phi) => Math.Sin(t * x) * phi / t)
                    .Sum() / 20 / Math.PI - Normal.CDF(0, 1, x)));
        }

        Assert.InRange(Error(Planner.FewestDiscreteSteps), 0, 1e-3);
        Assert.InRange(Error(4), 1e-3, 1);
        var scenario = new Scenario { Increments = Increments.Discrete, TimeNodes = Planner.FewestDiscreteSteps };
        string warning = Assert.Single(scenario.Validate());
        Assert.Contains("Raise time-nodes, or use gaussian", warning, StringComparison.Ordinal);
        Assert.Empty((scenario with { TimeNodes = Planner.FewestDiscreteSteps + 1 }).Validate());
    }

    /// <summary>
    /// Flipping each bit of a block shows which increments and choices read it. Then they are as independent as the
    /// bits.
    /// </summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void NoBitServesTwice(bool guided)
    {
        double[] Dealt(UInt128 bits)
        {
            var block = new ReferenceNoise((uint)bits, (uint)(bits >> 32), (uint)(bits >> 64), (uint)(bits >> 96));
            return guided
                ?
                [
                    .. Enumerable.Range(0, 8)
                        .SelectMany(row => new[] { Law.OfAgent(block, row, true), Law.Choice(block, row) }),
                ]
                : [.. Enumerable.Range(0, Law.Faces).Select(face => Law.OfFace(block, face))];
        }

        int[][] readers = [.. Enumerable.Range(0, 128).Select(bit =>
            Dealt(UInt128.One << bit)
                .Index()
                .Where(value => value.Item != Dealt(0)[value.Index])
                .Select(value => value.Index).ToArray())];
        Assert.All(readers, those => Assert.InRange(those.Length, 0, 1));
        int Readers(int i) => readers.Count(those => those.Contains(i));
        Assert.All(Dealt(0), (_, i) => Assert.Equal(guided && i % 2 == 1 ? 12 : 3, Readers(i)));
    }

    /// <summary>Each pair of levels is equally likely: a χ² with 63 degrees of freedom.</summary>
    [Theory]
    [InlineData(0, 1, 0)]
    [InlineData(0, 32, 0)]
    [InlineData(0, 1024, 0)]
    [InlineData(0, 0, 1)]
    [InlineData(1, 0, 0)]
    public void IncrementsAreIndependentAcrossRunsAgentsAndSteps(int runs, int agents, int steps)
    {
        static double Z(int run, int agent, int step)
        {
            (int block, int row) = Law.Place(agent, guided: false);
            return Law.OfAgent(ReferenceNoise.At(1, Counter.AgentStep(run, step), block), row, guided: false);
        }

        int[] counts = [.. Enumerable.Range(0, Samples)
            .Select(i => (Run: 2 * (i % 100), Agent: i % 991, Step: 2 * (i / 100)))
            .CountBy(at => (Z(at.Run, at.Agent, at.Step), Z(at.Run + runs, at.Agent + agents, at.Step + steps)))
            .Select(pair => pair.Value)];
        const double expected = Samples / 64.0;
        Assert.Equal(64, counts.Length);
        AssertNear(63, counts.Sum(count => (count - expected) * (count - expected) / expected), Math.Sqrt(2 * 63));
    }

    /// <summary>
    /// Just below the step at which the engine starts to clip, and far above it, from the edge of the range.
    /// </summary>
    [Theory]
    [InlineData(1, 9.9)]
    [InlineData(2, 9.9)]
    [InlineData(1, 200)]
    [InlineData(2, 200)]
    public void NoAgentPassesAnEnd(double delta, double mu)
    {
        Scenario scenario = Tiny with
        {
            Increments = Increments.Discrete,
            Agents = 2000,
            Delta = delta,
            Mu = mu,
            Alpha = 0,
            Polls = [],
        };
        RunTrace trace = Follow(scenario with { InitialBins = [new(-1, -0.999999, 1), new(0.5, 1, 1)] });
        Assert.Equal(1, trace.Paths.SelectMany(path => path).Max(Math.Abs));
    }
}
