namespace GpuOpinion.Kernels;

/// <summary>Compromise C on the strips' edges, from each group's sum and count within the bound of each.</summary>
internal sealed class EdgePulls<L, F, I> : Formulas<L, F, I>
    where L : ILanes<F, I>
    where F : struct
    where I : struct
{
    /// <summary>Below the weight of any one agent. Who hears nobody feels no pull.</summary>
    private const float Nobody = 1e-30f;

    /// <summary>
    /// A thread reads only the edges that it wrote. Lanes beyond a row's end write into the next, before its turn.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Store<TRun>(TRun run, in SocietyConstants society, int sumsAt, int countsAt, int pullsAt)
        where TRun : struct, ISharedRun<F, I>
    {
        int groups = society.Groups;
        int edges = society.Agents.Strips.Count + 1;
        for (int group = 0; group < groups; group++)
        {
            for (int edge = run.First; edge < edges; edge += run.Stride)
            {
                Real sum = Splat(0f);
                Real heard = Splat(0f);
                for (int speaker = 0; speaker < groups; speaker++)
                {
                    Real contact = Splat(run.Constant(society.ContactsAt + group * groups + speaker));
                    sum += contact * run.Load(sumsAt + speaker * edges + edge);
                    heard += contact * run.Load(countsAt + speaker * edges + edge);
                }

                Real halves = L.ToFloat(L.Sub(L.Splat(edges - 1 - 2 * edge), L.ShiftLeft(L.Indices, 1)));
                Real negatedPlace = (halves * Splat(society.Agents.Strips.HalfWidth)).Rounded;
                Real pull = (sum * Splat(1f / FixedPoint.OpinionUnit)).Rounded + heard * negatedPlace;
                pull = society.ByNeighbours != 0 ? pull / Max(heard, Splat(Nobody)) : pull;
                run.Store(pullsAt + group * edges + edge, pull);
            }
        }
    }
}
