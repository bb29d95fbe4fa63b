using GpuOpinion.Input;
using GpuOpinion.Surveys;

namespace GpuOpinion.Forecasts;

/// <summary>A table of results, joined to a table of polls by the names of their races.</summary>
internal sealed class RaceFiles
{
    public const string WhereOption = "results-where";

    private const int MostListed = 4;

    private static readonly string[] Needed = [PollColumns.Race, PollColumns.Yes, PollColumns.No];

    /// <summary>The letters of the headings that hold the day of the vote, in order.</summary>
    private static readonly string[] DateHeadings = ["votedate", "electiondate"];

    private readonly List<string> warnings = [];

    public RaceFiles(PollsFile polls, string results, IReadOnlyList<string> where)
    {
        using var file = TextFile.Open(results, TextFile.LargeLimit);
        OrderedDictionary<string, PastRace> held = Results(file, where);
        Polls = polls.Read(byRace: true);
        warnings.AddRange(Polls.Warnings);
        Races =
        [
            .. from race in held
               where Polls.Races.ContainsKey(race.Key)
               select race.Value with { Polls = Polls.Races[race.Key] },
        ];
        string[] unpolled = [.. held.Where(race => !Polls.Races.ContainsKey(race.Key)).Select(race => race.Value.Name)];
        if (Races.Count == 0)
        {
            string polled = Text.List(Polls.Races.Keys.Select(name => name.ToLowerInvariant()), MostListed);
            throw new InputException($"{file.Name}: none of its races has polls. "
                + $"It has {Text.List(unpolled, MostListed)}, and the polls are of {polled}.");
        }

        if (unpolled.Length > 0)
        {
            warnings.Add($"{file.Name}: no poll is of {Text.List(unpolled, MostListed)}, "
                + $"so {Text.Counted(unpolled.Length, "race")} will be left out.");
        }
    }

    public IReadOnlyList<PastRace> Races { get; }

    /// <summary>All that the table of polls held.</summary>
    public PollsReading Polls { get; }

    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>The races without their polls, by their folded names.</summary>
    private OrderedDictionary<string, PastRace> Results(TextFile file, IReadOnlyList<string> where)
    {
        var head = new TableHead(file);
        var table =
            new Table(file, head.Find(Needed) ?? throw new InputException(Table.DescribeMissing(file, head, Needed)));
        string date = DateHeadings.SelectMany(letters => table.Headings.Where(one => Headings.Letters(one) == letters))
            .FirstOrDefault() ?? throw new InputException(Table.DescribeMissing(file, head, ["vote-date"]));
        int[] columns = [.. Needed.Append(date).Select(table.IndexOf)];
        var filter = new RowFilter(WhereOption, where, table);
        NumberColumn[] sides = [new(columns[1]), new(columns[2])];
        var numbers = new NumberReader(table, sides);
        var signs = new PercentSigns(table, "sides");
        var dates = new DateReader(table, columns[3]);
        double Votes(string cell, int line, NumberColumn side)
        {
            signs.Require(cell, line);
            return numbers.Require(cell, line, side);
        }

        var races = new OrderedDictionary<string, PastRace>();
        foreach ((int line, string[] cells) in table.Rows([.. columns, .. filter.Columns]))
        {
            if (!filter.Keeps(cells.AsSpan(columns.Length)))
            {
                continue;
            }

            if (cells[..3].Any(string.IsNullOrWhiteSpace) || cells[1..3].Any(SkippedRows.IsMissing))
            {
                table.Remark(line, "the race or its result is missing, so this row is left out.");
                continue;
            }

            (double yes, double no) = (Votes(cells[1], line, sides[0]), Votes(cells[2], line, sides[1]));
            if (!RaceSet.IsResult(yes, no))
            {
                throw table.Fault(line, "yes and no must not be negative, and one must be above 0.");
            }

            if (!races.TryAdd(Text.Folded(cells[0]), new PastRace(cells[0], dates.Read(cells[3], line), yes, no, [])))
            {
                throw table.Fault(line, $"the race '{Text.Quote(cells[0])}' has a result already.");
            }
        }

        filter.RequireMatches();
        warnings.AddRange(table.Warnings);
        string kept = filter.Others > 0 ? $" that meet all of {WhereOption}" : "";
        return races.Count > 0 ? races : throw new InputException($"{table.Name}: there are no results{kept}.");
    }
}
