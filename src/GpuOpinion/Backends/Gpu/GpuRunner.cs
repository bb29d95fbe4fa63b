using GpuOpinion.Compiling;
using GpuOpinion.Kernels;
using ILGPU;

namespace GpuOpinion.Backends.Gpu;

/// <summary>A batch's buffers on a device, and their way to and from the host. Subclasses say what to launch.</summary>
internal abstract class GpuRunner : IRunner
{
    /// <summary>The opinions copied at a time for a checkpoint.</summary>
    private const int Piece = 1 << 20;

    private readonly GpuQueue queue;
    private readonly ArrayView<float> table, state;
    private readonly ArrayView<int> tallies, census;
    private readonly ArrayView<long> partials;
    private readonly ArrayView<float>[] segments;

    /// <summary>The host's copies of the state and the tallies, and which side has the newer ones.</summary>
    private readonly float[] hostState;

    private readonly int[] hostTallies;
    private bool hostIsAhead, deviceIsAhead;
    private bool ownsQueue;
    private int firstRun, runs;

    protected GpuRunner(GpuQueue queue, CompiledPlan compiled, GpuLayout layout)
    {
        this.queue = queue;
        Compiled = compiled;
        Layout = layout;
        int wideState = compiled.WorkingState + WideKernels.DriftFloats;
        hostState = new float[layout.Wide ? wideState : layout.Capacity * compiled.KeptState];
        hostTallies = new int[layout.Capacity * compiled.Tallies];
        int opinions = Math.Max(1, layout.Capacity * compiled.PaddedAgents);
        SegmentLength = layout.Wide ? layout.SegmentAgents : opinions;
        float[] constants = compiled.TableFor(layout.Capacity);
        queue.Reset();
        table = Filled(constants);
        state = Filled(hostState);
        tallies = Filled(hostTallies);
        census = queue.Take<int>(Math.Max(1, compiled.CensusWords));
        partials = queue.Take<long>(WideKernels.Totals * layout.ThreadGroups);
        segments =
        [
            .. Enumerable.Range(0, 1 + ((opinions - 1) / SegmentLength))
                .Select(i => queue.Take<float>(Math.Min(SegmentLength, opinions - (i * SegmentLength)))),
        ];
    }

    public int Capacity => Layout.Capacity;

    protected CompiledPlan Compiled { get; }

    protected GpuLayout Layout { get; }

    protected int Runs => runs;

    protected int Members => GpuLayout.Members(Compiled, Layout.Threads);

    /// <summary>The buffers that hold the opinions: one, but for a huge run.</summary>
    protected int Segments => segments.Length;

    private int SegmentLength { get; }

    /// <summary>A runner with a queue of its own.</summary>
    public static GpuRunner Create(GpuDevice device, CompiledPlan compiled, GpuLayout layout)
    {
        var queue = new GpuQueue(device);
        try
        {
            GpuRunner runner = Create(queue, compiled, layout);
            runner.ownsQueue = true;
            return runner;
        }
        catch
        {
            queue.Dispose();
            throw;
        }
    }

    /// <summary>A runner that borrows a queue.</summary>
    public static GpuRunner Create(GpuQueue queue, CompiledPlan compiled, GpuLayout layout) =>
        layout.Wide && compiled is CompiledAgents
            ? new WideRunner(queue, compiled, layout)
            : new BatchRunner(queue, compiled, layout);

    public void Begin(int firstRun, int count) =>
        (this.firstRun, runs, hostIsAhead, deviceIsAhead) = (firstRun, count, false, false);

    public void Advance(int fromStep, int toStep)
    {
        if (fromStep == 0 && Compiled.Constants.StartStride > 0)
        {
            float[] starts = new float[runs * Compiled.Constants.StartStride];
            Compiled.DrawStarts(firstRun, runs, starts);
            queue.Upload(starts, table.SubView(Compiled.Constants.StartAt, starts.Length));
        }

        if (hostIsAhead)
        {
            queue.Upload(hostState, state);
            queue.Upload(hostTallies, tallies);
        }

        LaunchSteps(fromStep, toStep, loaded: hostIsAhead);
        Wait();
        (hostIsAhead, deviceIsAhead) = (false, true);
    }

    public void ReadOutcomes(Span<double> rows)
    {
        queue.Download(tallies, hostTallies);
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
            foreach (float w in Fetched(piece))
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
            stream.WriteRaw<float>(Fetched(piece));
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
            queue.Upload(opinions, piece);
        }

        hostIsAhead = true;
    }

    public void Dispose()
    {
        if (ownsQueue)
        {
            queue.Dispose();
        }
    }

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
        queue.Launch(kernel, config, views, Compiled.Constants, launch);
    }

    protected void ClearCensus() => queue.Upload(new int[census.Length], census);

    /// <summary>
    /// Waits for the queue to empty, so that a display driver never sees several launches as one long one.
    /// </summary>
    protected void Wait() => queue.Wait();

    private ArrayView<T> Filled<T>(T[] values)
        where T : unmanaged
    {
        ArrayView<T> view = queue.Take<T>(values.Length);
        queue.Upload(values, view);
        return view;
    }

    private float[] Fetched(ArrayView<float> piece)
    {
        float[] values = new float[piece.Length];
        queue.Download(piece, values);
        return values;
    }

    private int StateIndex(int slot, int i) =>
        Compiled is CompiledCells ? (i * runs) + slot : (slot * Compiled.KeptState) + i;

    private float[] KeptState(int slot)
    {
        if (deviceIsAhead)
        {
            queue.Download(state, hostState);
            queue.Download(tallies, hostTallies);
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
