using Outside = GpuOpinion.Kernels.GroupInfluence<GpuOpinion.Kernels.Scalar, float, int>;

namespace GpuOpinion.Kernels;

/// <summary>Agents listen to whole groups. It leaves each group's drift in the run's state.</summary>
internal sealed class GroupField<F, I, TRun, TCensus> : Formulas<Scalar, float, int>
    where F : struct
    where I : struct
    where TRun : struct, ISharedRun<F, I>
    where TCensus : struct, ICensus
{
    [MethodImpl(AggressiveOptimization)]
    public static void Listen(TRun run, SocietyConstants society, TCensus census, Felt<float> felt)
    {
        long total = 0;
        for (int group = run.First; group < society.Groups; group += run.Members)
        {
            total += census.Sum(group);
        }

        total = run.WideSum(total);
        for (int group = run.First; group < society.Groups; group += run.Members)
        {
            int at = society.At(group);
            Drift<float> outside = Outside.Outside(in run, at, in felt, run.Read(society.PushesAt + group));
            Real offset = outside.Offset;
            if (society.HasPairPulls != 0)
            {
                int row = society.PairPullsAt + group * society.Groups;
                for (int speaker = 0; speaker < society.Groups; speaker++)
                {
                    offset += Splat(run.Constant(row + speaker)) * Splat(census.Sum(speaker));
                }
            }
            else
            {
                long own = census.Sum(group);
                offset += Splat(run.Field(at, (int)AgentGroupEntry.OwnSumPull)) * Splat(own);
                offset += Splat(run.Field(at, (int)AgentGroupEntry.OthersSumPull)) * Splat(total - own);
            }

            int driftAt = society.Agents.DriftsAt + 2 * group;
            run.Write(driftAt, offset);
            run.Write(driftAt + 1, outside.Slope - Splat(run.Field(at, (int)AgentGroupEntry.SelfPull)));
        }
    }
}
