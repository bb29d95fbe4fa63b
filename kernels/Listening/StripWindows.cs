using Outside = GpuOpinion.Kernels.GroupInfluence<GpuOpinion.Kernels.Scalar, float, int>;

namespace GpuOpinion.Kernels;

/// <summary>
/// Agents listen to those within the confidence bound. That is a whole number of strips, so compromise is exact on the
/// strips' edges, and an agent takes the straight line between its two. Each strip's drift is left in the run's state.
/// </summary>
internal sealed class StripWindows<L, F, I, TRun, TCensus> : Formulas<Scalar, float, int>
    where L : ILanes<F, I>
    where F : struct
    where I : struct
    where TRun : struct, ISharedRun<F, I>
    where TCensus : struct, ICensus
{
    /// <summary>The state has three rows with an entry for each edge of each group: sums, counts and pulls.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Listen(in TRun run, in SocietyConstants society, in TCensus census, in Felt<float> felt)
    {
        int row = society.Groups * (society.Agents.Strips.Count + 1);
        int sumsAt = society.Agents.Strips.EdgesAt;
        census.Accumulate(Census.Buckets(in society));
        Windows(run, society.Agents.Strips, society.Groups, census, sumsAt, sumsAt + row);
        EdgePulls<L, F, I>.Store(run, in society, sumsAt, sumsAt + row, sumsAt + 2 * row);
        run.Sync();
        Drifts(run, in society, in felt, sumsAt + 2 * row);
    }

    /// <summary>
    /// Twice the ordered pairs of agents within the bound, whatever their groups: an agent counts the windows of both
    /// its edges.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static long DoubledPairs(in SocietyConstants society, in TCensus census)
    {
        census.Accumulate(Census.Buckets(in society));
        long pairs = 0;
        for (int strip = 0; strip < society.Agents.Strips.Count; strip++)
        {
            int here = 0;
            long near = 0;
            for (int group = 0; group < society.Groups; group++)
            {
                int bucket = group * society.Agents.Strips.Count + strip;
                here += Count(in census, bucket - 1, bucket);
                for (int edge = strip; edge <= strip + 1; edge++)
                {
                    Window(in society.Agents.Strips, bucket - strip, edge, out int before, out int last);
                    near += Count(in census, before, last);
                }
            }

            pairs += here * near;
        }

        return pairs;
    }

    /// <summary>The sum and the count of each group's opinions within the bound of each edge.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void Windows(
        TRun run, StripConstants strips, int groups, TCensus census, int sumsAt, int countsAt)
    {
        int edges = strips.Count + 1;
        for (int group = 0; group < groups; group++)
        {
            int firstBucket = group * strips.Count;
            int ownSumsAt = sumsAt + group * edges;
            int ownCountsAt = countsAt + group * edges;
            for (int edge = run.First; edge < edges; edge += run.Members)
            {
                Window(in strips, firstBucket, edge, out int before, out int last);
                long sum = census.Sum(last);
                int count = census.Count(last);
                if (before >= 0)
                {
                    sum -= census.Sum(before);
                    count -= census.Count(before);
                }

                run.Write(ownSumsAt + edge, sum);
                run.Write(ownCountsAt + edge, count);
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static void Drifts(TRun run, in SocietyConstants society, in Felt<float> felt, int pullsAt)
    {
        int strips = society.Agents.Strips.Count;
        for (int group = 0; group < society.Groups; group++)
        {
            int at = society.At(group);
            Drift<float> outside = Outside.Outside(in run, at, in felt, run.Read(society.PushesAt + group));
            Real strength = run.Field(at, (int)GroupEntry.Compromise);
            Real perWidth = (strength * society.Agents.Strips.PerWidth).Rounded;
            int edgesAt = pullsAt + group * (strips + 1);
            int driftsAt = society.Agents.DriftsAt + 2 * group * strips;
            for (int strip = run.First; strip < strips; strip += run.Members)
            {
                Real lower = run.Read(edgesAt + strip);
                Real upper = run.Read(edgesAt + strip + 1);
                Real atZero = ((lower + upper) * 0.5f).Rounded + (upper - lower) * Splat((strips >> 1) - strip);
                run.Write(driftsAt + 2 * strip, outside.Offset + strength * atZero);
                run.Write(driftsAt + 2 * strip + 1, outside.Slope + perWidth * (upper - lower));
            }
        }
    }

    /// <summary>The bucket before an edge's window, and the window's last. Strip b begins at edge b.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Window(in StripConstants strips, int firstBucket, int edge, out int before, out int last)
    {
        before = firstBucket + Math.Max(0, edge - strips.Reach) - 1;
        last = firstBucket + Math.Min(strips.Count, edge + strips.Reach) - 1;
    }

    [MethodImpl(AggressiveInlining)]
    private static int Count(in TCensus census, int before, int last) =>
        census.Count(last) - (before < 0 ? 0 : census.Count(before));
}
