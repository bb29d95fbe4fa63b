using System.Diagnostics;
using GpuOpinion.Ensembles;
using GpuOpinion.Networks;
using GpuOpinion.Pictures;
using GpuOpinion.Planning;
using GpuOpinion.Statistics;

namespace GpuOpinion.Results;

/// <summary>
/// Writes one result folder. While rows are missing the folder holds unfinished.json and no summary.json; the order of
/// the writes keeps that true wherever the process dies.
/// </summary>
internal sealed class EnsembleWriter : IDisposable
{
    private readonly Engine engine;
    private readonly Plan plan;
    private readonly Shard? shard;
    private readonly Workspace workspace;
    private readonly Checker checker;
    private readonly int first, end;
    private OutcomeTally tally;

    /// <summary>The runs whose sums for each agent are on the disk.</summary>
    private int summedRuns;

    public EnsembleWriter(Engine engine, Plan plan, Output output)
    {
        (this.engine, this.plan, shard) = (engine, plan, output.Shard);
        (first, end) = Shard.Range(shard, plan.Scenario.Runs);
        tally = new OutcomeTally(plan);
        checker = new Checker(plan, engine.Options);
        workspace = new Workspace(output, JobFiles.Of(plan.Scenario));
    }

    /// <summary>
    /// Whether it is one ensemble of a study, which draws the pictures and keeps the network for all.
    /// </summary>
    public bool IsInStudy { get; init; }

    /// <summary>Called once the job is accepted, before the first row is added.</summary>
    public Action? BeforeChange { get; init; }

    /// <summary>Computes whatever the folder still lacks.</summary>
    public RunSummary Simulate(ProgressScope scope)
    {
        Provenance? earlier = Earlier();
        WholeRows whole = Recall();
        int rows = whole.Rows;
        engine.Choose(plan, end - first - rows, scope);
        if (earlier is not null && rows == end - first && whole.Excess == 0)
        {
            return Finish(earlier, scope);
        }

        // On a network, whole rows may follow those that the agents' sums cover.
        if (tally.Nodes is null && whole.Excess > RunsFile.Tables(plan.Columns).Max(table => table.RowBytes))
        {
            engine.Warn(
                Invariant(
                    $"{whole.Culprit} is damaged at line {rows + 2}; the runs from there on are computed again."));
        }

        var clock = new Stopwatch();
        Provenance own = Own();
        Provenance begun = earlier is null ? own : Provenance.Join([earlier, own], engine.Warn);

        // The engine may fall back to the CPU on the way.
        Provenance Now() => begun.Plus(Own() with { Seconds = clock.Elapsed.TotalSeconds });
        var checkpoints = new Checkpoints(workspace, plan.Scenario, engine);
        using RunsFile file = Start(Now(), whole);
        void Sync()
        {
            file.Sync();
            SaveNodeSums();
            checkpoints.DropBefore(file.NextRun);
            workspace.Refresh(JobFiles.Unfinished, Json.Write(Now().ToJson()));
        }

        void Deliver(double[] outcomes)
        {
            file.Append(outcomes);
            tally.Add(outcomes);
            if (outcomes.Length == 0 && file.IsDue)
            {
                Sync();
            }
        }

        try
        {
            clock.Start();
            ProgressScope simulation = shard is null ? checker.Before(scope) : scope;
            ProgressScope rest = simulation.Part((double)rows / (end - first), 1);
            engine.Simulate(plan, first + rows, end, Deliver, checkpoints, rest, tally.Nodes);
            clock.Stop();
        }
        catch (Exception error) when (error is OperationCanceledException or BackendException)
        {
            Sync();
            throw;
        }

        Sync();
        return Finish(Now(), scope);
    }

    /// <summary>Takes the rows from finished shards, in order.</summary>
    public RunSummary Merge(IReadOnlyList<FinishedFolder> shards, ProgressScope scope)
    {
        Provenance provenance = Provenance.Join([.. shards.Select(part => part.Provenance)], engine.Warn);
        provenance = provenance with { Shard = null };
        using RunsFile file = Start(provenance, null);
        tally.Nodes = NodeSums.For(plan);
        foreach (FinishedFolder part in shards)
        {
            scope.Token.ThrowIfCancellationRequested();
            tally.Nodes?.Add(part.ReadNodeSums(plan)!);
            part.ReadRows(row =>
            {
                file.Append(row);
                tally.Add(row);
            });
            checker.Before(scope).Report((double)tally.Runs / end);
        }

        file.Sync();
        SaveNodeSums();
        return Finish(provenance, scope);
    }

    public void Dispose() => workspace.Dispose();

    private Provenance Own() => Provenance.Of(engine, shard) with { CarriesStart = plan.CarriesStart };

    /// <summary>Tallies the rows that are there. On a network, only those count that the agents' sums cover.</summary>
    private WholeRows Recall()
    {
        WholeRows Read(int runs) =>
            RunsFile.Read(workspace.Folder, plan.Columns, first, Math.Min(end, first + runs), tally.Add);
        tally.Nodes = NodeSumsFile.Read(workspace.Folder, plan);
        WholeRows whole = Read(tally.Nodes?.Runs ?? (end - first));
        if (whole.Rows < tally.Nodes?.Runs)
        {
            engine.Warn(Invariant($"{whole.Culprit} is damaged at line {whole.Rows + 2}. ")
                + "The agents' sums count later runs too, so all runs are computed again.");
            tally = new OutcomeTally(plan) { Nodes = NodeSums.For(plan) };
            whole = Read(0);
        }

        summedRuns = whole.Rows;
        return whole;
    }

