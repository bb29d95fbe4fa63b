using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using GpuOpinion.Backends.Cpu;
using GpuOpinion.Backends.Reference;
using GpuOpinion.Kernels;
using MathNet.Numerics.Distributions;
using Fast = GpuOpinion.Kernels.Normals<GpuOpinion.Kernels.Scalar, float, int>;

namespace GpuOpinion.Tests;

public class NoiseTests
{
    /// <summary>From Random123's tests/kat_vectors (D. E. Shaw Research): counter, key, output.</summary>
    [Theory]
    [InlineData("00000000 00000000 00000000 00000000 00000000 00000000", "6627e8d5 e169c58d bc57ac4c 9b00dbd8")]
    [InlineData("ffffffff ffffffff ffffffff ffffffff ffffffff ffffffff", "408f276d 41c83b0e a20bc7c6 6d5451fd")]
    [InlineData("243f6a88 85a308d3 13198a2e 03707344 a4093822 299f31d0", "d16cfe09 94fdcceb 5001e420 24126ea1")]
    public void PhiloxGivesTheKnownAnswersInEveryLane(string input, string output)
    {
        int[] x = [.. input.Split(' ').Select(word => Convert.ToInt32(word, 16))];
        ulong seed = ((ulong)(uint)x[5] << 32) | (uint)x[4];
        (uint a, uint b, uint c, uint d) = ReferenceNoise.At(seed, new Counter(x[0], x[2], x[3]), x[1]).Words;
        Assert.Equal(output, $"{a:x8} {b:x8} {c:x8} {d:x8}");
        AssertLanes<Scalar, float, int>(x, output);
        AssertLanes<PortableLanes, Vector<float>, Vector<int>>(x, output);
        if (Avx512Lanes.IsSupported)
        {
            AssertLanes<Avx512Lanes, Vector512<float>, Vector512<int>>(x, output);
        }
    }

    [Fact]
    public void EveryRadiusAndEveryAngleIsAccurate()
    {
        double worstRadius = 0;
        double worstAngle = 0;
        double gain = Math.Sqrt(2 * Math.Log(2));
        for (int k = 0; k < 1 << 23; k++)
        {
            worstRadius = Math.Max(
                worstRadius,
                Math.Abs((gain * Fast.Radius(k << 8) / Math.Sqrt(-2 * Math.Log((k + 0.5) / (1 << 23)))) - 1));
        }

        for (int k = 0; k < 1 << 16; k++)
        {
            ((float x, float y), double phi) = (Fast.Pair(1, k), Math.PI * (((k + 0.5) / 65536) - 0.5));
            double error = Math.Max(Math.Abs((x / gain) - Math.Cos(phi)), Math.Abs((y / gain) - Math.Sin(phi)));
            worstAngle = Math.Max(worstAngle, error);
        }

        // The polynomials' errors (scripts/fit-polynomials.py), plus a few roundings of 6·10⁻⁸.
        Assert.InRange(worstRadius, 0, 1e-6);
        Assert.InRange(worstAngle, 0, 1e-6);
        Assert.InRange(gain * Fast.Radius(0), 5.76, 5.78);
        Assert.Equal(-Fast.Radius(12345 << 8), Fast.Radius(int.MinValue | (12345 << 8)));
    }

    [Fact]
    public void NormalsHaveGaussianMomentsAndTailsOutToFiveSigma()
    {
        const int blocks = 20_000_000;
        const double n = 6.0 * blocks;
        double[] sums = new double[4];
        double[] beyond = new double[12];
        Span<float> normals = stackalloc float[6];
        for (int block = 0; block < blocks; block++)
        {
            Draw(0, block, 0, normals);
            foreach (double z in normals)
            {
                sums[0] += z;
                sums[1] += z * z;
                sums[2] += z * z * z;
                sums[3] += z * z * z * z;
                beyond[(int)(2 * Math.Abs(z))]++;
            }
        }

        Assert.All([(0, 0, 1), (1, 1, 2), (2, 0, 15), (3, 3, 96)], ((int Power, int Mean, int Variance) m) =>
            AssertNear(m.Mean, sums[m.Power] / n, Math.Sqrt(m.Variance / n), $"moment {m.Power + 1}"));
        for (int half = 1; half <= 10; half++)
        {
            double p = 2 * Normal.CDF(0, 1, -half / 2.0);
            AssertNear(n * p, beyond[half..].Sum(), Math.Sqrt(n * p * (1 - p)), $"beyond {half / 2.0} sigma");
        }
    }

    /// <summary>Each of a block's six normals against each of another's, in value and in square.</summary>
    [Theory]
    [InlineData(0, 0, 0)]
    [InlineData(0, 1, 0)]
    [InlineData(1, 0, 0)]
    [InlineData(0, 0, 1)]
    public void NormalsAreIndependentAcrossAgentsStepsAndRuns(int runs, int blocks, int steps)
    {
        const int n = 200_000;
        double[,] products = new double[6, 6], squares = new double[6, 6];
        Span<float> a = stackalloc float[6];
        Span<float> b = stackalloc float[6];
        for (int i = 0; i < n; i++)
        {
            (int run, int block, int step) = (2 * (i % 50), 2 * (i / 50 % 50), 2 * (i / 2500));
            Draw(run, block, step, a);
            Draw(run + runs, block + blocks, step + steps, b);
            for (int pair = 0; pair < 36; pair++)
            {
                products[pair / 6, pair % 6] += a[pair / 6] * b[pair % 6];
                squares[pair / 6, pair % 6] += ((a[pair / 6] * a[pair / 6]) - 1) * ((b[pair % 6] * b[pair % 6]) - 1);
            }
        }

        foreach (int pair in Enumerable.Range(0, 36).Where(pair => runs + blocks + steps > 0 || pair / 6 < pair % 6))
        {
            AssertNear(0, products[pair / 6, pair % 6] / n, 1 / Math.Sqrt(n), $"pair {pair}");
            AssertNear(0, squares[pair / 6, pair % 6] / n, 2 / Math.Sqrt(n), $"squares of pair {pair}");
        }
    }

