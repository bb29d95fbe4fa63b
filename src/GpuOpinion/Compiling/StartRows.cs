using System.Numerics;
using GpuOpinion.Kernels;
using GpuOpinion.Starts;

namespace GpuOpinion.Compiling;

/// <summary>
/// A starting distribution as the <see cref="StartRow"/> rows in which agents look up their opinions.
/// </summary>
internal static class StartRows
{
    /// <summary>The rows are filled up to a power of two with bins that no position reaches.</summary>
    public static float[] Of(StartDistribution start, Placement placement, int agents)
    {
        bool random = placement == Placement.Random;
        int positions = random ? 1 << NoiseStream.StartBits : agents;
        double Level(int position) => random ? (position + 0.5) / positions : position / (positions - 1.0);
        var ranges = new List<(int First, int Last)>();
        for (int first = 0; first < positions; first = ranges[^1].Last + 1)
        {
            int bin = start.BinOf(Level(first));
            int last = first;
            for (int jump = 1 << 29; jump > 0; jump >>= 1)
            {
                last += last + jump < positions && start.BinOf(Level(last + jump)) == bin ? jump : 0;
            }

            ranges.Add((first, last));
        }

        int length = (int)BitOperations.RoundUpToPowerOf2((uint)ranges.Count);
        IEnumerable<float> Row(Func<(int First, int Last), float> entry, float filler) =>
            ranges.Select(entry).Concat(Enumerable.Repeat(filler, length - ranges.Count));
        float unreached = BitConverter.Int32BitsToSingle(1 << NoiseStream.StartBits);
        return
        [
            .. Row(range => BitConverter.Int32BitsToSingle(range.First), unreached),
            .. Row(range => BitConverter.Int32BitsToSingle(range.Last), unreached),
            .. Row(range => (float)start.Quantile(Level(range.First)), 0),
            .. Row(range => (float)start.Quantile(Level(range.Last)), 0),
        ];
    }
}