    private void SaveNodeSums()
    {
        if (tally.Nodes is { } sums && sums.Runs != summedRuns)
        {
            NodeSumsFile.Write(workspace, plan, sums);
            summedRuns = sums.Runs;
        }
    }

    /// <summary>What has worked on this folder before, if anything; refuses it if that was another job.</summary>
    private Provenance? Earlier()
    {
        string[] present = workspace.OwnFiles();
        if (present is [] or [JobFiles.Unfinished])
        {
            return null;
        }

        string? record = new[] { JobFiles.Unfinished, JobFiles.Summary }.FirstOrDefault(present.Contains);
        if (record is null)
        {
            throw new InputException(
                $"resume: {workspace.Folder} holds {present[0]} but no {JobFiles.Unfinished} or {JobFiles.Summary}, "
                    + "so there is no job to resume. Give --overwrite to replace it.");
        }

        Provenance earlier = Json.Read(workspace.PathOf(record), Provenance.Read);
        Scenario saved = new Scenario().WithFile(workspace.PathOf(JobFiles.Scenario));
        Resuming.RequireSameJob(workspace.Folder, [
            .. Resuming.Differences(saved, plan.Scenario, shard),
            .. earlier.Conflicts(Own()),
            .. Resuming.Difference("shard", earlier.Shard?.ToString(), shard?.ToString())]);
        return earlier;
    }

    private RunsFile Start(Provenance provenance, WholeRows? whole)
    {
        BeforeChange?.Invoke();
        workspace.Write(JobFiles.Unfinished, Json.Write(provenance.ToJson()));
        string[] lasting =
            [RunsFile.Name, RunsFile.GapsName, JobFiles.Scenario, JobFiles.Unfinished, NodeSumsFile.Name];
        IEnumerable<string> stale = workspace.OwnFiles().Except(lasting)
            .Where(name => Checkpoints.RunOf(name) is null && !FileNetwork.IsName(name));
        Array.ForEach([.. stale], workspace.Delete);
        if (!IsInStudy)
        {
            workspace.Keep(plan.Scenario);
        }

        workspace.Write(JobFiles.Scenario, plan.Scenario.ToToml());
        return new RunsFile(workspace.Folder, plan.Columns, whole, first + tally.Runs);
    }

    private RunSummary Finish(Provenance provenance, ProgressScope scope)
    {
        Assessment assessment = shard is null ? checker.Check(tally, scope) : checker.OfShard(tally);
        if (plan.CarriesStart && !provenance.CarriesStart)
        {
            assessment = assessment with { Warnings = [.. assessment.Warnings, Provenance.UncarriedWarning] };
        }

        engine.Warn(assessment.Warnings);
        VoteSummary vote = tally.Summarise(assessment);
        var summary = new RunSummary(plan, provenance, vote, assessment);
        CourseReport? course = vote.Course.Count > 0 ? new CourseReport(plan, vote) : null;
        if (course is not null)
        {
            workspace.Write(CourseReport.Name + ".csv", course.ToCsv());
        }

        if (vote.Groups.Count > 0)
        {
            workspace.Write(SocietyReport.GroupsName + ".csv", SocietyReport.GroupsCsv(vote));
        }

        if (SocietyReport.SeatsCsv(vote) is { } seats)
        {
            workspace.Write(SocietyReport.SeatsName + ".csv", seats);
        }

        if (vote.Forecast is { } forecast)
        {
            workspace.Write(ForecastReport.PollstersName, ForecastReport.PollstersCsv(forecast));
        }

        if (plan is NetworkPlan network)
        {
            IReadOnlyList<NodeSummary> nodes =
                vote.Nodes.Count > 0 ? vote.Nodes : NodeSummary.Of(network, tally.Nodes!);
            workspace.Write(NetworkReport.Table, stream => NetworkReport.WriteTable(stream, nodes));
        }

        workspace.Write("histogram.csv", summary.HistogramCsv());
        workspace.Write(JobFiles.Summary, Json.Write(summary.ToJson()));
        Array.ForEach(
            [.. workspace.OwnFiles().Where(name => name == JobFiles.Unfinished || Checkpoints.RunOf(name) is not null)],
            workspace.Delete);
        if (!IsInStudy)
        {
            Figure?[] figures =
            [
                summary.HistogramFigure(),
                course?.ToFigure(),
                SocietyReport.GroupsFigure(vote),
                SocietyReport.SeatsFigure(vote),
                plan is NetworkPlan drawn ? NetworkReport.FigureOf(drawn.Graph, vote.Nodes) : null,
            ];
            Array.ForEach([.. figures.OfType<Figure>()], figure => workspace.Draw(figure, engine.Warn));
        }

        scope.Report(1);
        return summary;
    }
}
