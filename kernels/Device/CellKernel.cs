namespace GpuOpinion.Kernels;

/// <summary>
/// Shares on cells, a thread for each run. Forty cells are too few to share among threads, and a thread alone needs no
/// barrier; but a team of threads can share a run's groups, which fills the device. The runs' states are interleaved,
/// so that a warp's accesses coalesce.
/// </summary>
internal static class CellKernel
{
    public static void Advance<TIncrements, TTeam>(Buffers buffers, KernelPlan plan, Launch launch)
        where TIncrements : struct, IIncrements
        where TTeam : struct, IThreadTeam<TTeam>
    {
        TTeam team = TTeam.Join(in launch);
        if (team.TakesPart)
        {
            int number = launch.FirstRun + team.InBatch;
            int talliesAt = team.InBatch * plan.Tallies;
            var run = new ThreadRun<TTeam>(buffers, team, team.InBatch, launch.Runs, number, talliesAt);
            CellPopulation<Scalar, float, int, ThreadRun<TTeam>, TTeam, TIncrements, TTeam>.Advance(
                in run, in team, in plan, launch.FromStep, launch.ToStep, launch.SubSteps);
        }
    }

    private readonly struct ThreadRun<TTeam>(
        Buffers buffers, TTeam team, int inBatch, int runs, int number, int talliesAt) : IRunLanes<float, int>
        where TTeam : struct, ITeam<float, int>
    {
        public int Number => number;

        public float LeastShare => 0f;

        public float Constant(int index) => Exact.ReadOnly(ref buffers.Table[index]);

        public float Field(int index, int field) => Exact.ReadOnly(ref buffers.Table.SubView(index)[field]);

        public int Whole(int index) => Scalar.AsBits(Constant(index));

        public float Start(in KernelPlan plan, int index) =>
            Constant(plan.StartAt + inBatch * plan.StartStride + index);

        public float Level(int levelsAt, int bits) => Constant(levelsAt + (bits & (DiscreteIncrements.Levels - 1)));

        public float Read(int index) => buffers.State[index * runs + inBatch];

        public void Store(int index, float value) => buffers.State[index * runs + inBatch] = value;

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

        public void PrepareFaces<TIncrements>(in KernelPlan plan, in RoundKeys<int> keys, in Crossing crossing)
            where TIncrements : struct, IIncrements
        {
            // A thread keeps a block in registers, and draws it as it deals.
        }

        public void DealFaces<TIncrements, TTaker>(
            in KernelPlan plan, in RoundKeys<int> keys, in Crossing crossing, ref TTaker taker)
            where TIncrements : struct, IIncrements
            where TTaker : struct, IIncrementTaker<float, int>
        {
            for (int block = 0; block * TIncrements.Faces < plan.Cells.Count; block++)
            {
                var counter = Counter.CellStep(in crossing, block);
                CounterPrefix<int> prefix = Philox<Scalar, float, int>.Prefix(plan.Seed, counter);
                Words<int> bits = Philox<Scalar, float, int>.Blocks(in keys, in prefix, number);
                int first = block * TIncrements.Faces;
                int count = Math.Min(TIncrements.Faces, plan.Cells.Count - first);
                TIncrements.Deal<Scalar, float, int, TTaker>(in bits, first, count, ref taker);
            }
        }
    }
}
