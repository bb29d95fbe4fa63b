using GpuOpinion.Compiling;
using GpuOpinion.Kernels;
using ILGPU;
using ILGPU.Runtime;

namespace GpuOpinion.Backends.Gpu;

/// <summary>A batch's buffers on a device, and their way to and from the host. Subclasses say what to launch.</summary>
internal abstract class GpuRunner : IRunner
{
    /// <summary>The opinions copied at a time for a checkpoint.</summary>
    private const int Piece = 1 << 20;

    private readonly GpuDevice device;
    private readonly List<IDisposable> buffers = [];
    private readonly ArrayView<float> table, state;
    private readonly ArrayView<int> tallies, census;
    private readonly ArrayView<long> partials;
    private readonly ArrayView<float>[] segments;

    /// <summary>The host's copies of the state and the tallies, and which side has the newer ones.</summary>
    private readonly float[] hostState;

    private readonly int[] hostTallies;
    private bool hostIsAhead, deviceIsAhead;
    private int firstRun, runs;

    protected GpuRunner(GpuDevice device, CompiledPlan compiled, GpuLayout layout)
    {
        this.device = device;
        Compiled = compiled;
        Layout = layout;
        int wideState = compiled.WorkingState + WideKernels.DriftFloats;
        hostState = new float[layout.Wide ? wideState : layout.Capacity * compiled.KeptState];
        hostTallies = new int[layout.Capacity * compiled.Tallies];
        int opinions = Math.Max(1, layout.Capacity * compiled.PaddedAgents);
        SegmentLength = layout.Wide ? layout.SegmentAgents : opinions;
        try
        {
            float[] constants = compiled.TableFor(layout.Capacity);
            table = Allocate<float>(constants.Length);
            table.CopyFromCPU(constants);
            state = Allocate<float>(hostState.Length);
            state.CopyFromCPU(hostState);
            tallies = Allocate<int>(hostTallies.Length);
            tallies.CopyFromCPU(hostTallies);
            census = Allocate<int>(Math.Max(1, compiled.CensusWords));
            partials = Allocate<long>(WideKernels.Totals * layout.ThreadGroups);
            segments =
            [
                .. Enumerable.Range(0, 1 + ((opinions - 1) / SegmentLength))
                    .Select(i => Allocate<float>(Math.Min(SegmentLength, opinions - (i * SegmentLength)))),
            ];
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public int Capacity => Layout.Capacity;

    protected CompiledPlan Compiled { get; }

    protected GpuLayout Layout { get; }

    protected int Runs => runs;

    protected int Members => GpuLayout.Members(Compiled, Layout.Threads);

    /// <summary>The buffers that hold the opinions: one, but for a huge run.</summary>
    protected int Segments => segments.Length;

    private int SegmentLength { get; }

    public static GpuRunner Create(GpuDevice device, CompiledPlan compiled, GpuLayout layout) =>
        layout.Wide && compiled is CompiledAgents
            ? new WideRunner(device, compiled, layout)
            : new BatchRunner(device, compiled, layout);

    public void Begin(int firstRun, int count) =>
        (this.firstRun, runs, hostIsAhead, deviceIsAhead) = (firstRun, count, false, false);

    public void Advance(int fromStep, int toStep)
    {
        if (fromStep == 0 && Compiled.Constants.StartStride > 0)
        {
            float[] starts = new float[runs * Compiled.Constants.StartStride];
            Compiled.DrawStarts(firstRun, runs, starts);
            table.SubView(Compiled.Constants.StartAt, starts.Length).CopyFromCPU(starts);
        }

        if (hostIsAhead)
        {
            state.CopyFromCPU(hostState);
            tallies.CopyFromCPU(hostTallies);
        }

        LaunchSteps(fromStep, toStep, loaded: hostIsAhead);
        Wait();
        (hostIsAhead, deviceIsAhead) = (false, true);
    }

    public void ReadOutcomes(Span<double> rows)
    {
        tallies.CopyToCPU(hostTallies);
        int width = Compiled.Plan.Columns.Count;
        for (int slot = 0; slot < runs; slot++)
        {
            Compiled.ToOutcomes(hostTallies.AsSpan(slot * Compiled.Tallies), rows.Slice(slot * width, width));
        }
    }

    public void ReadOpinions(int firstAgent, Span<double> opinions)
    {
        int done = 0;
        foreach (ArrayView<float> piece in
            Compiled.Stretches(firstAgent, opinions.Length).SelectMany(at => Pieces(at.Slot, at.Count)))
        {
            foreach (float w in piece.GetAsArray())
            {
                opinions[done++] = w;
            }
        }
    }

    public double[] ReadDensity() => Compiled.ToDensity(KeptState(0));

    public void Save(int slot, Stream stream)
    {
        float[] kept = KeptState(slot);
        stream.WriteRaw(hostTallies.AsSpan(slot * Compiled.Tallies, Compiled.Tallies));
        stream.WriteRaw<float>(kept);
        foreach (ArrayView<float> piece in Pieces(slot * Compiled.PaddedAgents, Compiled.PaddedAgents))
        {
            stream.WriteRaw<float>(piece.GetAsArray());
        }
    }

    public void Load(int slot, Stream stream)
    {
        stream.ReadRaw(hostTallies.AsSpan(slot * Compiled.Tallies, Compiled.Tallies));
        for (int i = 0; i < Compiled.KeptState; i++)
        {
            stream.ReadRaw(hostState.AsSpan(StateIndex(slot, i), 1));
        }

        foreach (ArrayView<float> piece in Pieces(slot * Compiled.PaddedAgents, Compiled.PaddedAgents))
        {
            float[] opinions = new float[piece.Length];
            stream.ReadRaw<float>(opinions);
            piece.CopyFromCPU(opinions);
        }

        hostIsAhead = true;
    }

    public void Dispose() => GpuDevice.Release(buffers);

    /// <summary>
    /// Queues a range of steps. <paramref name="loaded"/> says that the state has just come from a checkpoint.
    /// </summary>
    protected abstract void LaunchSteps(int fromStep, int toStep, bool loaded);

    protected void Launch(Launcher kernel, int groups, int fromStep, int toStep, int segment = 0)
    {
        var launch = new Launch
        {
            FirstRun = firstRun,
            Runs = runs,
            FromStep = fromStep,
            ToStep = toStep,
            KeptState = Compiled.KeptState,
            WorkingState = Compiled.WorkingState,
            FirstAgent = segment * SegmentLength,
            Agents = Compiled.PaddedAgents,
            ThreadGroups = Layout.ThreadGroups,
            Members = Members,
        };
        var views = new Buffers
        {
            Table = table,
            State = state,
            Opinions = segments[segment],
            Tallies = tallies,
            Partials = partials,
            Census = census,
        };
        bool exact = !Layout.Wide && Layout.SharedSize == typeof(ExactShared) && Compiled is CompiledAgents;
        SharedMemoryConfig shared = exact
            ? SharedMemoryConfig.RequestDynamic<float>((int)Compiled.SharedFloats)
            : default;
        var config = new KernelConfig(groups, Layout.Threads / Members * Members, shared);
        kernel(device.Accelerator.DefaultStream, config, views, Compiled.Constants, launch);
    }

    protected void ClearCensus() => census.CopyFromCPU(new int[census.Length]);

    /// <summary>
    /// Waits for the queue to empty, so that a display driver never sees several launches as one long one.
    /// </summary>
    protected void Wait() => device.Accelerator.DefaultStream.Synchronize();

    private ArrayView<T> Allocate<T>(int length)
        where T : unmanaged
    {
        MemoryBuffer1D<T, Stride1D.Dense> buffer = device.Accelerator.Allocate1D<T>(length);
        buffers.Add(buffer);
        return buffer.View;
    }

    private int StateIndex(int slot, int i) =>
        Compiled is CompiledCells ? (i * runs) + slot : (slot * Compiled.KeptState) + i;

    private float[] KeptState(int slot)
    {
        if (deviceIsAhead)
        {
            state.CopyToCPU(hostState);
            tallies.CopyToCPU(hostTallies);
            deviceIsAhead = false;
        }

        return [.. Enumerable.Range(0, Compiled.KeptState).Select(i => hostState[StateIndex(slot, i)])];
    }

    /// <summary>A range of the opinions, in pieces that each lie in one segment.</summary>
    private IEnumerable<ArrayView<float>> Pieces(int first, int count)
    {
        for (int at = first, length; at < first + count; at += length)
        {
            length = Math.Min(Math.Min(Piece, first + count - at), SegmentLength - (at % SegmentLength));
            yield return segments[at / SegmentLength].SubView(at % SegmentLength, length);
        }
    }
}
