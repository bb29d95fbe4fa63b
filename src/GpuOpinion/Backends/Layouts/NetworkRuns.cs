using GpuOpinion.Backends.Cpu;
using GpuOpinion.Backends.Gpu;
using GpuOpinion.Compiling;
using GpuOpinion.Kernels;

namespace GpuOpinion.Backends.Layouts;

/// <summary>
/// Runs on a network: each agent has its opinions in a batch's runs side by side, so a tie is one load for a vector of
/// runs. Cores or threads share out the agents, and meet after every step.
/// </summary>
internal sealed class NetworkRuns<TIncrements, TPropensity>(CompiledNetwork compiled) : Layout
    where TIncrements : struct, IIncrements
    where TPropensity : struct, IPropensity
{
    private const int Threads = 128;

    /// <summary>The opinions of a batch, which the host reads back, unless a warp's runs have more.</summary>
    private const long MostOpinions = 1 << 24;

    /// <summary>
    /// A thread numbers the floats of a buffer in 32 bits, and OpenCL promises buffers of a quarter of the memory.
    /// </summary>
    private const long MostBufferBytes = 1L << 31;

    public override CompiledPlan Compiled => compiled;

    public override (int Runs, long Floats) OnCore(int lanes) =>
        (lanes, (long)lanes * compiled.Copies * compiled.Agents);

    public override IRunner OnCpu<L, F, I>(int cores) =>
        new CpuNetwork<L, F, I, TIncrements, TPropensity>(compiled, cores);

    public override GpuShape ShapeOn(GpuDevice device, int runs)
    {
        long others = compiled.WorkingState + compiled.Tallies + compiled.Constants.StartStride;
        long runBytes = sizeof(float) * (NetworkRunner.FloatsOfRun(compiled) + others);
        long fixedBytes =
            GpuLoad.DriverReserve + (sizeof(float) * ((long)compiled.Words.Length + compiled.TableLength));
        long memory = device.FreeMemory;
        long fitting = Math.Min((memory - fixedBytes) / 4, MostBufferBytes) / runBytes;
        if (fitting < 1)
        {
            throw Machine.TooLarge(compiled.Agents, fixedBytes + (4 * runBytes), memory, device.Info.Name);
        }

        // A batch's rows must stay in one piece, since its agents' sums come with them.
        double runWork = compiled.Plan.Cost / compiled.Plan.Scenario.Runs / compiled.Plan.End;
        double brief = (double)GpuLoad.MostStepWork * device.Multiprocessors / runWork;
        long wanted =
            Math.Max(device.Warp, (long)Math.Min(brief, MostOpinions / compiled.Agents) / device.Warp * device.Warp);
        long whole = Math.Max(1, Outcomes.Piece / compiled.Plan.Columns.Count);
        return new GpuShape
        {
            Capacity = (int)new[] { wanted, fitting, whole, runs }.Min(),
            Threads = Math.Min(Threads, device.MostThreads),
        };
    }

    public override GpuRunner OnGpu(GpuQueue queue, GpuShape shape) =>
        new NetworkRunner(queue, compiled, shape, NetworkKernels.Move<TIncrements>, TIncrements.Rows);
}
