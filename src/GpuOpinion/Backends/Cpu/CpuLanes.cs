using GpuOpinion.Compiling;
using GpuOpinion.Kernels;

namespace GpuOpinion.Backends.Cpu;

/// <summary>
/// What runs side by side in a core's lanes have, whatever their population: a table, tallies and a state.
/// </summary>
internal abstract unsafe class CpuLanes<L, F, I>(CompiledPlan compiled, int scratchEntries) : IRunner
    where L : ICpuLanes<F, I>
    where F : unmanaged
    where I : unmanaged
{
    private readonly KernelPlan constants = compiled.Constants;
    private readonly AlignedFloats table = AlignedFloats.CopyOf(compiled.TableFor(L.Count));

    /// <summary>The tallies and then the state, each entry a vector of runs.</summary>
    private readonly AlignedFloats memory = new((compiled.Tallies + compiled.WorkingState) * L.Count);

    private readonly AlignedFloats scratch = new(scratchEntries * L.Count);

    public int Capacity => L.Count;

    protected ref readonly KernelPlan Constants => ref constants;

    protected CoupledNoise Coupling { get; } = new(compiled.Plan);

    protected float* Table => table.Pointer;

    protected int FirstRun { get; private set; }

    /// <summary>The lanes that have a run of the batch.</summary>
    protected int Count { get; private set; }

    /// <summary>Those that a run keeps between steps.</summary>
    private int Entries => compiled.Tallies + compiled.KeptState;

    public virtual void Begin(int firstRun, int count)
    {
        (FirstRun, Count) = (firstRun, count);
        compiled.DrawStarts(firstRun, L.Count, table.Span[constants.StartAt..]);
        memory.Span.Clear();
    }

    public abstract void Advance(int fromStep, int toStep);

    public abstract void ReadOutcomes(Span<double> rows, int inBatch);

    public abstract void ReadOpinions(int firstAgent, Span<double> opinions);

    public double[] ReadDensity() => compiled.ToDensity(Lane(0, Entries).AsSpan(compiled.Tallies));

    public virtual void Save(int inBatch, Stream stream) => stream.WriteRaw<float>(Lane(inBatch, Entries));

    public virtual void Load(int inBatch, Stream stream)
    {
        for (int at = inBatch; at < Entries * L.Count; at += L.Count)
        {
            stream.ReadRaw(memory.Span.Slice(at, 1));
        }
    }

    public virtual void Dispose()
    {
        table.Dispose();
        memory.Dispose();
        scratch.Dispose();
    }

    /// <param name="noise">A copy of <see cref="Coupling"/>, if faces are to be dealt.</param>
    protected CoreRuns<L, F, I> Runs(CoupledNoise* noise) =>
        new(
            table.Pointer,
            memory.Pointer,
            memory.Pointer + (compiled.Tallies * L.Count),
            scratch.Pointer,
            FirstRun,
            noise);

    /// <summary>A run's first entries, which begin with its tallies.</summary>
    protected float[] Lane(int inBatch, int entries)
    {
        float[] lane = new float[entries];
        for (int i = 0; i < lane.Length; i++)
        {
            lane[i] = memory.Pointer[(i * L.Count) + inBatch];
        }

        return lane;
    }
}
