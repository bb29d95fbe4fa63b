using System.CommandLine;
using System.CommandLine.Parsing;
using System.Diagnostics;
using System.Text.Json.Nodes;
using GpuOpinion.Ensembles;
using GpuOpinion.Input;
using GpuOpinion.Models;
using GpuOpinion.Networks;
using GpuOpinion.Planning;
using GpuOpinion.Results;
using GpuOpinion.Scenarios;

namespace GpuOpinion.Cli;

/// <summary>One invocation: its options as the library's values, and its way to the console.</summary>
internal sealed class Job(ParseResult parsed, Verb verb, Terminal terminal, CancellationToken token) : IDisposable
{
    private static readonly TimeSpan LongJob = TimeSpan.FromSeconds(5);

    private readonly Stopwatch clock = Stopwatch.StartNew();

    /// <summary>What was read from the user's files, for --json.</summary>
    private readonly Dictionary<string, JsonNode> inputs = [];

    private readonly List<string> notes = [];
    private Engine? engine;

    public Terminal Terminal => terminal;

    public CancellationToken Token => token;

    /// <summary>The folder in which an interrupted job could be resumed.</summary>
    public string? Resumable { get; private set; }

    /// <summary>The settings that were given as options.</summary>
    public IEnumerable<Parameter> GivenSettings =>
        verb.Settings.Where(setting => parsed.GetResult("--" + setting.Name) is OptionResult { Implicit: false });

    /// <summary>An option's text; null if it was not given, or the command does not have it.</summary>
    public string? Value(string name) =>
        verb.Options.Any(option => option.Name == "--" + name) ? parsed.GetValue<string>("--" + name) : null;

    public bool Flag(string name) =>
        verb.Options.Any(option => option.Name == "--" + name) && parsed.GetValue<bool>("--" + name);

    public T? Argument<T>(string name) => parsed.GetValue<T>(name);

    /// <summary>An option's value, or a refusal that says what it takes.</summary>
    public T Parse<T>(string name, Func<string, T> parse, string allowed, T otherwise) =>
        Parse(name, Value(name), parse, allowed, otherwise);

    public static T Parse<T>(string name, string? text, Func<string, T> parse, string allowed, T otherwise)
    {
        try
        {
            return text is null ? otherwise : parse(text);
        }
        catch (FormatException hint)
        {
            string quoted = Text.Quote(text!);
            throw new InputException($"{name}: '{quoted}' is not allowed; it takes {allowed}.{hint.Message}");
        }
    }

    /// <summary>Defaults, preset, file and options, in that order.</summary>
    /// <param name="basis">What stands in for the defaults when neither a preset nor a file is given.</param>
    /// <param name="adapt">What the command itself sets, before options are checked against the model.</param>
    /// <param name="except">An option that the command reads itself.</param>
    /// <param name="isSwept">Whether the job runs variations on it, and not the scenario itself.</param>
    public Scenario Scenario(
        Func<Scenario?>? basis = null, Func<Scenario, Scenario>? adapt = null, string? except = null,
        bool isSwept = false)
    {
        string? file =
            verb.Arguments.Any(one => one.Name == "scenario") ? Argument<string>("scenario") : Value("scenario");
        string? preset = Value("preset") ?? verb.StandardPreset(hasFile: file is not null);
        Scenario scenario = preset is not null
            ? GpuOpinion.Scenario.Preset(preset)
            : (file is null ? basis?.Invoke() : null) ?? new Scenario();
        Parameter[] given = [.. GivenSettings.Where(setting => setting.Name != except)];
        Scenario Set(Scenario so, Parameter setting) =>
            setting.Name == ContactsTable.Option && ContactsTable.IsNamedBy(TextOf(setting))
                ? ContactsTable.Read(so, TextOf(setting))
                : setting.Set(so, TextOf(setting));

        // How to read groups must be known before a scenario file gives them.
        Parameter[] first =
        [
            .. given.Where(
                setting => (setting is GroupsColumns && Value(GroupsFile.Option) is null)
                    || setting.Name == NetworkFile.GroupOption),
        ];
        scenario = file is null ? scenario : ScenarioFile.Read(file, first.Aggregate(scenario, Set));
        scenario = Value(GroupsFile.Option) is null ? scenario : new GroupsFile().Set(scenario, "none");
        scenario = given.Aggregate(scenario, Set);
        scenario = WithAskedAgents(scenario, given);
        scenario = adapt?.Invoke(scenario) ?? scenario;

        // A design's rows may change the model, so it judges what is of use.
        Parameter[] judged = Value("design") is null ? given : [];
        Array.ForEach(judged, setting => UsedSettings.RequireUse(setting, scenario));
        scenario = Origin.ReadFiles(scenario);
        var network = new NetworkLines(scenario);
        Array.ForEach([.. network.Lines], terminal.Note);
        if (network.Json is { } ties)
        {
            inputs["network"] = ties;
        }

        Scenario grouped = NodeGroups.Joined(scenario);
        var report = new StartReport(grouped, isSwept ? null : SocietyOf(grouped));
        foreach (string line in report.Lines)
        {
            terminal.Note(line);
        }

        if (report.Json is { } start)
        {
            inputs["start"] = start;
        }

        var polls = new PollsReport(scenario);
        Array.ForEach([.. polls.Lines], terminal.Note);
        if (polls.Json is { } read)
        {
            inputs["polls_file"] = read;
        }

        Note([.. ForecastChecks.Notes(scenario, isSwept), .. NetworkChecks.Notes(scenario)]);
        var idle = new IdleSettings(isSwept ? [] : given.Select(setting => setting.Name));
        idle.See(scenario);
        terminal.Warn(idle.Warnings);
        return scenario;
    }

