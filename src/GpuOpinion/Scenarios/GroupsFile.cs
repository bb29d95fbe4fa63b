using GpuOpinion.Input;

namespace GpuOpinion.Scenarios;

/// <summary>The setting that reads groups from a table with a row for each. A scenario keeps the groups.</summary>
internal sealed record GroupsFile() : Parameter(
    Option,
    "Groups, such as districts",
    "a CSV file with name and share, and any of seats, openness, alpha, mu, poll-strength, initial-lead and "
        + "initial-bins; or none")
{
    public const string Option = "groups-file";

    private static readonly string[] NameHeadings = ["name", "group", "district", "constituency", "state", "region"];
    private static readonly string[] ShareHeadings = ["share", "population", "electorate", "voters", "size"];

    public override Scenario Set(Scenario scenario, string text)
    {
        if (Declare.IsNone(text.Trim()))
        {
            return scenario with { Groups = [] };
        }

        using TextFile file = TextFile.Open(text.Trim(), TextFile.LargeLimit);
        var head = new TableHead(file);
        IEnumerable<string[]> pairs =
            from name in NameHeadings from share in ShareHeadings select new[] { name, share };
        string[] columns = pairs.FirstOrDefault(pair => head.Find(pair) is not null) ?? pairs.First();
        if (head.Find(columns) is not { } header)
        {
            throw new InputException(Table.DescribeMissing(file, head, columns));
        }

        var table = new Table(file, header);
        VoterGroup[] groups = Read(table, table.IndexOf(columns[0]), table.IndexOf(columns[1]));
        Origin origin = scenario.Origin with { Doubts = [.. scenario.Origin.Doubts, .. table.Warnings] };
        return scenario with { Groups = groups, Origin = origin };
    }

    public override void Check(Scenario scenario) => GroupKeys.Check(scenario.Groups);

    public override string? Show(Scenario scenario) =>
        scenario.Groups.Count == 0 ? null : string.Concat(scenario.Groups.Select(GroupKeys.Table));

    private static VoterGroup[] Read(Table table, int nameAt, int shareAt)
    {
        int[] binsAt =
            [.. table.Headings.Index().Where(at => IsBins(at.Item)).Select(at => at.Index)];
        (GroupKey Key, NumberColumn Column)[] optional =
            [.. OptionalColumns(table, [nameAt, shareAt, .. binsAt.Take(1)])];
        var share = new NumberColumn(shareAt, IsRelative: true);
        NumberColumn[] columns = [share, .. optional.Select(one => one.Column)];
        var numbers = new NumberReader(table, columns);
        var signs = new PercentSigns(table, "shares");
        var groups = new List<VoterGroup>();
        var lines = new Dictionary<string, int>();
        IEnumerable<Row> rows = table.Rows([nameAt, .. columns.Select(column => column.Index), .. binsAt]);
        foreach ((int line, string[] cells) in rows.Take(GroupKeys.MostGroups + 1))
        {
            if (Headings.IsSummary(cells[0]))
            {
                table.Warn(
                    $"{table.Place(line)}: the row '{Text.Quote(cells[0])}' sums up the others, and is left out.");
                continue;
            }

            if (!lines.TryAdd(Text.Folded(cells[0]), line))
            {
                int first = lines[Text.Folded(cells[0])];
                throw table.Fault(
                    line, Invariant($"the name '{Text.Quote(cells[0])}' is given twice, first on line {first}."));
            }

            signs.Require(cells[1], line);
            var group = new VoterGroup(cells[0], numbers.Require(cells[1], line, share));
            foreach (((GroupKey key, NumberColumn column), string cell) in optional.Zip(cells[2..]))
            {
                if (!SkippedRows.IsMissing(cell))
                {
                    double value = numbers.Require(cell, line, column);
                    group = TomlText.At(table.Place(line) + ": ", () => key.Set(group, value));
                }
            }

            if (binsAt.Length > 0 && !SkippedRows.IsMissing(cells[^1]))
            {
                OpinionBin[] bins = TomlText.At(table.Place(line) + ": ", () => TomlText.ReadBins(cells[^1]));
                group = group with { InitialBins = bins };
            }

            groups.Add(TomlText.At(table.Place(line) + ": ", () => Checked([group])[0]));
        }

        if (groups.Count == 0)
        {
            throw new InputException($"{table.Name}: there are no groups under the header.");
        }

        return TomlText.At(table.Name + ": ", () => Checked([.. groups]));
    }

    private static bool IsBins(string heading) => Parameters.OfHeading(heading) == Parameters.BinsKey;

    private static VoterGroup[] Checked(VoterGroup[] groups)
    {
        GroupKeys.Check(groups);
        return groups;
    }

    /// <summary>
    /// The keys that have a column. Any other column draws a warning, since it may be a misspelt key.
    /// </summary>
    private static IEnumerable<(GroupKey, NumberColumn)> OptionalColumns(Table table, int[] taken)
    {
        string[] known = [.. GroupKeys.Optional.Select(key => key.Name)];
        var seen = new HashSet<string>();
        foreach ((int index, string heading) in table.Headings.Index().Where(at => !taken.Contains(at.Index)))
        {
            string name = Parameters.OfHeading(heading);
            if (GroupKeys.Optional.FirstOrDefault(key => key.Name == name) is not { } key)
            {
                if (heading.Length > 0)
                {
                    table.Warn(
                        $"{table.Name}: the column '{Text.Quote(heading)}' is not "
                            + $"used.{Text.SuggestOrList(name, known)}");
                }
            }
            else if (seen.Add(name))
            {
                yield return (key, new NumberColumn(index, key.Most));
            }
            else
            {
                throw new InputException($"{table.Name}: two columns are called '{name}'.");
            }
        }
    }
}
