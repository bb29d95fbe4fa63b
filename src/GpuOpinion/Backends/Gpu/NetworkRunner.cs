using GpuOpinion.Compiling;
using GpuOpinion.Kernels;
using GpuOpinion.Statistics;
using ILGPU;

namespace GpuOpinion.Backends.Gpu;

/// <summary>
/// A batch on a network, in up to four launches for each step. No data crosses to the host between them.
/// </summary>
internal sealed class NetworkRunner : GpuRunner, IRunner
{
    private readonly CompiledNetwork compiled;
    private readonly Launcher start, count, prepare, sumPieces, move;
    private readonly int agentsPerTask;
    private readonly Buffers views;

    /// <summary>The steps at whose start the agents are counted, besides all that need their mean.</summary>
    private readonly HashSet<int> counted;

    /// <summary>Which of the two copies of the opinions is the present one.</summary>
    private int turn;

    /// <summary>The host's copy of those, until the next launch.</summary>
    private float[]? present;

    public NetworkRunner(GpuQueue queue, CompiledNetwork compiled, GpuShape shape, KernelMethod move, int agentsPerTask)
        : base(queue, compiled, shape, compiled.WorkingState)
    {
        (this.compiled, this.agentsPerTask) = (compiled, agentsPerTask);
        start = queue.Device.Load(NetworkKernels.Start);
        count = queue.Device.Load(NetworkKernels.Count);
        prepare = queue.Device.Load(NetworkKernels.Prepare);
        sumPieces = queue.Device.Load(NetworkKernels.SumPieces);
        this.move = queue.Device.Load(move);
        views = Views(0) with
        {
            Opinions = queue.Take<float>((int)(shape.Capacity * FloatsOfRun(compiled))),
            Totals = Zeros<int>(shape.Capacity * NetworkCensus<int>.Words),
            Network = queue.Take<float>(compiled.Words.Length),
        };
        queue.Upload(compiled.Words, views.Network);
        counted = [.. compiled.Plan.Polls.Steps, .. compiled.Plan.WatchedSteps, compiled.Plan.Steps];
    }

    private int Size => compiled.Agents * Runs;

    private float[] Present => present ??= Fetched(Copy(turn));

    /// <summary>What a run takes in the buffer of opinions.</summary>
    public static long FloatsOfRun(CompiledNetwork compiled) =>
        ((long)compiled.Copies * compiled.Agents) + (2L * compiled.Constants.Network.Pieces);

    public override void ReadOutcomes(Span<double> rows, int inBatch)
    {
        int runs = rows.Length / compiled.Plan.Columns.Count;
        AgentRows squares = new(Fetched(Copy(1 - turn)), Runs, inBatch, runs);
        compiled.ToOutcomes(
            FirstRun + inBatch,
            TalliesOf(inBatch, runs),
            new(Present, Runs, inBatch, runs),
            squares,
            rows);
    }

    public NodeSums ReadNodeSums() => compiled.ToNodeSums(new(Present, Runs, 0, Runs));

    public override void ReadOpinions(int firstAgent, Span<double> opinions)
    {
        for (int i = 0; i < opinions.Length; i++)
        {
            opinions[i] = Present[(firstAgent + i) * Runs];
        }
    }

    public override void Save(int inBatch, Stream stream)
    {
        base.Save(inBatch, stream);
        stream.WriteRaw<float>(
            [.. Enumerable.Range(0, compiled.Agents).Select(agent => Present[(agent * Runs) + inBatch])]);
    }

    public override void Load(int inBatch, Stream stream)
    {
        base.Load(inBatch, stream);
        float[] own = new float[compiled.Agents];
        stream.ReadRaw<float>(own);
        present = present?.Length == Size ? present : new float[Size];
        for (int agent = 0; agent < own.Length; agent++)
        {
            present[(agent * Runs) + inBatch] = own[agent];
        }
    }

    protected override void LaunchSteps(int fromStep, int toStep, bool loaded)
    {
        NetworkConstants network = compiled.Constants.Network;
        if (loaded)
        {
            Queue.Upload(Present, Copy(turn));
        }

        present = null;
        if (fromStep == 0 || loaded)
        {
            Launch(start, compiled.Agents, fromStep);
        }

        for (int step = fromStep; step < toStep; step++)
        {
            bool isCounted = network.HearsEveryone != 0 || counted.Contains(step);
            Launch(count, isCounted ? Tasks(NetworkConstants.Stretch) : 0, step);
            Launch(prepare, 1, step);
            Launch(sumPieces, network.Pieces, step);
            Launch(move, Tasks(agentsPerTask), step);
            turn = step < compiled.Plan.Steps ? 1 - turn : turn;
        }
    }

    protected override int StateIndex(int inBatch, int entry) => (entry * Runs) + inBatch;

    private ArrayView<float> Copy(int which) => views.Opinions.SubView(which * Size, Size);

    private int Tasks(int agentsEach) => 1 + ((compiled.Agents - 1) / agentsEach);

    private void Launch(Launcher kernel, int tasks, int step)
    {
        if (tasks > 0)
        {
            var config = new KernelConfig(1 + (((tasks * Runs) - 1) / Shape.Threads), Shape.Threads);
            Queue.Launch(
                kernel,
                config,
                views,
                compiled.Constants,
                Steps(step, step + 1) with { OpinionsAt = turn * Size });
        }
    }
}
