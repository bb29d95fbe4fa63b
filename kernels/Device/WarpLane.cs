namespace GpuOpinion.Kernels;

/// <summary>
/// Where a warp takes whole tiles, its threads go through them as one. This is a thread's place in that. Anywhere else
/// a thread is its own leader.
/// </summary>
/// <param name="Leader">The number of the warp's first thread.</param>
/// <param name="Number">How far after it this thread comes.</param>
/// <param name="Level">The level of discrete increments that this number names.</param>
internal readonly record struct WarpLane(int Leader, int Number, float Level)
{
    public static bool TakesTiles<TIncrements, TReduction>()
        where TIncrements : struct, IIncrements
        where TReduction : struct, IReduction => TIncrements.IsLevelled && TReduction.Shuffles;

    /// <summary>The first agent of a leader's column. A warp's begins a tile.</summary>
    public static int FirstAgent<TIncrements, TReduction>(int leader, int rows)
        where TIncrements : struct, IIncrements
        where TReduction : struct, IReduction =>
        TakesTiles<TIncrements, TReduction>() ? leader * rows : Tiles.FirstAgent(leader, TIncrements.Columns, rows);

    public static WarpLane Of<TIncrements, TReduction>(
        in ThreadGroupRun<TReduction> run, in KernelPlan plan, int thread)
        where TIncrements : struct, IIncrements
        where TReduction : struct, IReduction
    {
        if (!TakesTiles<TIncrements, TReduction>())
        {
            return new(thread, 0, 0f);
        }

        int leader = WarpReduction.OfLeader(thread);
        float level = run.Constant(plan.LevelsAt + (thread & (DiscreteIncrements.Levels - 1)));
        return new(leader, thread - leader, level);
    }
}
