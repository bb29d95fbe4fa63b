using GpuOpinion.Kernels;
using GpuOpinion.Planning;

namespace GpuOpinion.Statistics;

/// <summary>
/// Each agent's final opinions over some runs, summed in integers, so that no order of the runs can change a bit.
/// </summary>
internal sealed class NodeSums(int agents)
{
    private readonly int[] yes = new int[agents];
    private readonly long[] sums = new long[agents];
    private readonly Int128[] squares = new Int128[agents];

    public int Runs { get; set; }

    /// <summary>About the outcomes that take as much memory.</summary>
    public int Size => 4 * agents;

    /// <summary>Those of no run yet, or null without a network.</summary>
    public static NodeSums? For(Plan plan) => plan is NetworkPlan ? new(plan.SimulatedAgents) : null;

    /// <summary>Takes an agent's opinions in up to 2¹⁸ runs. The caller counts the runs.</summary>
    public void Add(int agent, ReadOnlySpan<float> opinions)
    {
        (int above, long sum, long square) = (0, 0, 0);
        foreach (float w in opinions)
        {
            long whole = FixedPoint.OffsetOpinion<Scalar, float, int>(w) - FixedPoint.OpinionOffset;
            above += w > 0 ? 1 : 0;
            sum += whole;
            square += whole * whole;
        }

        yes[agent] += above;
        sums[agent] += sum;
        squares[agent] += square;
    }

    public void Add(NodeSums other)
    {
        Runs += other.Runs;
        for (int agent = 0; agent < yes.Length; agent++)
        {
            yes[agent] += other.yes[agent];
            sums[agent] += other.sums[agent];
            squares[agent] += other.squares[agent];
        }
    }

    public double YesChance(int agent) => (double)yes[agent] / Runs;

    public double Mean(int agent) => (double)sums[agent] / Runs / FixedPoint.OpinionUnit;

    /// <summary>NaN for a single run.</summary>
    public double Spread(int agent) =>
        Math.Sqrt(
            (double)(
                (Runs * squares[agent]) - (
                    (Int128)sums[agent] * sums[agent])) / Runs / (Runs - 1)) / FixedPoint.OpinionUnit;

    public void Write(Stream stream)
    {
        stream.WriteRaw<int>([Runs]);
        stream.WriteRaw<int>(yes);
        stream.WriteRaw<long>(sums);
        stream.WriteRaw<Int128>(squares);
    }

    public void Read(Stream stream)
    {
        Span<int> runs = [0];
        stream.ReadRaw(runs);
        Runs = runs[0];
        stream.ReadRaw<int>(yes);
        stream.ReadRaw<long>(sums);
        stream.ReadRaw<Int128>(squares);
    }
}
