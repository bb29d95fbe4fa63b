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

    private sealed class WiredRunner(IRunner inner, Action<int, int> beforeSteps) : ForwardingRunner(inner)
    {
        private int run;

        public override void Begin(int firstRun, int count) => base.Begin(run = firstRun, count);

        public override void Advance(int fromStep, int toStep)
        {
            beforeSteps(run, fromStep);
            base.Advance(fromStep, toStep);
        }
    }
}
