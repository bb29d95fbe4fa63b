using GpuOpinion.Backends;

namespace GpuOpinion.Tests;

/// <summary>
/// A back end that tells a test the run and the step before each slice of work, so that it can step in at an exact
/// moment.
/// </summary>
internal sealed class Tripwire(IBackend backend, Action<int, int> beforeSteps) : IBackend
{
    public Backend Kind => backend.Kind;

    public string Device => backend.Device;

    public IReadOnlyList<IRunner> CreateRunners(Plan plan, int runs) =>
        [.. backend.CreateRunners(plan, runs).Select(runner => new WiredRunner(runner, beforeSteps))];

    public IReadOnlyList<IWorker> CreateWorkers() =>
        [.. backend.CreateWorkers().Select(worker => new WiredWorker(worker, beforeSteps))];

    public void Dispose() => backend.Dispose();

    private sealed class WiredWorker(IWorker inner, Action<int, int> beforeSteps) : IWorker
    {
        public IRunner CreateRunner(Plan plan, int runs) =>
            new WiredRunner(inner.CreateRunner(plan, runs), beforeSteps);

        public void Dispose() => inner.Dispose();
    }

    private sealed class WiredRunner(IRunner inner, Action<int, int> beforeSteps) : IRunner
    {
        private int run;

        public int Capacity => inner.Capacity;

        public void Begin(int firstRun, int count) => inner.Begin(run = firstRun, count);

        public void Advance(int fromStep, int toStep)
        {
            beforeSteps(run, fromStep);
            inner.Advance(fromStep, toStep);
        }

        public void ReadOutcomes(Span<double> rows) => inner.ReadOutcomes(rows);

        public void ReadOpinions(int firstAgent, Span<double> opinions) => inner.ReadOpinions(firstAgent, opinions);

        public double[] ReadDensity() => inner.ReadDensity();

        public void Save(int inBatch, Stream stream) => inner.Save(inBatch, stream);

        public void Load(int inBatch, Stream stream) => inner.Load(inBatch, stream);

        public void Dispose() => inner.Dispose();
    }
}
