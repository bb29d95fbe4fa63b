using System.Text;
using GpuOpinion.Input;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace GpuOpinion.Scenarios;

/// <summary>Scenarios as TOML: flat keys named as the options, whose values go through the options' own parsers.</summary>
internal static class ScenarioFile
{
    /// <summary>The version of scenario files and result folders. A file without the key is of version 1.</summary>
    public const int Format = 1;

    public static Scenario Read(string path, Scenario basis) => Parse(TextFile.ReadSmall(path), path, Path.GetDirectoryName(path) ?? "", basis);

    /// <summary>Lays a file's keys over a scenario. A file of bins is looked for from <paramref name="folder"/>.</summary>
    public static Scenario Parse(string toml, string source, string folder, Scenario basis)
    {
        var seen = new HashSet<string>();
        foreach (KeyValueSyntax entry in Document(toml, source).KeyValues)
        {
            string key = Parameters.Normalise(entry.Key switch
            {
                { DotKeys.ChildrenCount: 0, Key: BareKeySyntax bare } => bare.Key?.Text,
                { DotKeys.ChildrenCount: 0, Key: StringValueSyntax quoted } => quoted.Value,
                var dotted => dotted?.ToString(),
            } ?? "");
            try
            {
                basis = seen.Add(key == Parameters.BinsKey ? Parameters.BinsOption : key)
                    ? Apply(basis, key, entry.Value, folder)
                    : throw new InputException($"{key}: this setting is given twice.");
            }
            catch (InputException error)
            {
                throw At(source, entry.Span, error.Message);
            }
        }

        return basis;
    }

    public static string Write(Scenario scenario)
    {
        var toml = new StringBuilder(Invariant($"format = {Format}\n"));
        foreach (Parameter parameter in Parameters.All.Where(p => p.AppliesTo(scenario)))
        {
            if (parameter.Show(scenario) is { } value)
            {
                toml.Append(parameter.Name == Parameters.BinsOption ? Parameters.BinsKey : parameter.Name).Append(" = ").Append(value).Append('\n');
            }
        }

        return toml.ToString();
    }

    public static InputException NewerFormat(string source, string format) =>
        new(Invariant($"{source}: this is format {Text.Quote(format)}, and this version reads format {Format}. Update GpuOpinion."));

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
            throw At(source, fault.Span, $"'{Text.Quote(line.Trim())}' is not TOML ({Text.Quote(fault.Message)}). "
                + "Write key = value, with decimal points, words in straight quotes, lists in brackets, and # before a comment.");
        }

        return document.Tables.FirstOrDefault() is { } table ? throw At(source, table.Span, "a scenario has no [sections]; remove this line.") : document;
    }

    private static Scenario Apply(Scenario scenario, string key, ValueSyntax? value, string folder) => key switch
    {
        "format" => Plain(value) == Invariant($"{Format}") ? scenario : throw NewerFormat(key, Plain(value)),
        Parameters.BinsKey => scenario with { InitialBins = ReadBins(value) },
        Parameters.BinsOption => scenario.With(key, Path.Combine(folder, Plain(value))),
        "polls" when value is ArraySyntax times =>
            scenario.With(key, times.Items.ChildrenCount == 0 ? "none" : string.Join(',', times.Items.Select(item => Plain(item.Value)))),
        _ => scenario.With(key, Plain(value)),
    };

    private static OpinionBin[] ReadBins(ValueSyntax? value)
    {
        var malformed = new InputException($"{Parameters.BinsKey}: it takes a list of [from, to, share].");
        double Number(ArrayItemSyntax item) => Numbers.TryReal(Plain(item.Value), out double number) ? number : throw malformed;
        OpinionBin Bin(ArrayItemSyntax item) =>
            (item.Value as ArraySyntax)?.Items.Select(Number).ToArray() is [var from, var to, var share] ? new(from, to, share) : throw malformed;
        OpinionBin[] bins = [.. (value as ArraySyntax ?? throw malformed).Items.Select(Bin)];
        Bins.Check(bins);
        return bins;
    }

    /// <summary>A value as it would be typed after an option.</summary>
    private static string Plain(ValueSyntax? value) => value switch
    {
        StringValueSyntax text => text.Value ?? "",
        IntegerValueSyntax whole => Invariant($"{whole.Value}"),
        FloatValueSyntax real => Numbers.Show(real.Value),
        BooleanValueSyntax flag => flag.Value ? "true" : "false",
        _ => value?.ToString().Trim() ?? "",
    };

    private static InputException At(string source, SourceSpan span, string message) => new(Invariant($"{source}, line {span.Start.Line + 1}: {message}"));
}
