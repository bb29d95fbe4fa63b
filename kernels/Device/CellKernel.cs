using ILGPU;

namespace GpuOpinion.Kernels;

/// <summary>
/// Shares on cells, a thread for each run. Forty cells are too few to share among threads, and a thread alone needs no
/// barrier. The runs' states are interleaved, so that a warp's accesses coalesce.
/// </summary>
internal static class CellKernel
{
    public static void Advance<TIncrements>(Buffers buffers, KernelPlan plan, Launch launch)
        where TIncrements : struct, IIncrements
    {
        int slot = Grid.GlobalIndex.X;
        if (slot < launch.Runs)
        {
            var run = new ThreadRun<Alone<Scalar, float, int>>(
                buffers, default, slot, launch.Runs, launch.FirstRun + slot, slot * plan.Tallies);
            CellPopulation<Scalar, float, int, ThreadRun<Alone<Scalar, float, int>>, TIncrements>.Advance(
                in run, in plan, launch.FromStep, launch.ToStep);
        }
    }

    /// <summary>
    /// With groups or a confidence bound. Several threads share a run's groups, which fills the device.
    /// </summary>
    public static void AdvanceSociety<TIncrements>(Buffers buffers, KernelPlan plan, Launch launch)
        where TIncrements : struct, IIncrements
    {
        var team = new ThreadTeam(in launch);
        int slot = team.Slot;
        var run =
            new ThreadRun<ThreadTeam>(buffers, team, slot, launch.Runs, launch.FirstRun + slot, slot * plan.Tallies);
        CellSociety<Scalar, float, int, ThreadRun<ThreadTeam>, ThreadTeam, TIncrements>.Advance(
            in run, in team, in plan, launch.FromStep, launch.ToStep, launch.KeptState);
    }

    private readonly struct ThreadRun<TTeam>(Buffers buffers, TTeam team, int slot, int runs, int number, int talliesAt)
        : IRunLanes<float, int>
        where TTeam : struct, ITeam<float, int>
    {
        public static bool MayFlowBelowZero => false;

        public int Number => number;

        public float LeastShare => 0f;

        public float Constant(int index) => buffers.Table[index];

        public float Field(int index, int field) => buffers.Table[index + field];

        public int Whole(int index) => Scalar.AsBits(buffers.Table[index]);

        public float Start(in KernelPlan plan, int index) => Constant(plan.StartAt + slot * plan.StartStride + index);

        public float Level(int levelsAt, int bits) => Constant(levelsAt + (bits & (DiscreteIncrements.Levels - 1)));

        public float Read(int index) => buffers.State[index * runs + slot];

        public void Store(int index, float value) => buffers.State[index * runs + slot] = value;

        public void Publish(int index, float value)
        {
            if (team.Member == 0)
            {
                Store(index, value);
            }

            team.Sync();
        }

        public void Record(int tally, int value)
        {
            if (team.Member == 0)
            {
                RecordOwn(tally, value);
            }
        }

        public void RecordOwn(int tally, int value) => buffers.Tallies[talliesAt + tally] = value;

        public void PrepareFaces<TIncrements>(in KernelPlan plan, in RoundKeys<int> keys, in FaceCounter counter)
            where TIncrements : struct, IIncrements
        {
            // A thread keeps a block in registers, and draws it as it deals.
        }

        public void DealFaces<TIncrements, TTaker>(
            in KernelPlan plan, in RoundKeys<int> keys, in FaceCounter counter, ref TTaker taker)
            where TIncrements : struct, IIncrements
            where TTaker : struct, IIncrementTaker<float, int>
        {
            for (int block = 0; block * TIncrements.Faces < plan.Cells.Count; block++)
            {
                CounterPrefix<int> prefix =
                    Philox<Scalar, float, int>.Prefix(
                        plan.SeedLow, plan.SeedHigh, counter.Word0 + block, counter.Word2, counter.Word3);
                Words<int> bits = Philox<Scalar, float, int>.Blocks(in keys, in prefix, number);
                int first = block * TIncrements.Faces;
                int count = Math.Min(TIncrements.Faces, plan.Cells.Count - first);
                TIncrements.Deal<Scalar, float, int, TTaker>(in bits, first, count, ref taker);
            }
        }
    }
}
