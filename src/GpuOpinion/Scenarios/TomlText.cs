using GpuOpinion.Input;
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
}
