using System.Text.RegularExpressions;
using GpuOpinion.Input;
using MathNet.Numerics.Statistics;
using static GpuOpinion.Surveys.PollColumns;

namespace GpuOpinion.Surveys;

/// <summary>Reads real polls from a table with a row for each.</summary>
internal sealed partial class PollsTable
{
    private const int MostRows = 2_000_000, MostListed = 6;

    /// <summary>Sides that add up to less are most likely in another unit than the other rows'.</summary>
    private const double FewSided = 0.2;

    /// <summary>The order of a row's cells. Those that tell races apart follow, and then the filter's.</summary>
    private static readonly string[] Order = [Sample, Yes, No, Date, Year, Pollster];

    private readonly PollColumns columns;
    private readonly Table table;
    private readonly RowFilter filter;
    private readonly bool byRace;
    private readonly NumberColumn[] numeric;
    private readonly NumberReader numbers;
    private readonly DateReader dates;
    private readonly PercentSigns signs;
    private readonly OrderedDictionary<string, int> leftOut = [];

    public PollsTable(TextFile file, PollsFile source, bool byRace)
    {
        this.byRace = byRace;
        columns = new PollColumns(file, source.Headings(), byRace ? [Date, Sample, Race] : [Date, Sample]);
        table = columns.Table;
        filter = new RowFilter(PollsFile.WhereOption, source.Where, table);
        numeric = [.. Order[..3].Select(key => new NumberColumn(columns[key]!.Value) { IsHeadcount = key == Sample })];
        numbers = new NumberReader(table, numeric);
        dates = new DateReader(table, columns.DateColumns);
        signs = new PercentSigns(table, "sides");
    }

    public PollsReading Read()
    {
        List<Entry> entries = Entries();
        filter.RequireMatches();
        double median = entries.Select(entry => entry.Poll.Yes + entry.Poll.No).Median();
        decimal? whole = median <= RealPoll.MostSides ? 1 : median <= 100 * RealPoll.MostSides ? 100 : null;
        var races = new Dictionary<string, List<RealPoll>>();
        var seen = new HashSet<(string, RealPoll)>();
        foreach ((int line, string race, RealPoll written) in entries)
        {
            decimal all = whole ?? (decimal)written.Sample;
            RealPoll poll = written with { Yes = Share(written.Yes, all), No = Share(written.No, all) };
            if (!poll.IsValid)
            {
                LeaveOut(line, "with sides above 102%", "yes and no add up to more than 102% of the sample");
            }
            else if (!seen.Add((race, poll with { Pollster = Text.Folded(poll.Pollster ?? "") })))
            {
                LeaveOut(line, "repeated", "this repeats an earlier poll's pollster, date, sample and sides");
            }
            else
            {
                races.TryAdd(race, []);
                races[race].Add(poll);
                RemarkOnFewSided(line, poll);
            }
        }

        RequireSome(races.Count);
        if (filter.Others > 0)
        {
            leftOut[$"by {PollsFile.WhereOption}"] = filter.Others;
        }

        string unit = whole is null ? "counts" : whole == 1 ? "shares" : "percentages";
        string form = string.Join(", ", columns.Renamed.Prepend($"{table.Name}{table.OfSheet}, in {unit}"));
        return new PollsReading(races, form, leftOut, table.Warnings);
    }

    /// <summary>In decimal, so that 52.3% is the very number 0.523.</summary>
    private static double Share(double side, decimal all) =>
        all == 1 ? side : Numbers.Real(Invariant($"{(decimal)side / all}"));

    private static bool IsMissing(string cell) => SkippedRows.IsMissing(cell) || cell.All("-–—?".Contains);

    /// <summary>What stands around a sample's size, as in "~1,000" and "800 (LV)".</summary>
    [GeneratedRegex(@"^([~≈]|n ?=) ?|\s*\(?\b(LV|RV|A|V)\)?$|(?<=[0-9])(LV|RV)$|\[.*\]$", RegexOptions.IgnoreCase)]
    private static partial Regex AroundSample();

