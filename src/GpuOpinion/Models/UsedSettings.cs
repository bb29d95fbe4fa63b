using GpuOpinion.Scenarios;

namespace GpuOpinion.Models;

/// <summary>Which settings bear on a scenario: those of all models, and its own model's.</summary>
internal static class UsedSettings
{
    private static readonly HashSet<string> Owned =
    [
        .. ModelRules.All
            .SelectMany(model => model.OwnSettings(new Scenario { Density = true }))
            .Select(setting => setting.Name),
    ];

    /// <summary>Those that follow from a forecast's dates.</summary>
    private static readonly string[] OfDates = ["time", "time-nodes"];

    public static IEnumerable<Parameter> Of(Scenario scenario)
    {
        IEnumerable<Parameter> own = Enum.IsDefined(scenario.Model)
            ? ModelRules.Of(scenario).OwnSettings(scenario)
            : [];
        string[] names = [.. own.Select(setting => setting.Name)];
        return Parameters.All
            .Where(setting => !Owned.Contains(setting.Name) || names.Contains(setting.Name))
            .Where(setting => !(scenario.IsForecast && OfDates.Contains(setting.Name)));
    }

    /// <summary>Refuses a setting that was asked for by name, and that the model would ignore.</summary>
    public static void RequireUse(Parameter setting, Scenario scenario)
    {
        bool IsUsed(Scenario by) => Of(by).Any(used => used.Name == setting.Name);
        if (IsUsed(scenario))
        {
            return;
        }

        if (OfDates.Contains(setting.Name))
        {
            throw new InputException($"{setting.Name}: with real polls it follows from the dates. "
                + $"Give vote-date, since or {ForecastParameters.StepsPerDay}.");
        }

        IEnumerable<string> users =
            from model in ModelRules.All
            let plain = new Scenario { Model = model.Model }
            where IsUsed(plain with { Density = true })
            orderby IsUsed(plain) descending
            select model.Title + (IsUsed(plain) ? "" : " with density");
        throw new InputException(
            $"{setting.Name}: {ModelRules.Of(scenario).Title} does not use it; "
                + $"it is for {string.Join(", and ", users)}.");
    }

    /// <summary>
    /// The settings in which two scenarios differ, of those that the first one uses, each with both values.
    /// </summary>
    public static IEnumerable<string> Differences(Scenario first, Scenario second) =>
        from setting in Of(first)
        where setting.Show(first) != setting.Show(second)
        select setting.Key != setting.Name
            ? $"{setting.Name} (other {(setting is StartOption ? "starting bins" : setting.Key.Replace('-', ' '))})"
            : $"{setting.Name} ({setting.Show(first) ?? "unset"} against {setting.Show(second) ?? "unset"})";
}
