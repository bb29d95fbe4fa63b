using System.Diagnostics;
using System.Runtime.ExceptionServices;
using GpuOpinion.Backends;
using GpuOpinion.Planning;
using GpuOpinion.Statistics;

namespace GpuOpinion.Ensembles;

/// <summary>
/// Hands a range of runs to runners in batches, a thread for each runner, and delivers their rows in order on the
/// calling thread. Batches advance in slices of steps, between which come progress, checkpoints and cancellation.
/// </summary>
internal sealed class Scheduler(Plan plan, int firstRun, int endRun, ICheckpoints? checkpoints, ProgressScope scope)
{
    /// <summary>How many outcomes may wait for delivery before runners pause. This is what bounds memory.</summary>
    private const int MostWaiting = 1 << 18;

    private static readonly TimeSpan Slice = TimeSpan.FromMilliseconds(100);

    /// <summary>An interrupted batch younger than this is quicker to redo than to save.</summary>
    private static readonly TimeSpan WorthSaving = TimeSpan.FromSeconds(2);

    private readonly object gate = new();
    private readonly Dictionary<int, Piece> finished = [];
    private int nextToStart, nextToDeliver, waiting, working;
    private long stepsDone;
    private volatile ExceptionDispatchInfo? failure;

    /// <summary>Gets the agents' sums of each batch on a network, right after its rows.</summary>
    public NodeSums? Nodes { get; init; }

    private bool IsStopping => failure is not null || scope.Token.IsCancellationRequested;

    /// <summary>
    /// Runs them all. Also when it throws, every finished run that has no unfinished one before it has been delivered.
    /// </summary>
    /// <param name="runners">Who does the work.</param>
    /// <param name="deliver">
    /// Receives whole rows, and some ten times a second an empty array, as a chance to flush.
    /// </param>
    public void Run(IReadOnlyList<IRunner> runners, Action<double[]> deliver)
    {
        (nextToStart, nextToDeliver, working) = (firstRun, firstRun, runners.Count);
        Thread[] threads =
        [
            .. runners.Select(
                runner => new Thread(() => Guard(() => Work(runner), leaving: true)) { IsBackground = true }),
        ];
        Array.ForEach(threads, thread => thread.Start());
        Guard(() => Deliver(deliver), leaving: false);
        Array.ForEach(threads, thread => thread.Join());
        failure?.Throw();
        if (nextToDeliver < endRun)
        {
            throw new OperationCanceledException(scope.Token);
        }
    }

    /// <summary>Keeps the first exception for the caller, and wakes whoever waits.</summary>
    private void Guard(Action action, bool leaving)
    {
        ExceptionDispatchInfo? caught = null;
        try
        {
            action();
        }
        catch (Exception error)
        {
            caught = ExceptionDispatchInfo.Capture(error);
        }

        lock (gate)
        {
            failure ??= caught;
            working -= leaving ? 1 : 0;
            Monitor.PulseAll(gate);
        }
    }

    private void Deliver(Action<double[]> deliver)
    {
        var ready = new List<Piece>();
        scope.Report(0);
        for (bool last = false; !last; ready.Clear())
        {
            lock (gate)
            {
                if (working > 0 && !(waiting >= MostWaiting / 2 && finished.ContainsKey(nextToDeliver)))
                {
                    Monitor.Wait(gate, Slice);
                }

                last = working == 0;
                while (finished.Remove(nextToDeliver, out Piece piece))
                {
                    ready.Add(piece);
                    waiting -= piece.Size;
                    nextToDeliver += piece.Rows.Length / plan.Columns.Count;
                }

                Monitor.PulseAll(gate);
            }

            foreach ((double[] rows, NodeSums? sums) in ready)
            {
                deliver(rows);
                Nodes?.Add(sums!);
            }

            deliver([]);
            scope.Report(Interlocked.Read(ref stepsDone) / ((double)plan.End * (endRun - firstRun)));
        }
    }

