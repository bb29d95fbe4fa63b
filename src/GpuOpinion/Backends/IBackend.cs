using GpuOpinion.Planning;
using GpuOpinion.Statistics;

namespace GpuOpinion.Backends;

/// <summary>Computes the outcomes of a plan's runs. It knows no file or console.</summary>
internal interface IBackend : IDisposable
{
    Backend Kind { get; }

    /// <summary>The hardware, in words.</summary>
    string Device { get; }

    /// <summary>Whether it gives the bytes of the cpu back end, as far as is known.</summary>
    bool MatchesCpu => Kind != Backend.Reference;

    /// <summary>Runners that work at the same time on about this many runs. The caller disposes them.</summary>
    /// <exception cref="InputException">The plan does not fit in memory.</exception>
    IReadOnlyList<IRunner> CreateRunners(Plan plan, int runs);

    /// <summary>Workers that together keep it busy with small ensembles. The caller disposes them.</summary>
    IReadOnlyList<IWorker> CreateWorkers();
}

/// <summary>A core, or a queue on a GPU, that takes whole small ensembles in turn, on one thread.</summary>
internal interface IWorker : IDisposable
{
    /// <summary>The caller disposes it before asking for the next.</summary>
    IRunner CreateRunner(Plan plan, int runs);
}

/// <summary>A back end of one thread, as a worker.</summary>
internal sealed class CoreWorker(IBackend backend) : IWorker
{
    public IRunner CreateRunner(Plan plan, int runs) => backend.CreateRunners(plan, runs)[0];

    public void Dispose() => backend.Dispose();
}

/// <summary>Takes a batch of consecutive runs through their steps together. One thread uses it at a time.</summary>
internal interface IRunner : IDisposable
{
    /// <summary>The most runs in a batch.</summary>
    int Capacity { get; }

    /// <summary>
    /// Names the next batch. Its runs then advance from step 0, or are loaded and advance from where they were saved.
    /// </summary>
    void Begin(int firstRun, int count);

    /// <summary>
    /// Does the steps from one up to another. From 0 it first places the runs; to <see cref="Plan.End"/> it takes the
    /// vote.
    /// </summary>
    void Advance(int fromStep, int toStep);

    /// <summary>The finished batch's rows of <see cref="Plan.Columns"/>, from one of its runs on.</summary>
    void ReadOutcomes(Span<double> rows, int inBatch = 0);

    /// <summary>On a network, each agent's sums over the finished batch's runs.</summary>
    NodeSums ReadNodeSums() => throw new InvalidOperationException("Only runs on a network have nodes.");

    /// <summary>The present opinions of some agents of the batch's first run.</summary>
    void ReadOpinions(int firstAgent, Span<double> opinions);

    /// <summary>The present density of the batch's first run; empty if there is none.</summary>
    double[] ReadDensity();

    /// <summary>
    /// Writes one run's state. All fast back ends write the same bytes: tallies, kept state, padded opinions.
    /// </summary>
    void Save(int inBatch, Stream stream);

    void Load(int inBatch, Stream stream);
}
