using System.CommandLine;
using GpuOpinion.Input;
using GpuOpinion.Scenarios;

namespace GpuOpinion.Cli;

/// <summary>
/// A command of the tool, and the groups of options that several share. Values are taken as text and parsed by the
/// library, so that an option and a key of a scenario file get the same message.
/// </summary>
internal abstract class Verb : Command
{
    protected Verb(string name, string description)
        : base(name, description) => Flag("json", "Print one JSON object instead of text.");

    /// <summary>Whether an interrupted job can be finished with --resume.</summary>
    public bool Resumes { get; private set; }

    /// <summary>The kind of folder that it writes.</summary>
    public virtual string Kind => Name;

    /// <summary>The settings that it has as options.</summary>
    public IReadOnlyList<Parameter> Settings { get; private set; } = [];

    public abstract int Execute(Job job);

    /// <summary>The preset that it starts from unasked, if any.</summary>
    public virtual string? StandardPreset(bool hasFile) => null;

    protected static string? DefaultOf(Parameter setting) => setting.Show(new Scenario())?.Trim('"', '[', ']');

    protected void Flag(string name, string help) => Options.Add(new Option<bool>("--" + name) { Description = help });

    protected void Value(string name, string form, string help, bool required = false) =>
        Options.Add(new Option<string>("--" + name) { Description = help, HelpName = form, Required = required });

    protected void AddScenario(params IEnumerable<Parameter> except)
    {
        Arguments.Add(new Argument<string>("scenario")
        {
            Description = "A TOML file of settings. Later wins: defaults, preset, file, options.",
            Arity = ArgumentArity.ZeroOrOne,
        });
        AddSettings(except);
    }

    protected void AddSettings(IEnumerable<Parameter> except)
    {
        Settings = [.. Parameters.All.ExceptBy(except.Select(setting => setting.Name), setting => setting.Name)];
        Value(
            "preset",
            "name",
            $"Start from one of the paper's tests, or an example: {string.Join(", ", Scenario.PresetNames)}.");
        foreach (Parameter parameter in Settings)
        {
            string standard = DefaultOf(parameter) is { } value ? $" Default {value}." : "";
            if (parameter.IsFlag)
            {
                Flag(parameter.Name, parameter.Meaning + ".");
            }
            else if (parameter.IsRepeated)
            {
                string help = $"{parameter.Meaning}. It takes {parameter.Allowed}.";
                Options.Add(new Option<string[]>("--" + parameter.Name) { Description = help, HelpName = "value" });
            }
            else
            {
                Value(parameter.Name, "value", $"{parameter.Meaning}. It takes {parameter.Allowed}.{standard}");
            }
        }
    }

    protected void AddEngine()
    {
        Value(
            "backend",
            "name",
            $"One of {string.Join(", ", Text.Names<Backend>())}. Default auto: a GPU if it is quicker, else cpu.");
        Value("threads", "count", "Threads for the cpu and reference back ends. Default: all that are granted.");
        Value("device", "list", "The GPUs that share the runs, by their numbers in devices, separated by commas.");
    }

    protected void AddChecks() => Value(
        "checks",
        "all|none",
        "Whether intervals allow for the errors of the time step and the grid. Default all; none is a little quicker.");

    protected void AddOutput(bool resumes, bool shards = false, bool needsPictures = false)
    {
        Resumes = resumes;
        Value("out", "dir", "The folder to write. Default: a new one under results/.");
        Flag("overwrite", "Remove an earlier job's files from that folder, and leave all others.");
        if (!needsPictures)
        {
            Value("pictures", "now|later", "When to draw. Default now; later leaves that to the command draw.");
        }

        if (resumes)
        {
            Flag("resume", "Finish the same job in that folder, or extend it to more runs.");
            Value("checkpoint-seconds", "seconds", "How often the state of a long run is saved. Default 30.");
        }

        if (shards)
        {
            Value("shard", "I/N", "Compute only share I of N of the work, with I from 0; merge joins them.");
        }
    }
}