    private void Work(IRunner runner)
    {
        int sliceSteps = 1;
        while (TakeBatch(runner.Capacity) is (int first, int count, int step))
        {
            runner.Begin(first, count);
            for (int inBatch = 0; step > 0 && inBatch < count; inBatch++)
            {
                Load(runner, first, inBatch);
            }

            Interlocked.Add(ref stepsDone, (long)step * count);
            if (Advance(runner, first, count, step, ref sliceSteps))
            {
                Hand(
                    first,
                    Outcomes.Of(runner, plan, count)
                        .Select(rows => new Piece(rows, Nodes is null ? null : runner.ReadNodeSums())));
            }
        }
    }

    /// <summary>
    /// Leaves a batch's rows for delivery. While too many wait there, only the next in order joins them.
    /// </summary>
    private void Hand(int first, IEnumerable<Piece> pieces)
    {
        foreach (Piece piece in pieces)
        {
            lock (gate)
            {
                while (waiting >= MostWaiting && first != nextToDeliver)
                {
                    if (failure is not null || (IsStopping && !finished.ContainsKey(nextToDeliver)))
                    {
                        return;
                    }

                    Monitor.Wait(gate, Slice);
                }

                finished[first] = piece;
                waiting += piece.Size;
                if (waiting >= MostWaiting / 2 && finished.ContainsKey(nextToDeliver))
                {
                    Monitor.PulseAll(gate);
                }
            }

            first += piece.Rows.Length / plan.Columns.Count;
        }
    }

    /// <summary>The next consecutive runs that stand at the same step.</summary>
    private (int First, int Count, int Step)? TakeBatch(int capacity)
    {
        lock (gate)
        {
            while (waiting >= MostWaiting && !IsStopping)
            {
                Monitor.Wait(gate, Slice);
            }

            if (IsStopping || nextToStart == endRun)
            {
                return null;
            }

            int first = nextToStart++;
            int step = checkpoints?.StepOf(first) ?? 0;
            while (nextToStart < endRun && nextToStart - first < capacity
                && (checkpoints?.StepOf(nextToStart) ?? 0) == step)
            {
                nextToStart++;
            }

            return (first, nextToStart - first, step);
        }
    }

    /// <summary>Whether the batch finished. Slices grow or shrink toward <see cref="Slice"/>.</summary>
    private bool Advance(IRunner runner, int first, int count, int step, ref int sliceSteps)
    {
        long now = Stopwatch.GetTimestamp();
        long saved = now;
        TimeSpan interval = checkpoints?.Interval ?? TimeSpan.MaxValue;
        while (true)
        {
            int from = step;
            long began = now;
            step = Math.Min(plan.End, step + sliceSteps);
            runner.Advance(from, step);
            now = Stopwatch.GetTimestamp();
            Interlocked.Add(ref stepsDone, (long)(step - from) * count);
            sliceSteps = (int)Math.Clamp(
                (step - from) * (Slice / Stopwatch.GetElapsedTime(began, now + 1000)),
                1,
                Math.Min(plan.End, 4L * sliceSteps));
            if (step == plan.End)
            {
                return true;
            }

            bool stopping = IsStopping;
            TimeSpan unsaved = Stopwatch.GetElapsedTime(saved, now);
            if (checkpoints is not null && (unsaved >= interval || (stopping && unsaved >= WorthSaving)))
            {
                for (int inBatch = 0; inBatch < count; inBatch++)
                {
                    Save(runner, first, inBatch, step);
                }

                // On a slow disk, saving should still take no more than a tenth of the time.
                long saving = Stopwatch.GetElapsedTime(now).Ticks;
                interval = TimeSpan.FromTicks(Math.Max(checkpoints.Interval.Ticks, 10 * saving));
                now = Stopwatch.GetTimestamp();
                saved = now;
            }

            if (stopping)
            {
                return false;
            }
        }
    }

    private void Load(IRunner runner, int first, int inBatch) =>
        checkpoints!.Load(first + inBatch, stream => runner.Load(inBatch, stream));

    private void Save(IRunner runner, int first, int inBatch, int step) =>
        checkpoints!.Save(first + inBatch, step, stream => runner.Save(inBatch, stream));

    /// <summary>A batch on a network is never cut into several.</summary>
    private readonly record struct Piece(double[] Rows, NodeSums? Sums)
    {
        public int Size => Rows.Length + (Sums?.Size ?? 0);
    }
}