    private List<Entry> Entries()
    {
        int[] filtered = filter.Columns;
        int[] telling = byRace ? columns.RaceColumns : [.. columns.RaceColumns.Except(filtered)];
        var entries = new List<Entry>();
        var counts = new Dictionary<string, int>();
        SortedSet<string>[] names = [.. telling.Select(_ => new SortedSet<string>(StringComparer.OrdinalIgnoreCase))];
        int[] wanted = [.. Order.Select(key => columns[key] ?? table.Headings.Count), .. telling, .. filtered];
        foreach (Row row in table.Rows(wanted).Where(row => filter.Keeps(row.Cells.AsSpan(^filtered.Length))))
        {
            if (PollOf(row) is not { } poll)
            {
                continue;
            }

            for (int i = 0; i < telling.Length && !byRace; i++)
            {
                names[i].Add(row.Cells[Order.Length + i]);
            }

            string race = byRace ? Text.Folded(row.Cells[Order.Length]) : "";
            entries.Add(new Entry(row.Line, race, poll));
            counts[race] = counts.GetValueOrDefault(race) + 1;
            if (counts[race] > RealPoll.Most || entries.Count > MostRows)
            {
                RequireOneRace(telling, names);
                string limits = Invariant($"{RealPoll.Most} for a race{(byRace ? $", or {MostRows} in all" : "")}");
                throw table.Fault(row.Line, $"there are more polls than the limit of {limits}.");
            }
        }

        RequireOneRace(telling, names);
        return entries;
    }

    /// <summary>With its sides as they are written; null if it is left out.</summary>
    private RealPoll? PollOf(Row row)
    {
        (int line, string[] cells) = row;
        double Number(int at, string cell)
        {
            double value = IsMissing(cell) ? 0 : numbers.Require(cell, line, numeric[at]);
            string subject = $"{Text.Quote(table.Headings[numeric[at].Index])} is '{Text.Quote(cell)}'";
            return value is >= 0 and <= RealPoll.MostSample
                ? value
                : throw table.Fault(line, $"{subject}, but it takes a number from 0 to 1e10.");
        }

        if (Number(0, IsMissing(cells[0]) ? "" : AroundSample().Replace(cells[0], "")) is not (>= 1 and var sample))
        {
            LeaveOut(line, "without a sample", "there is no sample");
            return null;
        }

        (double yes, double no) = (Number(1, cells[1]), Number(2, cells[2]));
        if (Math.Min(yes, no) < 1e-9)
        {
            LeaveOut(line, "with nobody on one side", "nobody is on one of the sides");
            return null;
        }

        signs.Require(cells[1], line);
        signs.Require(cells[2], line);
        string name = string.Join(' ', cells[5].Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
        if (name.Length > RealPoll.LongestName)
        {
            throw table.Fault(line, Invariant($"the pollster's name has more than {RealPoll.LongestName} characters."));
        }

        return new RealPoll(dates.Read(cells[3], line, cells[4]), sample, yes, no, IsMissing(name) ? null : name);
    }

    private void LeaveOut(int line, string kind, string cause)
    {
        leftOut[kind] = leftOut.GetValueOrDefault(kind) + 1;
        table.Remark(line, $"{cause}, so this row is left out.");
    }

    private void RemarkOnFewSided(int line, RealPoll poll)
    {
        if (poll.Yes + poll.No < FewSided)
        {
            table.Remark(line, "under a fifth of the sample takes a side, so this poll counts for little. "
                + "Is it in another unit than the others?");
        }
    }

    private void RequireOneRace(int[] telling, SortedSet<string>[] names)
    {
        if (telling.Zip(names).FirstOrDefault(pair => pair.Second.Count > 1) is (int column, { } races))
        {
            string heading = table.Headings[column];
            string example = Text.Typed(Text.Printable($"{heading}={races.First(race => race.Length > 0)}"));
            throw new InputException(
                $"{table.Name}: its column '{Text.Quote(heading)}' names several races: "
                + $"{Text.List(races, MostListed)}. "
                + $"Choose one, as in --{PollsFile.WhereOption} {example}.");
        }
    }

    private void RequireSome(int races)
    {
        if (races == 0)
        {
            IEnumerable<string> counts = leftOut.Select(kind => Invariant($"{kind.Value} {kind.Key}"));
            string cause = leftOut.Count > 0 ? $"; left out are {string.Join(", ", counts)}"
                : filter.Others > 0 ? $" that meet all of {PollsFile.WhereOption}"
                : "";
            throw new InputException($"{table.Name}: there are no polls under the header{cause}.");
        }
    }

    private readonly record struct Entry(int Line, string Race, RealPoll Poll);
}
