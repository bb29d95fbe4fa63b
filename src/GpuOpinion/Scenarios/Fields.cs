using GpuOpinion.Input;

namespace GpuOpinion.Scenarios;

/// <summary>
/// The keys of one table in a scenario file, with their values as they would be typed after an option.
/// </summary>
/// <param name="kind">What the table is one of.</param>
/// <param name="values">By key, in lower case and with hyphens.</param>
internal sealed class Fields(string kind, IReadOnlyDictionary<string, string> values)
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
    public string? Text(string key) => values.GetValueOrDefault(key);

    public double Real(string key)
    {
        if (!Numbers.TryReal(values[key], out double value))
        {
            throw new InputException(
                $"{kind}: {key} is '{Input.Text.Quote(values[key])}', which is not a finite number.");
        }

        return value;
    }
}
