using System.Text.Json.Nodes;
using GpuOpinion.Networks;
using GpuOpinion.Pictures;
using GpuOpinion.Scenarios;

namespace GpuOpinion.Results;

/// <summary>The files that one job writes.</summary>
/// <param name="Kind">Its command, or design.</param>
/// <param name="Marker">
/// The file whose presence says that the job is whole. It is written last and removed first.
/// </param>
/// <param name="Owns">Whether a file of this name is one of the job's, the marker included.</param>
internal sealed record FileSet(string Kind, string Marker, Func<string, bool> Owns)
{
    /// <summary>
    /// A marker, other files by name, the CSV, PNG and SVG files of some figures, and the copy of a network.
    /// </summary>
    public static FileSet Of(string kind, string marker, string[] files, params string[] figures)
    {
        bool IsFigure(string name) => figures.Contains(Path.GetFileNameWithoutExtension(name))
            && Path.GetExtension(name) is ".csv" or ".png" or ".svg" or FigureFile.Ending;
        return new(
            kind,
            marker,
            name => name == marker || files.Contains(name) || IsFigure(name) || FileNetwork.IsName(name));
    }
}

/// <summary>
/// The files of every kind of job, in one place, so that any job can clear a folder of any other. A file is ours
/// because the folder's own records say that such a job wrote it, and never for its name alone.
/// </summary>
internal static class JobFiles
{
    public const string Summary = "summary.json";
    public const string Scenario = "scenario.toml";
    public const string Unfinished = "unfinished.json";
    public const string Crossings = "crossings.csv";

    /// <summary>What identifies a study.</summary>
    public const string Study = "study.json";

    /// <summary>Where a study keeps its ensembles, each in a folder.</summary>
    public const string Ensembles = "ensembles";

    public static FileSet Sweep { get; } = FileSet.Of("sweep", "sweep.json", [Study, Crossings], "sweep");

    public static FileSet Design { get; } =
        FileSet.Of("design", "sweep.json", [Study, RunsFile.Name, Unfinished, Scenario, Crossings], "sweep");

    public static FileSet Calibration { get; } =
        FileSet.Of("calibrate", "calibration.json", [Study], "calibration", "best-theta");

    public static FileSet Fit { get; } = FileSet.Of("fit", "fit.json", [Study, Scenario, "trials.csv"]);

    public static FileSet Hindcast { get; } =
        FileSet.Of("hindcast", "hindcast.json", [Study, "hindcast.csv"], "calibration");

    public static FileSet Comparison { get; } = FileSet.Of("compare", "comparison.json", [], "comparison");

    public static FileSet Trace { get; } = FileSet.Of(
        "trace",
        "trace.json",
        [
            "paths.csv", "polls.csv", "density.csv", "density-history.csv",
            "trace.png", "trace.svg", "trace" + FigureFile.Ending,
        ]);

    public static FileSet Paper { get; } = FileSet.Of(
        "paper",
        "paper.json",
        [Study, "index.html", "claims.csv"],
        [
            "compromise", "self-thinking", "compromise-and-self-thinking", "poll", "agents-and-density",
            "vote-and-poll", "test1", "test2", "test3", "best-theta", "large-populations",
        ]);

    /// <summary>Its figure has no table, and network.csv may well be a user's own.</summary>
    private static string[] NetworkFiles =>
        [
            NetworkReport.Table,
            NodeSumsFile.Name,
            .. ((string[])[".png", ".svg", FigureFile.Ending]).Select(ending => NetworkReport.FigureName + ending),
        ];

    /// <summary>Those of an ensemble. Some come only with a record, groups, seats, real polls or a network.</summary>
    public static FileSet Of(GpuOpinion.Scenario s)
    {
        string[] figures =
        [
            "histogram",
            .. s.Record is null ? [] : new[] { CourseReport.Name },
            .. s.Groups.Count == 0 ? [] : new[] { SocietyReport.GroupsName },
            .. s.Groups.All(group => group.Seats == 0) ? [] : new[] { SocietyReport.SeatsName },
        ];
        string[] files =
        [
            RunsFile.Name,
            Scenario,
            Unfinished,
            .. s.Record is null ? [] : new[] { RunsFile.GapsName },
            .. s.IsForecast ? new[] { ForecastReport.PollstersName } : [],
            .. s.HasNetwork ? NetworkFiles : [],
        ];
        var named = FileSet.Of("run", Summary, files, figures);
        return named with { Owns = name => named.Owns(name) || Checkpoints.RunOf(name) is not null };
    }

    /// <summary>The jobs that have written into a folder. Earlier releases let several share one.</summary>
    public static FileSet[] In(string folder)
    {
        JsonObject? Record(string name) =>
            Path.Combine(folder, name) is var path && File.Exists(path) ? OrNull(() => Json.Read(path, IfOurs)) : null;
        string? study = Record(Study)?["study"]?.ToString();
        FileSet[] studies = [Sweep, Design, Calibration, Paper, Fit, Hindcast];
        FileSet[] others = [Comparison, Trace];
        bool hasRuns = Record(Summary) is not null || (study != Design.Kind && Record(Unfinished) is not null);
        GpuOpinion.Scenario Saved() =>
            OrNull(() => ScenarioFile.Read(Path.Combine(folder, Scenario), new())) ?? new GpuOpinion.Scenario();
        return
        [
            .. studies.Where(files => files.Kind == study),
            .. others.Where(files => Record(files.Marker) is not null),
            .. hasRuns ? new[] { Of(Saved()) } : [],
        ];
    }

    private static JsonObject? IfOurs(JsonObject json) => json.ContainsKey("tool_version") ? json : null;

    private static T? OrNull<T>(Func<T?> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (InputException)
        {
            return null;
        }
    }
}
