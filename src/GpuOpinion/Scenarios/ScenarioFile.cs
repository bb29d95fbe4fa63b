using System.Text;
using System.Text.RegularExpressions;
using GpuOpinion.Input;
using GpuOpinion.Networks;
using GpuOpinion.Starts;
using GpuOpinion.Surveys;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace GpuOpinion.Scenarios;

/// <summary>
/// Scenarios as TOML: keys named as the options, whose values go through the options' own parsers. A file of
/// starting opinions is only named here; <see cref="Origin.ReadFiles(Scenario)"/> reads it.
/// </summary>
internal static partial class ScenarioFile
{
    /// <summary>The version of scenario files and result folders. A file without the key is of version 1.</summary>
    public const int Format = 1;

    public static Scenario Read(string path, Scenario basis)
    {
        using TextFile file = TextFile.Open(path, TextFile.SmallLimit);
        using TextReader reader = file.Read();
        Scenario read = Parse(reader.ReadToEnd(), path, Path.GetDirectoryName(TextFile.AtHome(path)) ?? "", basis);

        // Only names and labels can suffer from a wrong guess, and a comment cannot.
        bool hasNames = read.Groups.Count > 0 || read.Origin.Start.Path.Length > 0;
        string[] doubts = [.. read.Origin.Doubts, .. hasNames ? file.Doubts : []];
        return read with { Origin = read.Origin with { Doubts = doubts } };
    }

    /// <summary>
    /// Lays a file's keys over a scenario. Other files are looked for from <paramref name="folder"/>.
    /// </summary>
    public static Scenario Parse(string toml, string source, string folder, Scenario basis)
    {
        var seen = new HashSet<string>();
        DocumentSyntax document = Document(toml, source);
        void Once(string key, string place)
        {
            if (!seen.Add(Parameters.All.FirstOrDefault(setting => setting.Name == key)?.Key ?? key))
            {
                throw new InputException($"{place}{key}: this setting is given twice.");
            }
        }

        foreach (KeyValueSyntax entry in document.KeyValues.OrderBy(entry => Turn(TomlText.Key(entry.Key))))
        {
            string key = TomlText.Key(entry.Key);
            string place = TomlText.Place(source, entry.Span);
            Once(key, place);
            basis = TomlText.At(place, () => Apply(basis, key, entry.Value, folder));
            if (key == Parameters.BinsOption)
            {
                basis = basis with { Origin = basis.Origin with { StartPlace = place } };
            }
        }

        foreach (IGrouping<string, TableSyntaxBase> tables in
            document.Tables.GroupBy(table => TomlText.Key(table.Name)))
        {
            Once(tables.Key, TomlText.Place(source, tables.First().Span));
            basis = ScenarioTables.Apply(basis, tables.Key, [.. tables], source);
        }

        if (seen.Contains(NetworkOption.CopyKey) && seen.Contains(NetworkParameters.Generator))
        {
            throw new InputException($"{source}: it gives both network and {NetworkFile.Option}. Keep one.");
        }

        if (seen.Contains(NetworkOption.CopyKey))
        {
            long? asked = seen.Contains("agents") ? basis.Agents : null;
            basis = basis with { Origin = basis.Origin with { AskedAgents = asked } };
        }

        if (seen.All(key => key == "format"))
        {
            string doubt = $"The scenario file {source} holds no settings, so it changes nothing.";
            basis = basis with { Origin = basis.Origin with { Doubts = [.. basis.Origin.Doubts, doubt] } };
        }

        return basis;
    }

    /// <param name="scenario">What to write.</param>
    /// <param name="settings">Which of its settings.</param>
    /// <param name="isForForecasts">Whether the file may be laid over their preset, and must then replace it.</param>
    public static string Write(Scenario scenario, IEnumerable<Parameter> settings, bool isForForecasts = false)
    {
        var toml = new StringBuilder(Invariant($"format = {Format}\n"));
        Scenario[] beneath = isForForecasts || scenario.IsForecast
            ? [new(), Scenario.Preset(ForecastParameters.Preset)]
            : [new()];
        foreach (Parameter setting in settings.OrderBy(setting => setting.IsTables))
        {
            string? value = setting.Show(scenario);
            if (value is not null && !(setting.IsExtension && beneath.All(other => value == setting.Show(other))))
            {
                toml.Append(setting.IsTables ? value : $"{setting.Key} = {value}\n");
            }
        }

        return toml.ToString();
    }

