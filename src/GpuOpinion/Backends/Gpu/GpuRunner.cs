using GpuOpinion.Backends.Layouts;
using GpuOpinion.Compiling;
using GpuOpinion.Kernels;
using ILGPU;

namespace GpuOpinion.Backends.Gpu;

/// <summary>A batch's buffers on a device, and their way to and from the host. Subclasses say what to launch.</summary>
internal abstract class GpuRunner : IRunner
{
    /// <summary>The values that are copied at a time.</summary>
    private const int Piece = 1 << 20;

    private readonly GpuQueue queue;
    private readonly ArrayView<float> table, state;
    private readonly ArrayView<int> tallies;
    private readonly ArrayView<float>[] segments;
    private readonly int segmentLength, runState;

    /// <summary>
    /// For checkpoints, the host's copies of the state and the tallies, and which side has the newer.
    /// </summary>
    private float[]? hostState;
    private int[]? hostTallies;
    private bool hostIsAhead, deviceIsAhead;
    private bool ownsQueue;
    private int firstRun, runs;

    /// <param name="queue">Gives the buffers, and takes the launches.</param>
    /// <param name="compiled">The plan.</param>
    /// <param name="shape">The sizes of batches and launches.</param>
    /// <param name="runState">The floats of each run's state that lie in global memory.</param>
    /// <param name="mostInSegment">The most opinions in one buffer.</param>
    protected GpuRunner(
        GpuQueue queue, CompiledPlan compiled, GpuShape shape, int runState, int mostInSegment = int.MaxValue)
    {
        (this.queue, this.runState) = (queue, runState);
        Compiled = compiled;
        Shape = shape;
        int opinions = Math.Max(1, shape.Capacity * compiled.PaddedAgents);
        segmentLength = Math.Min(mostInSegment, opinions);
        queue.Reset();
        float[] constants = compiled.TableFor(1);
        table = Zeros<float>(constants.Length + ((shape.Capacity - 1) * compiled.Constants.StartStride));
        queue.Upload(constants, table.SubView(0, constants.Length));
        state = Zeros<float>(shape.Capacity * runState);
        tallies = Zeros<int>(shape.Capacity * compiled.Tallies);
        ArrayView<float> Segment(int i) => queue.Take<float>(Math.Min(segmentLength, opinions - (i * segmentLength)));
        segments = [.. Enumerable.Range(0, 1 + ((opinions - 1) / segmentLength)).Select(Segment)];
    }

    public int Capacity => Shape.Capacity;

    /// <summary>The buffers that hold the opinions: one, but for a huge run.</summary>
    public int Segments => segments.Length;

    protected GpuQueue Queue => queue;

    protected CompiledPlan Compiled { get; }

    protected GpuShape Shape { get; }

    protected int FirstRun => firstRun;

    protected int Runs => runs;

    private float[] HostState => hostState ??= new float[state.Length];

    private int[] HostTallies => hostTallies ??= new int[tallies.Length];

    /// <summary>A layout's runner, with a queue of its own.</summary>
    public static GpuRunner Create(GpuDevice device, Layout layout, GpuShape shape)
    {
        var queue = new GpuQueue(device);
        try
        {
            GpuRunner runner = layout.OnGpu(queue, shape);
            runner.ownsQueue = true;
            return runner;
        }
        catch
        {
            queue.Dispose();
            throw;
        }
    }

    public void Begin(int firstRun, int count)
    {
        (this.firstRun, runs, hostIsAhead, deviceIsAhead) = (firstRun, count, false, false);
        if (Compiled.DrawsStarts)
        {
            DrawStarts();
        }
    }

    public void Advance(int fromStep, int toStep)
    {
        if (hostIsAhead)
        {
            queue.Upload(HostState, state);
            queue.Upload(HostTallies, tallies);
        }

        LaunchSteps(fromStep, toStep, loaded: hostIsAhead);
        queue.Wait();
        (hostIsAhead, deviceIsAhead) = (false, true);
    }

    public virtual void ReadOutcomes(Span<double> rows, int inBatch)
    {
        int width = Compiled.Plan.Columns.Count;
        int count = rows.Length / width;
        int[] own = TalliesOf(inBatch, count);
        for (int row = 0; row < count; row++)
        {
            Compiled.ToOutcomes(
                firstRun + inBatch + row,
                own.AsSpan(row * Compiled.Tallies),
                rows.Slice(row * width, width));
        }
    }

    public virtual void ReadOpinions(int firstAgent, Span<double> opinions)
    {
        int done = 0;
        IEnumerable<(int Slot, int Count)> stretches = Compiled.Stretches(firstAgent, opinions.Length);
        foreach (ArrayView<float> piece in stretches.SelectMany(at => Pieces(at.Slot, at.Count)))
        {
            foreach (float w in Fetched(piece))
            {
                opinions[done++] = w;
            }
        }
    }