    /// <summary>Says what a file of votes held, and what was doubtful in it.</summary>
    public void Report(string name, VoteSample votes)
    {
        terminal.Note($"{name}: {votes}");
        terminal.Warn(votes.Warnings);

        var read = new JsonObject { ["votes"] = votes.Count, ["skipped"] = votes.Skipped, ["mean"] = votes.Mean };
        inputs[name.ToLowerInvariant()] = read;
    }

    /// <summary>The output folder, checked. Without --out, a new one under results/.</summary>
    public Output Output()
    {
        (bool resume, bool overwrite, string? folder) = (Flag("resume"), Flag("overwrite"), Value("out"));
        if ((resume && overwrite) || (resume && folder is null))
        {
            throw new InputException(
                overwrite
                    ? "resume: it cannot be given with --overwrite."
                    : "resume: it needs the job's folder, as --out.");
        }

        var output = new Output(folder is null ? NewFolder() : TextFile.AtHome(folder))
        {
            Mode = resume ? OutputMode.Resume : overwrite ? OutputMode.Overwrite : OutputMode.New,
            Shard = Value("shard") is { } shard ? Shard.Parse(shard) : null,
            DrawsLater = Parse("pictures", Text.Choose<Drawing>, "now or later", Drawing.Now) == Drawing.Later,
        };
        Workspace.RequireUsable(output);
        RequireInputsKept(output);
        Resumable = verb.Resumes ? output.Folder : null;
        return output;
    }

    public EngineOptions EngineOptions(Backend standard = Backend.Auto) => new()
    {
        Backend =
            Parse("backend", Text.Choose<Backend>, "one of " + string.Join(", ", Text.Names<Backend>()), standard),
        Threads = Parse<int?>("threads", text => Numbers.Whole<int>(text), "a whole number from 1 to 1024", null),
        Devices = Parse<int[]>(
            "device",
            text => [.. text.Split(',').Select(Numbers.Whole<int>)],
            "device numbers separated by commas",
            []),
        CheckpointInterval = Parse(
            "checkpoint-seconds",
            Seconds,
            "a number from 0 to 1e6",
            new EngineOptions().CheckpointInterval),
        Checks = Parse("checks", Text.Choose<Checks>, "all or none", Checks.All),
        Warn = terminal.Warn,
        Probe = DriverProbe.Ask,
        Chosen = choice => terminal.Note("backend: " + choice),
    };

    /// <summary>Opens the engine, which the job then owns.</summary>
    public Engine Engine(Backend standard = Backend.Auto)
    {
        engine = new Engine(EngineOptions(standard));
        if (engine.Options.Checks == Checks.None)
        {
            Note([Checker.OffNote]);
        }

        return engine;
    }

    /// <summary>Says what is no fault, but bears on the result. Each note is said once.</summary>
    public void Note(IEnumerable<string> more)
    {
        foreach (string note in more.Where(note => !notes.Contains(note)))
        {
            notes.Add(note);
            terminal.Note("note: " + note);
        }
    }

