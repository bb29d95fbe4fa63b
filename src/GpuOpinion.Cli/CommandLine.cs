using System.Text.Json;
using GpuOpinion.Input;

namespace GpuOpinion.Cli;

/// <summary>Prepares the words of a command line for the parser, where that would misread them.</summary>
internal static class CommandLine
{
    /// <summary>For a command line that is too long for the system: a file with a JSON list of words.</summary>
    private const string FromFile = "--arguments";

    public static string[] Expanded(string[] args)
    {
        if (args is not [FromFile, var path])
        {
            return args;
        }

        using TextFile file = TextFile.Open(path, TextFile.LargeLimit);
        using TextReader reader = file.Read();
        try
        {
            using var words = JsonDocument.Parse(reader.ReadToEnd());
            return [.. words.RootElement.EnumerateArray().Select(word => word.GetString() ?? "")];
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new InputException($"{path}: {FromFile} takes a JSON list of strings.", error);
        }
    }

    /// <summary>
    /// The parser would take an unknown option for a file's name, the next word for a missing value, and a flag's value
    /// for a file unless that is true or false.
    /// </summary>
    public static string[] Checked(Verb verb, string[] args)
    {
        string[] names = [.. verb.Options.Select(option => option.Name)];
        string[] words = [.. args];
        for (int i = 0; i < words.Length && words[i] != "--"; i++)
        {
            string[] parts = words[i].Split('=', 2);
            string name = parts[0];
            if (!IsOption(name) || name == "-h")
            {
                continue;
            }

            if (verb.Options.FirstOrDefault(option => option.Name == name) is not { } known)
            {
                string hint = Text.SuggestOrList(name, names);
                throw new InputException($"{verb.Name} has no option '{Text.Quote(name)}'.{hint}");
            }

            if (known.ValueType == typeof(bool))
            {
                words[i] = parts is [_, var value] ? $"{name}={Truth(name, value)}" : name;
            }
            else if (parts is [_, ""])
            {
                throw new InputException($"{name[2..]}: its value is missing; nothing follows {name}=.");
            }
            else if (parts.Length == 1 && words.ElementAtOrDefault(i + 1) is { } next && IsOption(next))
            {
                string cause = $"{name} is followed by the option {Text.Quote(next)}";
                throw new InputException($"{name[2..]}: its value is missing; {cause}.");
            }
        }

        return words;
    }

    private static bool IsOption(string word) => word.StartsWith("--", StringComparison.Ordinal) || word == "-h";

    private static string Truth(string name, string value) => value.ToUpperInvariant() switch
    {
        "TRUE" or "YES" or "ON" or "1" => "true",
        "FALSE" or "NO" or "OFF" or "0" => "false",
        _ => throw new InputException($"{name[2..]}: '{Text.Quote(value)}' is not allowed; it takes true or false."),
    };
}
