using GpuOpinion.Input;

namespace GpuOpinion.Scenarios;

/// <summary>
/// Reads contacts from a table with the listeners' names in its first column, and a column headed by each group.
/// </summary>
internal static class ContactsTable
{
    public const string Option = "contacts";

    /// <summary>Whether the option's text names a file, and is no matrix.</summary>
    public static bool IsNamedBy(string text) => Path.GetExtension(text) is [_, var first, _, ..]
        && char.IsAsciiLetter(first);

    /// <summary>The scenario with the table's contacts, in the order of its groups.</summary>
    public static Scenario Read(Scenario scenario, string path)
    {
        string[] names = [.. scenario.Groups.Select(group => group.Name)];
        if (names.Length == 0)
        {
            throw new InputException($"{Option}: a table is matched to the groups by name, and there are none.");
        }

        using TextFile file = TextFile.Open(path, TextFile.LargeLimit);
        var head = new TableHead(file);
        if (head.Find(names) is not { } header)
        {
            throw new InputException(Table.DescribeMissing(file, head, names));
        }

        var table = new Table(file, header);
        NumberColumn[] columns = [.. names.Select(name => new NumberColumn(table.IndexOf(name)))];
        if (table.Headings.Count != names.Length + 1 || columns.Any(column => column.Index == 0))
        {
            throw new InputException($"{table.Name}: it needs the groups' names in its first column, and then a "
                + $"column for each group and no other. The headings are {table.ListedHeadings}.");
        }

        var numbers = new NumberReader(table, columns);
        Dictionary<string, int> places = names.Index().ToDictionary(at => Text.Folded(at.Item), at => at.Index);
        var rows = new double[names.Length][];
        foreach ((int line, string[] cells) in table.Rows([0, .. columns.Select(column => column.Index)]))
        {
            if (!places.Remove(Text.Folded(cells[0]), out int listener))
            {
                throw table.Fault(line, $"'{Text.Quote(cells[0])}' is no group, or has a row already.");
            }

            rows[listener] = [.. columns.Zip(cells[1..], (column, cell) => numbers.Require(cell, line, column))];
        }

        if (places.Count > 0)
        {
            throw new InputException($"{table.Name}: there is no row for '{Text.Quote(names[places.Values.Min()])}'.");
        }

        Origin origin = scenario.Origin with { Doubts = [.. scenario.Origin.Doubts, .. table.Warnings] };
        return scenario with { Contacts = rows, Origin = origin };
    }
}
