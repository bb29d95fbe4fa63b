using System.Numerics;
using GpuOpinion.Kernels;
using GpuOpinion.Planning;
using GpuOpinion.Starts;

namespace GpuOpinion.Compiling;

/// <summary>
/// A starting distribution as the <see cref="StartRow"/> rows in which agents look up their opinions.
/// </summary>
internal static class StartRows
{
    public const int Count = (int)StartRow.High + 1;

    /// <summary>A power of two that is enough for each row, also of any redrawn start.</summary>
    public static int Length(Plan plan, GroupPlan group) => (int)BitOperations.RoundUpToPowerOf2(
        (uint)(plan.CarriesStart ? EvenStart.MostBins(group) : group.Finest.Bins.Count));

    /// <summary>The rows are filled up with bins that no position reaches.</summary>
    public static void Write(Plan plan, StartDistribution start, int agents, Span<float> rows)
    {
        bool random = plan.Scenario.Initial == Placement.Random;
        int positions = random ? 1 << NoiseStream.StartBits : agents;
        double Level(int position) => random ? (position + 0.5) / positions : plan.EvenLevel(position, positions);
        int length = rows.Length / Count;
        rows.Fill(BitConverter.Int32BitsToSingle(1 << NoiseStream.StartBits));
        for (int first = 0, at = 0; first < positions; at++)
        {
            // The bin's last position lies within one or two of its share of them.
            int bin = start.BinOf(Level(first));
            int last = (int)Math.Clamp(start.Below(bin + 1) * positions + 2, first, positions - 1);
            while (start.BinOf(Level(last)) != bin)
            {
                last--;
            }

            rows[(int)StartRow.First * length + at] = BitConverter.Int32BitsToSingle(first);
            rows[(int)StartRow.Last * length + at] = BitConverter.Int32BitsToSingle(last);
            rows[(int)StartRow.Low * length + at] = (float)start.Quantile(Level(first));
            rows[(int)StartRow.High * length + at] = (float)start.Quantile(Level(last));
            first = last + 1;
        }
    }
}