    /// <summary>After a long job, points to the increments that would have been quicker.</summary>
    public void HintAtSpeed(Scenario scenario)
    {
        bool applies = scenario.Increments == Increments.Gaussian && scenario.TimeNodes > Planner.FewestDiscreteSteps;
        if (applies && clock.Elapsed >= LongJob && Value("increments") is null)
        {
            terminal.Note("hint: --increments discrete gives the same law of the vote in a fraction of the time.");
        }
    }

    /// <summary>Prints the result, as JSON or as lines, with the folder that it went to.</summary>
    public int Print(Output? output, JsonObject json, params IEnumerable<string> lines)
    {
        terminal.ClearBar();
        foreach ((string key, JsonNode input) in inputs)
        {
            json[key] = input;
        }

        if (notes.Count > 0)
        {
            json["notes"] = Json.Of(notes.Select(note => (JsonNode)note));
        }

        if (output is not null)
        {
            json["out"] = output.Folder;
            lines = lines.Append($"Results: {output.Folder}");
        }

        IEnumerable<string> printable = lines.Select(line => Text.Printable(line) + "\n");
        Console.Out.Write(Flag("json") ? Json.Write(json) : string.Concat(printable));
        return Program.Done;
    }

    public void Dispose() => engine?.Dispose();

    /// <summary>
    /// A network's file sets the agents, and replaces a generator. Options that say otherwise are refused.
    /// </summary>
    private static Scenario WithAskedAgents(Scenario s, Parameter[] given)
    {
        bool Has(string name) => given.Any(setting => setting.Name == name);
        if (Has(NetworkParameters.Generator) && Has(NetworkFile.Option))
        {
            throw new InputException($"{NetworkParameters.Generator}: it cannot be given with {NetworkFile.Option}.");
        }

        return Has("agents") ? s with { Origin = s.Origin with { AskedAgents = s.Agents } } : s;
    }

    /// <summary>Null if the scenario is not valid, which the command says in its turn.</summary>
    private static Society? SocietyOf(Scenario scenario)
    {
        try
        {
            CampaignChecks.RequireSides(CampaignParameters.Lead, scenario.InitialLead, scenario.InitialBins);
            SocietyChecks.Require(scenario);
            return new Society(scenario);
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>Overwriting a job of another kind must not cost the files that this one is asked to read.</summary>
    private void RequireInputsKept(Output output)
    {
        static string Full(string path) => Path.TrimEndingDirectorySeparator(Path.GetFullPath(TextFile.AtHome(path)));
        bool IsOwn(FileSet job) => verb.Kind == (job == JobFiles.Design ? JobFiles.Sweep : job).Kind;
        FileSet[] others = output.Mode == OutputMode.Overwrite && Directory.Exists(output.Folder)
            ? [.. JobFiles.In(output.Folder).Where(job => !IsOwn(job))]
            : [];
        string folder = Full(output.Folder);
        bool IsLost(string path) => others.Any(job => path == folder
            || (Path.GetDirectoryName(path) == folder && job.Owns(Path.GetFileName(path)))
            || path.StartsWith(Path.Combine(folder, JobFiles.Ensembles), StringComparison.Ordinal));
        IEnumerable<Token> arguments = parsed.Tokens.Where(word => word.Type == TokenType.Argument);
        IEnumerable<string> words = arguments.Select(word => word.Value);
        List<string> paths = [.. words.Where(word => Path.Exists(TextFile.AtHome(word)))];
        paths.Remove(Value("out") ?? "");
        if (paths.Find(path => IsLost(Full(path))) is { } input)
        {
            throw new InputException($"out: overwriting {output.Folder} would remove {input}, which this command "
                + "reads. A folder holds one job, so choose another.");
        }
    }

    /// <summary>A setting's option, as the library parses it.</summary>
    private string TextOf(Parameter setting) => setting switch
    {
        { IsFlag: true } => Flag(setting.Name) ? "true" : "false",
        { IsRepeated: true } => string.Join('\n', parsed.GetValue<string[]>("--" + setting.Name)!),
        _ => Value(setting.Name)!,
    };

    /// <summary>A name that jobs started in the same second do not share.</summary>
    private string NewFolder() => Path.Combine(
        "results", Invariant($"{verb.Name}-{DateTime.Now:yyyyMMdd-HHmmss}-{Random.Shared.Next(1 << 24):x6}"));

    private static TimeSpan Seconds(string text)
    {
        double seconds = Numbers.Real(text);
        if (seconds is < 0 or > 1e6)
        {
            throw new FormatException("");
        }

        return TimeSpan.FromSeconds(seconds);
    }
}
