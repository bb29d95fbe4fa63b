using System.Buffers;
using GpuOpinion.Backends;
using GpuOpinion.Ensembles;
using GpuOpinion.Planning;
using GpuOpinion.Results;
using GpuOpinion.Studies;

namespace GpuOpinion.Designs;

/// <summary>
/// Computes a range of a design's points, and writes them in order. Small points run side by side, each on one worker;
/// a large one has the whole back end.
/// </summary>
internal sealed class DesignJob(
    Engine engine, DesignOutline outline, DesignTables tables, Range range, ProgressScope scope)
{
    /// <summary>How far each worker may be ahead of the tables. This is what bounds memory.</summary>
    private const int PointsAhead = 16;

    private readonly SweepColumn[] statistics = outline.Statistics();

    /// <summary>The points that are planned and not yet written, in order. They outlast a GPU that fails.</summary>
    private readonly List<(DesignPoint Point, Plan Plan)> pending = [];

    /// <summary>The points with which others are paired: point 0, and the first of each curve.</summary>
    private readonly Dictionary<int, VoteSummary> origins = [];

    /// <param name="earlier">Those of them that come before the first point to write.</param>
    /// <param name="begun">That point.</param>
    /// <param name="rest">The points after it.</param>
    public void Run(IEnumerable<PointEnsemble> earlier, PointEnsemble begun, IEnumerable<DesignPoint> rest)
    {
        foreach (PointEnsemble origin in earlier)
        {
            FinishAlone(origin, scope.Silent, _ => { });
            origins[origin.Point.Index] = origin.Vote!;
        }

        FinishAlone(begun, PartOf(begun.Point), tables.AddRuns);
        Close(begun);
        using IEnumerator<DesignPoint> coming = rest.GetEnumerator();
        while (Has(0, coming))
        {
            if (SideBySide.Suits(pending[0].Plan))
            {
                engine.WithWorkers(workers => RunSmall(workers, coming));
                continue;
            }

            var large = new PointEnsemble(outline, pending[0].Point, pending[0].Plan);
            pending.RemoveAt(0);
            FinishAlone(large, PartOf(large.Point), tables.AddRuns);
            Close(large);
        }
    }

    /// <summary>On the whole back end. Progress follows the ensemble, and not its checks.</summary>
    private void FinishAlone(PointEnsemble ensemble, ProgressScope part, Action<ReadOnlySpan<byte>> write)
    {
        int runs = ensemble.Plan.Scenario.Runs;
        void Simulate(Plan plan, int firstRun, Action<double[]> deliver) =>
            engine.Simulate(plan, firstRun, runs, deliver, null, part.Part((double)firstRun / runs, 1));
        ensemble.Finish(Simulate, write, BackendChoice.Threads(engine.Options), scope.Token);
    }

    private ProgressScope PartOf(DesignPoint point)
    {
        (int start, int count) = range.GetOffsetAndLength(outline.Count);
        double done = point.Index - start;
        return scope.Part(done / count, (done + 1) / count, Invariant($"point {done + 1} of {count}"));
    }

    /// <summary>Whether there is a point this far ahead, planning it if need be.</summary>
    private bool Has(int ahead, IEnumerator<DesignPoint> coming)
    {
        if (ahead == pending.Count && coming.MoveNext())
        {
            pending.Add((coming.Current, coming.Current.Plan()));
        }

        return ahead < pending.Count;
    }

    /// <summary>Up to the next large point.</summary>
    private void RunSmall(IReadOnlyList<IWorker> workers, IEnumerator<DesignPoint> coming)
    {
        using var pool = new SideBySide(workers, scope.Token);
        var started = new Queue<Task<Finished>>();
        do
        {
            while (started.Count < PointsAhead * workers.Count && Has(started.Count, coming)
                && SideBySide.Suits(pending[started.Count].Plan))
            {
                (DesignPoint point, Plan plan) = pending[started.Count];
                started.Enqueue(pool.Start(simulate => Compute(point, plan, simulate)));
            }

            // Taking several at a time wakes this thread less often, which leaves the cores to the workers.
            Task.WaitAny([started.ElementAt(started.Count / 2)], RunsFile.SyncInterval);
            while (started.TryPeek(out Task<Finished>? next) && next.IsCompleted)
            {
                Finished finished = started.Dequeue().GetAwaiter().GetResult();
                pending.RemoveAt(0);
                tables.AddRuns(finished.Runs.Span);
                Close(finished.Ensemble);
            }

            tables.AddRuns([]);
        }
        while (Has(0, coming) && SideBySide.Suits(pending[0].Plan));
    }

    private Finished Compute(DesignPoint point, Plan plan, Simulator simulate)
    {
        var ensemble = new PointEnsemble(outline, point, plan);
        var runs = new ArrayBufferWriter<byte>();
        ensemble.Finish(simulate, lines => runs.Write(lines), checkThreads: 1, scope.Token);
        return new Finished(ensemble, runs.WrittenMemory);
    }

    private void Close(PointEnsemble ensemble)
    {
        int index = ensemble.Point.Index;
        if (outline.IsOrigin(index))
        {
            origins[index] = ensemble.Vote!;
        }

        VoteSummary? ofCurve = outline.OriginOf(index) is { } origin ? origins[origin] : null;
        tables.AddPoint(ensemble.Line(origins[0], ofCurve, statistics));
        engine.Warn(ensemble.Doubts.Where(outline.Warnings.IsNew).Select(doubt => ensemble.Point.Place + doubt));

        PartOf(ensemble.Point).Report(1);
    }

    private sealed record Finished(PointEnsemble Ensemble, ReadOnlyMemory<byte> Runs);
}
