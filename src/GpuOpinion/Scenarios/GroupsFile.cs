using GpuOpinion.Input;

namespace GpuOpinion.Scenarios;

/// <summary>The setting that reads groups from a table with a row for each. A scenario keeps the groups.</summary>
internal sealed record GroupsFile() : Parameter(
    Option,
    "Groups, such as districts, age bands or zealots",
    "a table with name and share, and any of seats, openness, alpha, mu, poll-strength, anchoring, initial-lead "
    + "and initial-bins; or none")
{
    public const string Option = "groups-file";

    public override Scenario Set(Scenario scenario, string text)
    {
        string? path = Declare.IsNone(text.Trim()) ? null : text.Trim();
        Origin origin = scenario.Origin with { GroupsPath = path, GroupsDoubts = [], GroupsSheet = "" };
        if (path is null)
        {
            return scenario with { Groups = [], Origin = origin };
        }

        using TextFile file = TextFile.Open(path, TextFile.LargeLimit);
        var table =
            new GroupsTable(file, GroupsColumns.Parse(origin.GroupsColumns), needsShares: !scenario.HasNodeGroups);
        VoterGroup[] groups = table.Read();
        origin = origin with { GroupsDoubts = table.Table.Warnings, GroupsSheet = table.Table.OfSheet };
        return scenario with { Groups = groups, Origin = origin };
    }

    public override object Value(Scenario scenario) => scenario.Groups;

    public override void Check(Scenario scenario) => GroupKeys.Check(scenario.Groups);

    public override string? Show(Scenario scenario) =>
        scenario.Groups.Count == 0 ? null : string.Concat(scenario.Groups.Select(GroupKeys.Table));
}

/// <summary>The setting that gives that table's own headings. It is never written back.</summary>
internal sealed record GroupsColumns() : Parameter(
    Option,
    "The headings of groups-file, where they are not ours",
    "KEY=HEADING for any of a group's keys, separated by commas, as in name=Constituency,share=Electorate")
{
    public const string Option = "groups-columns";

    /// <exception cref="FormatException">It is no such list.</exception>
    public static Dictionary<string, string> Parse(string? text) =>
        text is null ? [] : ColumnNames.Parse(text, GroupsTable.Keys);

    /// <summary>A file that has been read with other headings is read again.</summary>
    public override Scenario Set(Scenario scenario, string text)
    {
        try
        {
            Parse(text);
        }
        catch (FormatException hint)
        {
            throw new InputException($"{Name}: '{Text.Quote(text)}' is not allowed; it takes {Allowed}.{hint.Message}");
        }

        Origin before = scenario.Origin;
        scenario = scenario with { Origin = before with { GroupsColumns = text } };
        bool isStale = before.GroupsPath is not null && before.GroupsColumns != text;
        return isStale ? new GroupsFile().Set(scenario, before.GroupsPath!) : scenario;
    }

    public override void Check(Scenario scenario)
    {
        if (scenario.Origin is { GroupsColumns: not null, GroupsPath: null })
        {
            throw new InputException($"{Name}: it says how to read a {GroupsFile.Option}, and none is given.");
        }
    }

    public override object? Value(Scenario scenario) => null;

    public override string? Show(Scenario scenario) => null;
}