    /// <summary>Whether a setting's value is a path, which starts from the folder of the file that gives it.</summary>
    public static bool NamesFile(string setting) => setting.EndsWith("-file", StringComparison.Ordinal);

    public static InputException NewerFormat(string source, string format) => new(Invariant(
        $"{source}: this is format {Text.Quote(format)}, and this version reads format {Format}. Update GpuOpinion."));

    /// <summary>
    /// A file's keys hold together, in any order. So what others build on comes first, and a lead last.
    /// </summary>
    private static int Turn(string key) => key switch
    {
        GroupsColumns.Option or NetworkFile.GroupOption or NetworkOption.CopyKey => -1,
        NetworkParameters.Generator => -2,
        CampaignParameters.Lead => 1,
        _ => 0,
    };

    private static DocumentSyntax Document(string toml, string source)
    {
        // The parser rejects the mark of an undecodable byte even in a comment.
        toml = toml.Replace("\r\n", "\n").Replace('\r', '\n').Replace('\uFFFD', '?');
        DocumentSyntax document;
        try
        {
            document = SyntaxParser.Parse(toml, source, validate: false);
        }
        catch (Tomlyn.TomlException error)
        {
            throw new InputException($"{source}: this is not TOML: {Text.Printable(error.Message)}", error);
        }

        if (document.Diagnostics.FirstOrDefault(d => d.Kind == DiagnosticMessageKind.Error) is { } fault)
        {
            string line = toml.Split('\n').ElementAtOrDefault(fault.Span.Start.Line) ?? "";
            string remedy = HugeNumber().Match(line) is { Success: true } huge
                ? $"TOML's whole numbers end at 2^63 - 1, so quote this one: \"{huge.Groups[1].Value}\"."
                : "Write key = value, with decimal points, words in straight quotes, lists in brackets, "
                    + "and # before a comment.";
            throw new InputException($"{TomlText.Place(source, fault.Span)}'{Text.Quote(line.Trim())}' is not TOML "
                + $"({Text.Quote(fault.Message)}). {remedy}");
        }

        return document;
    }

    [GeneratedRegex(@"=\s*\+?((?:[0-9]_?){19,40})\s*(#|$)")]
    private static partial Regex HugeNumber();

    private static Scenario Apply(Scenario scenario, string key, ValueSyntax? value, string folder)
    {
        if (key == "format")
        {
            if (TomlText.Plain(value) != Invariant($"{Format}"))
            {
                throw NewerFormat(key, TomlText.Plain(value));
            }

            return scenario;
        }

        if (key == Parameters.BinsKey)
        {
            return Origin.WithoutLead(scenario with { InitialBins = TomlText.ReadBins(value) });
        }

        if (key == NetworkOption.CopyKey)
        {
            return NetworkOption.Replaced(
                scenario,
                FileNetwork.Load(folder, TomlText.Plain(value))) with
            { Network = NetworkKind.None };
        }

        if (key == RealPollsToml.Key)
        {
            return scenario with { RealPolls = RealPollsToml.Read(value) };
        }

        Parameter setting = Parameters.Find(key);
        if (setting.IsTables && value is ArraySyntax list)
        {
            return ScenarioTables.Apply(scenario, setting.Key, list);
        }

        string[]? items = (value as ArraySyntax)?.Items.Select(item => TomlText.Plain(item.Value)).ToArray();
        string text = key switch
        {
            _ when NamesFile(key) && key != Parameters.BinsOption && Declare.IsNone(TomlText.Plain(value)) => "none",
            _ when NamesFile(key) && TomlText.Plain(value) != TextFile.StandardInput =>
                Path.Combine(folder, TextFile.AtHome(TomlText.Plain(value))),
            GroupsColumns.Option or PollColumns.Option when value is InlineTableSyntax headings =>
                TomlText.Plain(headings),
            PollsFile.WhereOption when items is not null => items is [] ? "none" : string.Join('\n', items),
            Parameters.ScaleOption when items is not null => ScaleOf((ArraySyntax)value!, items),
            _ when setting.IsList && value is ArraySyntax values => TomlText.Plain(values),
            _ => TomlText.Plain(value),
        };
        return setting.Set(scenario, text);
    }

    /// <summary>Two numbers are a scale's ends, and any other list holds its labels.</summary>
    private static string ScaleOf(ArraySyntax list, string[] items) =>
        items.Length == 2 && list.Items.All(item => item.Value is IntegerValueSyntax or FloatValueSyntax)
            ? string.Join(':', items)
            : new LabelScale(items).ToString();
}
