using Outside = GpuOpinion.Kernels.GroupInfluence<GpuOpinion.Kernels.Scalar, float, int>;

namespace GpuOpinion.Kernels;

/// <summary>
/// Agents listen to those within the confidence bound. That is a whole number of bins, so compromise is exact on the
/// bins' edges, and an agent takes the straight line between its two. Each bin's drift is left in the run's state.
/// </summary>
internal sealed class BinWindows<L, F, I, TRun, TCensus> : Formulas<Scalar, float, int>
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
        int row = society.Groups * (society.Confidence.Bins + 1);
        int sumsAt = society.Confidence.HeardAt;
        census.Accumulate(Census.Cells(in society));
        Windows(run, society.Confidence, society.Groups, census, sumsAt, sumsAt + row);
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
        census.Accumulate(Census.Cells(in society));
        long pairs = 0;
        for (int bin = 0; bin < society.Confidence.Bins; bin++)
        {
            int here = 0;
            long near = 0;
            for (int group = 0; group < society.Groups; group++)
            {
                int cell = group * society.Confidence.Bins + bin;
                here += Count(in census, cell - 1, cell);
                for (int edge = bin; edge <= bin + 1; edge++)
                {
                    Window(in society.Confidence, cell - bin, edge, out int before, out int last);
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
        TRun run, ConfidenceConstants confidence, int groups, TCensus census, int sumsAt, int countsAt)
    {
        int edges = confidence.Bins + 1;
        for (int group = 0; group < groups; group++)
        {
            int firstCell = group * confidence.Bins;
            int ownSumsAt = sumsAt + group * edges;
            int ownCountsAt = countsAt + group * edges;
            for (int edge = run.First; edge < edges; edge += run.Members)
            {
                Window(in confidence, firstCell, edge, out int before, out int last);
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
        int bins = society.Confidence.Bins;
        for (int group = 0; group < society.Groups; group++)
        {
            int at = society.At(group);
            Drift<float> outside = Outside.Outside(in run, at, in felt, run.Read(society.PushesAt + group));
            Real strength = run.Field(at, (int)GroupEntry.TotalPull);
            Real perWidth = (strength * society.Confidence.PerWidth).Rounded;
            int edgesAt = pullsAt + group * (bins + 1);
            int driftsAt = society.OffsetsAt + 2 * group * bins;
            for (int bin = run.First; bin < bins; bin += run.Members)
            {
                Real lower = run.Read(edgesAt + bin);
                Real upper = run.Read(edgesAt + bin + 1);
                Real atZero = ((lower + upper) * 0.5f).Rounded + (upper - lower) * Splat((bins >> 1) - bin);
                run.Write(driftsAt + 2 * bin, outside.Offset + strength * atZero);
                run.Write(driftsAt + 2 * bin + 1, outside.Slope + perWidth * (upper - lower));
            }
        }
    }

    /// <summary>The cell before an edge's window, and the window's last. Edge b is the lower one of bin b.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Window(in ConfidenceConstants confidence, int firstCell, int edge, out int before, out int last)
    {
        before = firstCell + Math.Max(0, edge - confidence.Reach) - 1;
        last = firstCell + Math.Min(confidence.Bins, edge + confidence.Reach) - 1;
    }

    [MethodImpl(AggressiveInlining)]
    private static int Count(in TCensus census, int before, int last) =>
        census.Count(last) - (before < 0 ? 0 : census.Count(before));
}