    [Fact]
    public void NoBitOfABlockServesTwoPurposes()
    {
        static int[] Particle(Words<int> w) =>
            [Radial(w.X0), Radial(w.X1), Radial(w.X2), Fast.Angle0(w), Fast.Angle1(w), Fast.Angle2(w)];
        static int[] Hybrid(Words<int> w) =>
            [
                Radial(w.X0),
                Radial(w.X1),
                Fast.Angle0(w),
                Fast.Angle1(w),
                Fast.Choice0(w),
                Fast.Choice1(w),
                Fast.Choice2(w),
                Fast.Choice3(w),
            ];
        static int Radial(int word) => Scalar.AsBits(Fast.Radius(word));
        static Words<int> Bit(int i) => new() { X0 = Word(i, 0), X1 = Word(i, 1), X2 = Word(i, 2), X3 = Word(i, 3) };
        static int Word(int i, int word) => i / 32 == word ? 1 << (i % 32) : 0;
        static int[] Uses(Func<Words<int>, int[]> parts) =>
            [
                .. Enumerable.Range(0, 128)
                    .Select(i => parts(Bit(i)).Zip(parts(default)).Count(pair => pair.First != pair.Second)),
            ];
        Assert.All(Uses(Hybrid), uses => Assert.Equal(1, uses));
        Assert.Equal([.. Enumerable.Repeat(0, 8), .. Enumerable.Repeat(1, 120)], Uses(Particle).Order());
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1.0 / 4096)]
    [InlineData(0.25)]
    [InlineData(1)]
    public void AHybridAgentThinksForItselfWithProbabilityTheta(double theta)
    {
        const int n = 400_000;
        var law = new ReferenceGaussian();
        bool Chosen(int block, int row) =>
            law.Choice(ReferenceNoise.At(1, Counter.AgentStep(0, 0), block), row) < Math.Round(4096 * theta);
        int Choosers(int row) => Enumerable.Range(0, n).Count(block => Chosen(block, row));
        double spread = Math.Sqrt(n * theta * (1 - theta));
        Assert.All(Enumerable.Range(0, 4), row => AssertNear(n * theta, Choosers(row), spread));
    }

    [Theory]
    [InlineData(0.01f)]
    [InlineData(0.5f)]
    [InlineData(1.5f)]
    [InlineData(40f)]
    [InlineData(1e9f)]
    public void PowersAreAccurateAndExactAtTheEnds(float exponent)
    {
        static float Power(float x, float y) => Elementary<Scalar, float, int>.Power(x, y);
        Assert.Equal((0f, 1f), (Power(0, exponent), Power(1, exponent)));
        Assert.All(Enumerable.Range(1, 20_000).Select(i => MathF.Pow(i / 20_000f, 3)), x =>
        {
            Assert.Equal(Math.Pow(x, exponent), Power(x, exponent), 1e-6);
            Assert.InRange(Power(x, exponent), 0, 1);
        });
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Draw(int run, int block, int step, Span<float> normals)
    {
        RoundKeys<int> keys = Philox<Scalar, float, int>.Keys(Seed.Of(1));
        CounterPrefix<int> prefix = Philox<Scalar, float, int>.Prefix(Seed.Of(1), Counter.AgentStep(run, step));
        Words<int> bits = Philox<Scalar, float, int>.Blocks(keys, prefix, block);
        (normals[0], normals[1]) = Fast.Pair(Fast.Radius(bits.X0), Fast.Angle0(bits));
        (normals[2], normals[3]) = Fast.Pair(Fast.Radius(bits.X1), Fast.Angle1(bits));
        (normals[4], normals[5]) = Fast.Pair(Fast.Radius(bits.X2), Fast.Angle2(bits));
    }

    private static void AssertLanes<L, F, I>(int[] x, string output)
        where L : ILanes<F, I>
        where F : struct
        where I : struct
    {
        for (int lane = 0; lane < L.Count; lane++)
        {
            var seed = new Seed(x[4], x[5]);
            CounterPrefix<I> prefix = Philox<L, F, I>.Prefix(seed, new Counter(x[0], x[2], x[3]));
            Words<I> w = Philox<L, F, I>.Blocks(Philox<L, F, I>.Keys(seed), prefix, x[1] - lane);
            int Of(I lanes) => Unsafe.Add(ref Unsafe.As<I, int>(ref lanes), lane);
            Assert.Equal(output, $"{Of(w.X0):x8} {Of(w.X1):x8} {Of(w.X2):x8} {Of(w.X3):x8}");
        }
    }
}
