using GpuOpinion.Input;

namespace GpuOpinion.Scenarios;

/// <summary>Reads groups from a table with a row for each.</summary>
internal sealed class GroupsTable
{
    private const string Name = "name";
    private const string Share = "share";
    private const int MostListed = 6;

    /// <summary>Beyond the groups, a table may have so many rows that sum them up.</summary>
    private const int MostTotals = 256;

    /// <summary>The headings that serve unasked, in order.</summary>
    private static readonly string[] NameHeadings = [Name, "group", "district", "constituency", "state", "region"];
    private static readonly string[] ShareHeadings = [Share, "population", "electorate", "voters", "size"];

    /// <summary>Where the column of each key stands, if it has one.</summary>
    private readonly Dictionary<string, int> places = [];

    /// <param name="file">The table.</param>
    /// <param name="own">Its own headings for some keys.</param>
    /// <param name="needsShares">False where the groups' sizes come from a network, and no shares are read.</param>
    public GroupsTable(TextFile file, Dictionary<string, string> own, bool needsShares)
    {
        var head = new TableHead(file);
        string[] names = own.TryGetValue(Name, out string? name) ? [name] : NameHeadings;
        string[] shares = own.TryGetValue(Share, out string? share) ? [share] : needsShares ? ShareHeadings : names;
        string[]? pair = names.SelectMany(_ => shares, string[] (a, b) => [a, shares == names ? a : b])
            .FirstOrDefault(pair => head.Find([.. pair, .. own.Values]) is not null);
        if (pair is null)
        {
            throw Missing(file, head, [names, shares, .. own.Values.Select(string[] (heading) => [heading])]);
        }

        Table = new Table(file, head.Find([.. pair, .. own.Values])!);
        var named = new Dictionary<string, string>(own) { [Name] = pair[0], [Share] = pair[1] };
        foreach ((string key, string heading) in named)
        {
            places[key] = Table.IndexOf(heading);
        }

        FindOtherColumns(own);
    }

    public static IReadOnlyList<string> Keys { get; } =
        [Name, Share, .. GroupKeys.Optional.Select(key => key.Name), Parameters.BinsKey];

    public Table Table { get; }

    public VoterGroup[] Read()
    {
        GroupKey[] optional = [.. GroupKeys.Optional.Where(key => places.ContainsKey(key.Name))];
        var share = new NumberColumn(places[Share], IsRelative: true);
        bool hasShares = places[Share] != places[Name];
        NumberColumn[] columns = [share, .. optional.Select(key => new NumberColumn(places[key.Name], key.Most))];
        int[] bins = places.TryGetValue(Parameters.BinsKey, out int binsAt) ? [binsAt] : [];
        var numbers = new NumberReader(Table, columns);
        var signs = new PercentSigns(Table, "shares");
        bool hasSeats = optional is [{ IsWhole: true }, ..];
        var totals = new Totals(Table, numbers) { Amounts = hasSeats ? [(1, share), (2, columns[1])] : [(1, share)] };
        IEnumerable<Row> rows = Table.Rows([places[Name], .. columns.Select(column => column.Index), .. bins]);
        rows = rows.Take(GroupKeys.MostGroups + MostTotals).Where(IsGroup);
        var groups = new List<VoterGroup>();
        var lines = new Dictionary<string, int>();
        foreach ((int line, string[] cells) in hasShares ? totals.Without(rows) : rows)
        {
            if (!lines.TryAdd(Text.Folded(cells[0]), line))
            {
                string twice = $"the name '{Text.Quote(cells[0])}' is given twice";
                throw Table.Fault(line, Invariant($"{twice}, first on line {lines[Text.Folded(cells[0])]}."));
            }

            signs.Require(hasShares ? cells[1] : "", line);
            string place = Table.Place(line) + ": ";
            var group = new VoterGroup(cells[0], hasShares ? numbers.Require(cells[1], line, share) : 0);
            foreach ((GroupKey key, NumberColumn column, string cell) in optional.Zip(columns[1..], cells[2..]))
            {
                double? value = SkippedRows.IsMissing(cell) ? null : numbers.Require(cell, line, column);
                group = value is null ? group : TomlText.At(place, () => key.Set(group, value.Value));
            }

            if (bins.Length > 0 && !SkippedRows.IsMissing(cells[^1]))
            {
                group = group with { InitialBins = TomlText.At(place, () => TomlText.ReadBins(cells[^1])) };
            }

            TomlText.At(place, () => GroupKeys.Check([group]));
            groups.Add(group);
        }

        if (groups.Count == 0)
        {
            throw new InputException($"{Table.Name}: there are no groups under the header.");
        }

        TomlText.At(Table.Name + ": ", () => GroupKeys.Check(groups));
        return [.. groups];
    }

    /// <summary>Blames a column for which the table has none of the headings that would serve.</summary>
    private static InputException Missing(TextFile file, TableHead head, string[][] wanted)
    {
        string[] present = head.Guess()?.Headings ?? [];
        string Best(string[] headings) =>
            headings.FirstOrDefault(heading => present.Any(other => Text.Same(other, heading)), headings[0]);
        return new InputException(Table.DescribeMissing(file, head, [.. wanted.Select(Best).Distinct()])
            + $" Name the table's own columns with --{GroupsColumns.Option} name=HEADING,share=HEADING.");
    }

    private bool IsGroup(Row row)
    {
        if (row.IsLone)
        {
            Table.Remark(row.Line, "this has a single value, and is left out as a note.");
        }

        return !row.IsLone;
    }

    /// <summary>Those that are headed by a key. The rest share one warning, since any may be a misspelt key.</summary>
    private void FindOtherColumns(Dictionary<string, string> own)
    {
        int[] taken = [.. places.Values];
        var unused = new List<string>();
        foreach ((int index, string heading) in Table.Headings.Index().Where(at => !taken.Contains(at.Index)))
        {
            string key = Parameters.OfHeading(heading);
            if (!Keys.Skip(2).Contains(key) || own.ContainsKey(key))
            {
                unused.AddRange(heading.Length > 0 ? [heading] : []);
            }
            else if (!places.TryAdd(key, index))
            {
                throw new InputException($"{Table.Name}: two columns are called '{key}'.");
            }
        }

        string[] free = [.. Keys.Except(places.Keys)];
        string hint = unused.Select(heading => Text.Suggest(Parameters.OfHeading(heading), free))
            .FirstOrDefault(near => near.Length > 0, $" A group may also have {Text.List(free)}.");
        if (unused.Count > 0)
        {
            string subject = unused is [var only]
                ? $"the column '{Text.Quote(only)}' is"
                : $"the columns {Text.List(unused, MostListed)} are";
            Table.Warn($"{Table.Name}: {subject} not used.{(free.Length > 0 ? hint : "")}");
        }
    }
}
