using System.Collections.Concurrent;
using GpuOpinion.Backends;
using GpuOpinion.Planning;

namespace GpuOpinion.Ensembles;

/// <summary>Computes a plan's runs from one on, and delivers their rows in order.</summary>
internal delegate void Simulator(Plan plan, int firstRun, Action<double[]> deliver);

/// <summary>Runs many small ensembles at once: each on one worker, and each worker on a thread of its own.</summary>
internal sealed class SideBySide : IDisposable
{
    /// <summary>About a second of one core. A larger ensemble fills the machine by itself.</summary>
    private const double MostCost = 1e9;

    private const long MostOutcomes = 1 << 16;
    private const long MostOpinions = 1 << 24;

    private readonly BlockingCollection<Action<IWorker>> waiting = [];
    private readonly CancellationTokenSource stop;
    private readonly Thread[] threads;

    public SideBySide(IReadOnlyList<IWorker> workers, CancellationToken cancellation)
    {
        stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        threads = [.. workers.Select(worker => new Thread(() => Work(worker)) { IsBackground = true })];
        Array.ForEach(threads, thread => thread.Start());
    }

    /// <summary>Whether an ensemble is brief, and small enough to wait in memory.</summary>
    public static bool Suits(Plan plan) => plan.Cost <= MostCost
        && (long)plan.Scenario.Runs * plan.Columns.Count <= MostOutcomes
        && (long)plan.Scenario.Runs * plan.SimulatedAgents <= MostOpinions;

    /// <summary>Queues a job for the next worker that is free.</summary>
    public Task<T> Start<T>(Func<Simulator, T> job)
    {
        var outcome = new TaskCompletionSource<T>();
        waiting.Add(worker =>
        {
            try
            {
                outcome.SetResult(job((plan, firstRun, deliver) => Simulate(worker, plan, firstRun, deliver)));
            }
            catch (Exception error)
            {
                outcome.SetException(error);
            }
        });
        return outcome.Task;
    }

    /// <summary>Cancels what is left, and waits for the threads.</summary>
    public void Dispose()
    {
        stop.Cancel();
        waiting.CompleteAdding();
        Array.ForEach(threads, thread => thread.Join());
        waiting.Dispose();
        stop.Dispose();
    }

    private void Work(IWorker worker)
    {
        foreach (Action<IWorker> job in waiting.GetConsumingEnumerable())
        {
            job(worker);
        }
    }

    private void Simulate(IWorker worker, Plan plan, int firstRun, Action<double[]> deliver)
    {
        int runs = plan.Scenario.Runs;
        stop.Token.ThrowIfCancellationRequested();
        using IRunner runner = worker.CreateRunner(plan, runs);
        for (int first = firstRun; first < runs; first += runner.Capacity)
        {
            stop.Token.ThrowIfCancellationRequested();
            int count = Math.Min(runner.Capacity, runs - first);
            runner.Begin(first, count);
            runner.Advance(0, plan.End);
            foreach (double[] rows in Outcomes.Of(runner, plan, count))
            {
                deliver(rows);
            }
        }
    }
}
