using ILGPU;

namespace GpuOpinion.Kernels;

/// <summary>
/// The fluctuating model, a thread for each run. Forty cells are too few to share among a group, and a thread alone needs
/// no barrier. The runs' states are interleaved, so that a warp's accesses coalesce.
/// </summary>
internal static class FluctuatingKernel
{
    public static void Advance(
        ArrayView<float> table, ArrayView<float> state, ArrayView<float> opinions, ArrayView<int> tallies, ArrayView<long> partials, KernelPlan plan, Launch launch)
    {
        int slot = Grid.GlobalIndex.X;
        if (slot < launch.Runs)
        {
            var run = new ThreadRun(table, state, slot, launch.Runs, tallies, slot * (Tally.FirstPoll + plan.Polls.Count));
            FluctuatingRule<Scalar, float, int>.Advance(in run, in plan, launch.FirstRun + slot, launch.FromStep, launch.ToStep);
        }
    }

    private readonly struct ThreadRun(ArrayView<float> table, ArrayView<float> state, int slot, int runs, ArrayView<int> tallies, int talliesAt) : IRunLanes<float, int>
    {
        public float Constant(int index) => table[index];

        public float Load(int index) => state[(index * runs) + slot];

        public void Store(int index, float value) => state[(index * runs) + slot] = value;

        public void Record(int tally, int value) => tallies[talliesAt + tally] = value;
    }
}
