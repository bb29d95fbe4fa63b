using GpuOpinion.Input;
using GpuOpinion.Starts;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace GpuOpinion.Scenarios;

/// <summary>Pieces of a TOML document as text.</summary>
internal static class TomlText
{
    /// <summary>A key as settings are named.</summary>
    public static string Key(KeySyntax? key)
    {
        string? text = key switch
        {
            { DotKeys.ChildrenCount: 0, Key: BareKeySyntax bare } => bare.Key?.Text,
            { DotKeys.ChildrenCount: 0, Key: StringValueSyntax quoted } => quoted.Value,
            _ => key?.ToString(),
        };
        return Parameters.Normalise(text ?? "");
    }

    /// <summary>A value as it would be typed after an option.</summary>
    public static string Plain(ValueSyntax? value) => value switch
    {
        StringValueSyntax text => text.Value ?? "",
        IntegerValueSyntax whole => Invariant($"{whole.Value}"),
        FloatValueSyntax real => Numbers.Show(real.Value),
        BooleanValueSyntax flag => flag.Value ? "true" : "false",
        DateTimeValueSyntax date => date.Token?.Text ?? "",
        _ => value?.ToString().Trim() ?? "",
    };

    /// <summary>What heads a message about a piece.</summary>
    public static string Place(string source, SourceSpan span) => Invariant($"{source}, line {span.Start.Line + 1}: ");

    /// <summary>Reads something, and says where if it is refused.</summary>
    public static T At<T>(string place, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException error)
        {
            throw new InputException(place + error.Message, error);
        }
    }

    public static void At(string place, Action check) => At(place, () =>
    {
        check();
        return true;
    });

    /// <summary>Bins in a table's cell, written as in a scenario file.</summary>
    public static OpinionBin[] ReadBins(string list)
    {
        DocumentSyntax document = SyntaxParser.Parse("bins = " + list, "", validate: false);
        return ReadBins(document.HasErrors ? null : document.KeyValues.First().Value);
    }

    public static OpinionBin[] ReadBins(ValueSyntax? value)
    {
        static double Number(ArrayItemSyntax item) =>
            Numbers.TryReal(TomlText.Plain(item.Value), out double x) ? x : double.NaN;
        static double[] Triple(ArrayItemSyntax item) => [.. (item.Value as ArraySyntax)?.Items.Select(Number) ?? []];
        double[][]? rows = (value as ArraySyntax)?.Items.Select(Triple).ToArray();
        if (rows is null || rows.Any(row => row.Length != 3 || row.Any(double.IsNaN)))
        {
            throw new InputException($"{Parameters.BinsKey}: it takes a list of [from, to, share].");
        }

        OpinionBin[] bins = Bins.Joined(rows.Select(row => new OpinionBin(row[0], row[1], row[2])));
        Bins.Check(bins, Parameters.BinsKey);
        return bins;
    }

    public static string Of(IReadOnlyList<OpinionBin> bins)
    {
        static string Line(OpinionBin bin) =>
            $"  [{Numbers.Toml(bin.From)}, {Numbers.Toml(bin.To)}, {Numbers.Toml(bin.Share)}],\n";
        return $"[\n{string.Concat(bins.Select(Line))}]";
    }

    /// <summary>A table in braces, as KEY=VALUE with commas between those.</summary>
    public static string Plain(InlineTableSyntax table) =>
        string.Join(',', table.Items.Select(item => $"{Key(item.KeyValue?.Key)}={Plain(item.KeyValue?.Value)}"));

    /// <summary>A list with commas between its items, and a list of lists with slashes between those.</summary>
    public static string Plain(ArraySyntax list)
    {
        string Shown(ValueSyntax? value) => value is ArraySyntax row ? Plain(row) : Plain(value);
        IEnumerable<string> items = list.Items.Select(item => Shown(item.Value));
        char separator = list.Items.Any(item => item.Value is ArraySyntax) ? '/' : ',';
        return list.Items.Any() ? string.Join(separator, items) : "none";
    }
}
