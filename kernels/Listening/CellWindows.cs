namespace GpuOpinion.Kernels;

/// <summary>
/// Shares on cells listen to those within the confidence bound. A window is summed afresh at each face, in mirror
/// pairs: a running sum would leave its rounding in the nearly empty cells between clusters.
/// </summary>
internal sealed class CellWindows<L, F, I, TRuns> : Formulas<L, F, I>
    where L : ILanes<F, I>
    where F : struct
    where I : struct
    where TRuns : struct, IRunLanes<F, I>
{
    /// <summary>The entries of the table for each cell within reach.</summary>
    public const int Entries = 3;

    private const int Lever = 0;
    private const int Part = 1;
    private const int Overlap = 2;

    /// <summary>Leaves a group's pull at each face, from all groups' shares.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Listen(in TRuns runs, in KernelPlan plan, int group)
    {
        SocietyConstants society = plan.Society;
        int heardAt = HeardAt(in plan, group);
        int cells = plan.Cells.Count;
        for (int j = 0; j < cells; j++)
        {
            Real heard = Splat(0f);
            for (int speaker = 0; speaker < society.Groups; speaker++)
            {
                Real share = runs.Read(plan.Cells.SharesOf(speaker) + j);
                Real contact = Splat(runs.Constant(society.ContactsAt + group * society.Groups + speaker));
                heard += contact * Max(share, Splat(0f));
            }

            runs.Store(heardAt + j, heard);
        }

        Real strength = Splat(runs.Field(society.At(group), (int)GroupEntry.Compromise));
        for (int j = 0; j < cells; j++)
        {
            Real pull = Splat(0f);
            Real mass = Splat(0f);
            for (int i = 0; i < society.Cells.Reach; i++)
            {
                Real right = runs.Read(heardAt + j + 1 + i);
                Real left = runs.Read(heardAt + j - i);
                pull += Splat(runs.Field(society.Cells.WindowAt + i * Entries, Lever)) * (right - left);
                mass += Splat(runs.Field(society.Cells.WindowAt + i * Entries, Part)) * (right + left);
            }

            pull = society.ByNeighbours != 0 ? pull / Max(mass, Splat(1e-30f)) : pull;
            runs.Store(society.Cells.FacePullsAt + group * cells + j, (strength * pull).Rounded);
        }
    }

    /// <summary>
    /// The share of pairs within the bound, in <see cref="FixedPoint.ShareUnit"/>. It uses group 0's row.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static I Agreement(in TRuns runs, in KernelPlan plan)
    {
        int allAt = HeardAt(in plan, 0);
        for (int j = 0; j < plan.Cells.Count; j++)
        {
            Real all = Splat(0f);
            for (int group = 0; group < plan.Society.Groups; group++)
            {
                Real weight = Splat(runs.Field(plan.Society.At(group), (int)CellGroupEntry.Weight));
                all += weight * runs.Read(plan.Cells.SharesOf(group) + j);
            }

            runs.Store(allAt + j, all);
        }

        I pairs = L.Splat(0);
        for (int j = 0; j < plan.Cells.Count; j++)
        {
            Real near = Splat(0f);
            for (int i = 0; i <= plan.Society.Cells.Reach; i++)
            {
                Real overlap = Splat(runs.Field(plan.Society.Cells.WindowAt + i * Entries, Overlap));
                near += overlap * runs.Read(allAt + j + i);
            }

            pairs = L.Add(pairs, L.Truncate((near * runs.Read(allAt + j)).Rounded));
        }

        return pairs;
    }

    /// <summary>A group's row, which has zeros for a window's reach on either side.</summary>
    [MethodImpl(AggressiveInlining)]
    private static int HeardAt(in KernelPlan plan, int group)
    {
        int reach = plan.Society.Cells.Reach;
        return plan.Society.Cells.HeardAt + reach + group * (plan.Cells.Count + reach);
    }
}
