using System.Text.Json.Nodes;
using GpuOpinion.Pictures;
using GpuOpinion.Planning;
using GpuOpinion.Results;

namespace GpuOpinion.Studies;

/// <summary>A trace as tables, as JSON and as a picture.</summary>
internal sealed class TraceReport(RunTrace trace)
{
    private readonly Plan plan = trace.Plan;

    private IEnumerable<(double From, double To)> Windows =>
        Enumerable.Range(0, plan.Polls.Count).Select(plan.Polls.Window);

    public JsonObject ToJson()
    {
        var json = new JsonObject
        {
            ["run"] = trace.Run,
            ["vote"] = trace.Vote,
            ["density_vote"] = trace.DensityVote,
            ["polls"] = Json.Of(trace.Polls.Select(Json.Of)),
            ["true_polls"] = Json.Of(trace.TruePolls.Select(Json.Of)),
            ["paths"] = trace.Subsample,
            ["scenario"] = trace.Scenario.ToToml(),
        };
        if (plan.Columns.Weight is not null)
        {
            json["weight"] = trace.Weight;
        }

        return Json.Stamped(json);
    }

    public Panel PathsPanel(string title) => new($"{title} ({trace.Subsample})", Labels.Time, Labels.Opinion,
    [
        .. trace.Paths.Select(
            (path, i) => new Series(PathName(i), SeriesStyle.Path, Colour(i), [.. trace.Times], [.. path])),
        .. GroupLegend(),
    ])
    {
        Bands = plan.Polls.Steps.Count == 0 ? [] :
        [
            new Band("undecided", -plan.Scenario.Undecided, plan.Scenario.Undecided, Series.Purple, Level: true),
            .. Windows.Select((window, i) => new Band(i == 0 ? "poll acts" : "", window.From, window.To, Series.Green)),
        ],
        FirstDay = plan.Scenario.Race?.FirstDay,
        XRange = new Interval(0, plan.Scenario.Time),
        YRange = new Interval(-1.03, 1.03),
    };

    public Panel DensityPanel(string title)
    {
        double[] x = [.. trace.Positions];
        double[] Edges(double side) => [.. x.Select((_, j) => Math.Clamp(trace.Grid.Position(j + side), -1, 1))];
        return new Panel(title, Labels.Opinion, Labels.Density,
        [
            new Series(
                "agents",
                SeriesStyle.Bars,
                Series.Grey,
                trace.AgentDensity.Count > 0 ? x : [],
                [.. trace.AgentDensity],
                Edges(-0.5),
                Edges(0.5)),
            new Series(
                "density f", SeriesStyle.Line, Series.Blue, trace.Density.Count > 0 ? x : [], [.. trace.Density]),
        ]);
    }

    public void Write(Workspace workspace, Action<string> warn)
    {
        workspace.Write("paths.csv", CsvText.Of(
            ["time", .. trace.Paths.Select((_, i) => PathName(i))],
            trace.Times.Select((time, frame) => (object[])[time, .. trace.Paths.Select(path => (object)path[frame])])));
        workspace.Write("polls.csv", CsvText.Of(
            ["poll", "step", "from", "to", "gap", "true_gap"], Windows.Select(
                (window, i) => new object[]
                {
                    i + 1,
                    plan.Polls.Steps[i],
                    window.From,
                    window.To,
                    trace.Polls[i],
                    trace.TruePolls[i],
                })));
        workspace.Write("density.csv", CsvText.Of(
            ["opinion", "density", "agents"],
            trace.Positions.Select((w, j) =>
                new object?[]
                {
                    w,
                    trace.Density.Count > 0 ? trace.Density[j] : null,
                    trace.AgentDensity.Count > 0 ? trace.AgentDensity[j] : null,
                })));
        if (trace.History.Count > 0)
        {
            IEnumerable<object[]> rows = trace.History.SelectMany(
                at => trace.Positions.Zip(at.Density, (w, f) => new object[] { at.Time, w, f }));
            workspace.Write("density-history.csv", CsvText.Of(["time", "opinion", "density"], rows));
        }

        workspace.Write(JobFiles.Trace.Marker, Json.Write(ToJson()));
        Panel[] panels =
        [
            PathsPanel(Invariant($"Run {trace.Run}")),
            DensityPanel(Invariant($"At the vote: V = {trace.Vote:G3}")),
            GapPanel(),
            .. trace.History.Count > 1 ? new[] { HistoryPanel() } : [],
        ];
        workspace.Draw(new Figure("trace", 2, panels), warn);
    }

    private Panel GapPanel()
    {
        double[] times = [.. plan.RecordedSteps.Select(plan.TimeOf)];
        double[] pollTimes = [.. plan.Polls.Steps.Select(plan.TimeOf)];
        Series[] series =
        [
            new("true gap", SeriesStyle.Line, Series.Blue, times, trace.Course),
            new("published", SeriesStyle.Marks, Series.Orange, pollTimes, [.. trace.Polls]),
        ];
        return CourseReport.Over(plan, "The race and its polls", series, [.. trace.Course, .. trace.Polls]);
    }

    private Panel HistoryPanel() => new("The density over time", Labels.Time, Labels.Opinion, [])
    {
        Map = HeatMap.Of(
            Labels.Density,
            [.. trace.History.Select(at => at.Time)],
            [.. trace.Positions],
            (t, j) => trace.History[t].Density[j]),
    };

    /// <summary>By group if there are groups, and otherwise by the final vote.</summary>
    private int Colour(int i) => plan.Scenario.Groups.Count > 0 ? trace.Traced[i].Group.Number % Series.Colours
        : trace.Paths[i][^1] > 0 ? Series.Blue
        : Series.Orange;

    /// <summary>
    /// Paths have no legend entry, so each group gets a line of no length while colours tell them apart.
    /// </summary>
    private IEnumerable<Series> GroupLegend() => plan.Scenario.Groups
        .Where(_ => plan.Scenario.Groups.Count <= Series.Colours)
        .Select((group, g) => new Series(group.Name, SeriesStyle.Line, g, [0], [0]));

    private string PathName(int i)
    {
        TracedPath path = trace.Traced[i];
        string group = path.Group.Name.Length == 0 ? "" : "_" + path.Group.Name;
        return path.Agent is { } agent
            ? Invariant($"agent_{agent}{group}")
            : Invariant($"quantile_{path.Level}{group}");
    }
}