    public double[] ReadDensity() => Compiled.ToDensity(KeptState(0));

    public virtual void Save(int inBatch, Stream stream)
    {
        float[] kept = KeptState(inBatch);
        stream.WriteRaw(HostTallies.AsSpan(inBatch * Compiled.Tallies, Compiled.Tallies));
        stream.WriteRaw<float>(kept);
        foreach (ArrayView<float> piece in Pieces(inBatch * Compiled.PaddedAgents, Compiled.PaddedAgents))
        {
            stream.WriteRaw<float>(Fetched(piece));
        }
    }

    public virtual void Load(int inBatch, Stream stream)
    {
        stream.ReadRaw(HostTallies.AsSpan(inBatch * Compiled.Tallies, Compiled.Tallies));
        for (int i = 0; i < Compiled.KeptState; i++)
        {
            stream.ReadRaw(HostState.AsSpan(StateIndex(inBatch, i), 1));
        }

        foreach (ArrayView<float> piece in Pieces(inBatch * Compiled.PaddedAgents, Compiled.PaddedAgents))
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

    /// <summary>Where an entry of a run's state lies among those of its batch.</summary>
    protected virtual int StateIndex(int inBatch, int entry) => (inBatch * runState) + entry;

    /// <summary>What every kernel is told of a range of the batch's steps.</summary>
    protected Launch Steps(int fromStep, int toStep) => new()
    {
        Keys = Philox<Scalar, float, int>.Keys(Compiled.Constants.Seed),
        FirstRun = firstRun,
        Runs = runs,
        FromStep = fromStep,
        ToStep = toStep,
        KeptState = Compiled.KeptState,
        WorkingState = Compiled.WorkingState,
        Agents = Compiled.PaddedAgents,
    };

    /// <summary>
    /// The buffers. A kernel's argument must be a real one, so others stand in for the totals and the network.
    /// </summary>
    protected Buffers Views(int segment) => new()
    {
        Table = table,
        State = state,
        Opinions = segments[segment],
        Tallies = tallies,
        Totals = tallies,
        Network = table,
    };

    /// <summary>Waits after each slice, so that a display driver never sees several launches as one long one.</summary>
    protected void LaunchInSlices(Launcher kernel, KernelConfig config, Launch all)
    {
        int from = all.FromStep;
        do
        {
            int to = Math.Min(all.ToStep, from + Shape.StepsPerLaunch);
            queue.Launch(kernel, config, Views(0), Compiled.Constants, all with { FromStep = from, ToStep = to });
            queue.Wait();
            from = to;
        }
        while (from < all.ToStep);
    }

    /// <summary>Those of some of the batch's runs, run by run.</summary>
    protected int[] TalliesOf(int inBatch, int count) =>
        Fetched(tallies.SubView(inBatch * Compiled.Tallies, count * Compiled.Tallies));

    protected ArrayView<T> Zeros<T>(int length)
        where T : unmanaged
    {
        ArrayView<T> view = queue.Take<T>(length);
        for (int at = 0; at < length; at += Piece)
        {
            var zeros = new T[Math.Min(Piece, length - at)];
            queue.Upload(zeros, view.SubView(at, zeros.Length));
        }

        return view;
    }

    protected T[] Fetched<T>(ArrayView<T> piece)
        where T : unmanaged
    {
        var values = new T[piece.Length];
        queue.Download(piece, values);
        return values;
    }

    private void DrawStarts()
    {
        int stride = Compiled.Constants.StartStride;
        int runsEach = Math.Max(1, Piece / stride);
        for (int inBatch = 0; inBatch < runs; inBatch += runsEach)
        {
            int count = Math.Min(runsEach, runs - inBatch);
            float[] starts = new float[count * stride];
            Compiled.DrawStarts(firstRun + inBatch, count, starts);
            queue.Upload(starts, table.SubView(Compiled.Constants.StartAt + (inBatch * stride), starts.Length));
        }
    }

    private float[] KeptState(int inBatch)
    {
        if (deviceIsAhead)
        {
            queue.Download(state, HostState);
            queue.Download(tallies, HostTallies);
            deviceIsAhead = false;
        }

        return [.. Enumerable.Range(0, Compiled.KeptState).Select(i => HostState[StateIndex(inBatch, i)])];
    }

    /// <summary>A range of the opinions, in pieces that each lie in one segment.</summary>
    private IEnumerable<ArrayView<float>> Pieces(int first, int count)
    {
        for (int at = first, length; at < first + count; at += length)
        {
            length = Math.Min(Math.Min(Piece, first + count - at), segmentLength - (at % segmentLength));
            yield return segments[at / segmentLength].SubView(at % segmentLength, length);
        }
    }
}
