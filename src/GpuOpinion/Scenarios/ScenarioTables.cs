using GpuOpinion.Input;
using Tomlyn.Syntax;

namespace GpuOpinion.Scenarios;

/// <summary>The settings that a scenario file gives as a table for each item. They replace any earlier items.</summary>
internal static class ScenarioTables
{
    /// <summary>From tables such as [[campaigns]].</summary>
    public static Scenario Apply(Scenario scenario, string key, TableSyntaxBase[] tables, string source)
    {
        string[] known = [.. Parameters.All.Where(setting => setting.IsTables).Select(setting => setting.Key)];
        if (!known.Contains(key) || tables.Any(table => table is not TableArraySyntax))
        {
            throw new InputException($"{TomlText.Place(source, tables[0].Span)}a scenario has no [sections] but "
                + $"{Text.List(known.Select(name => $"[[{name}]]"))}; remove or correct this line.");
        }

        return Apply(
            scenario, key, [.. tables.Select(table => new Item(TomlText.Place(source, table.Span), table.Items))]);
    }

    /// <summary>From a list of inline tables.</summary>
    public static Scenario Apply(Scenario scenario, string key, ArraySyntax list)
    {
        if (list.Items.Any(item => item.Value is not InlineTableSyntax))
        {
            throw new InputException($"{key}: it takes tables, each under [[{key}]] or in braces.");
        }

        IEnumerable<InlineTableSyntax> tables = list.Items.Select(item => (InlineTableSyntax)item.Value!);
        return Apply(
            scenario, key, [.. tables.Select(table => new Item("", table.Items.Select(item => item.KeyValue!)))]);
    }

    private static Scenario Apply(Scenario scenario, string key, List<Item> items)
    {
        T[] Each<T>(Func<Fields, T> read) =>
            [.. items.Select(item => TomlText.At(item.Place, () => read(FieldsOf(key, item))))];
        return key == SocietyParameters.GroupsKey
            ? new GroupsFile().Set(
                scenario,
                "none") with
            { Groups = Each(table => GroupKeys.Read(table, needsShare: !scenario.HasNodeGroups)) }
            : scenario with { Campaigns = Each(CampaignParameters.Read) };
    }

    private static Fields FieldsOf(string kind, Item item)
    {
        var values = new Dictionary<string, ValueSyntax?>();
        foreach (KeyValueSyntax entry in item.Entries)
        {
            if (!values.TryAdd(TomlText.Key(entry.Key), entry.Value))
            {
                throw new InputException($"{kind}: '{Text.Quote(TomlText.Key(entry.Key))}' is given twice.");
            }
        }

        return new Fields(kind, values);
    }

    private sealed record Item(string Place, IEnumerable<KeyValueSyntax> Entries);
}
