using GpuOpinion.Input;
using Tomlyn.Syntax;

namespace GpuOpinion.Scenarios;

/// <summary>The keys of one table in a scenario file, with their values.</summary>
/// <param name="kind">What the table is one of.</param>
/// <param name="values">By key, in lower case and with hyphens.</param>
internal sealed class Fields(string kind, IReadOnlyDictionary<string, ValueSyntax?> values)
{
    public void RequireKeys(string[] needed, string[] optional)
    {
        string[] known = [.. needed, .. optional];
        if (values.Keys.FirstOrDefault(key => !known.Contains(key)) is { } stray)
        {
            bool isSetting = Parameters.All.Any(setting => setting.Name == stray || setting.Key == stray);
            string hint = isSetting
                ? " Settings of the whole scenario go above the first table."
                : Input.Text.SuggestOrList(stray, known);
            throw new InputException($"{kind}: '{Input.Text.Quote(stray)}' is not one of its keys.{hint}");
        }

        if (needed.FirstOrDefault(key => !values.ContainsKey(key)) is { } missing)
        {
            throw new InputException($"{kind}: '{missing}' is missing.");
        }
    }

    /// <summary>Null if the key is not there.</summary>
    public string? Text(string key) => values.TryGetValue(key, out ValueSyntax? value) ? TomlText.Plain(value) : null;

    /// <summary>Empty if the key is not there.</summary>
    public OpinionBin[] Bins(string key) =>
        values.TryGetValue(key, out ValueSyntax? value) ? TomlText.ReadBins(value) : [];

    public double Real(string key)
    {
        if (!Numbers.TryReal(Text(key)!, out double value))
        {
            string quoted = Input.Text.Quote(Text(key)!);
            throw new InputException($"{kind}: {key} is '{quoted}', which is not a finite number.");
        }

        return value;
    }
}
