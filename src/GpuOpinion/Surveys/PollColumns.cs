using GpuOpinion.Input;

namespace GpuOpinion.Surveys;

/// <summary>Where a table of polls has what we read. Which side is yes is never guessed.</summary>
internal sealed class PollColumns
{
    public const string Option = "polls-columns";
    public const string Date = "date", Sample = "sample", Yes = "yes", No = "no";
    public const string Pollster = "pollster", Race = "race", Year = "year";

    /// <summary>For each key, the letters of the headings that serve unasked, in order.</summary>
    private static readonly OrderedDictionary<string, string[]> Obvious = new()
    {
        [Yes] = [Yes],
        [No] = [No],
        [Date] =
        [
            Date, "enddate", "dateend", "end", "fieldworkend", "fieldend", "lastday", "lastdate", "polldate", "dates",
            "fieldwork", "fieldworkdate", "fieldworkdates", "dateconducted", "datesconducted", "datesadministered",
        ],
        [Sample] = [Sample, "samplesize", "nsample", "numberofobservations", "observations", "respondents", "n"],
        [Pollster] =
        [
            Pollster, "pollingfirm", "firm", "institute", "pollinghouse", "pollingorganisation", "pollingorganization",
            "pollingorganisationclient", "pollsource",
        ],
        [Race] = [Race],
        [Year] = [Year],
    };

    private static readonly string[] FirstDays = ["startdate", "datestart", "start", "fieldworkstart", "begindate"];

    /// <summary>Headings under which two values plainly mean two races.</summary>
    private static readonly string[] Contests = ["state", "district", "constituency", "contest", "election", "seat"];

    private readonly Dictionary<string, int> places = [];

    /// <param name="file">The file.</param>
    /// <param name="own">The headings that were given, by their keys.</param>
    /// <param name="needed">The keys that must have a column.</param>
    public PollColumns(TextFile file, Dictionary<string, string> own, IEnumerable<string> needed)
    {
        var head = new TableHead(file);
        string[] named = [own.GetValueOrDefault(Yes, Yes), own.GetValueOrDefault(No, No), .. own.Values];
        bool hasSides = own.ContainsKey(Yes) && own.ContainsKey(No);
        Header header = head.Find(named) ?? throw new InputException(Table.DescribeMissing(file, head, named)
            + (hasSides ? "" : $" Name the sides with --{Option} yes=HEADING,no=HEADING."));
        Table = new Table(file, header);
        foreach ((string key, string[] obvious) in Obvious)
        {
            string? heading = own.GetValueOrDefault(key) ?? Among(obvious).FirstOrDefault();
            if (heading is not null)
            {
                places[key] = Table.IndexOf(heading);
            }
        }

        if (needed.FirstOrDefault(key => !places.ContainsKey(key)) is { } missing)
        {
            throw new InputException(
                Table.DescribeMissing(file, head, [missing]) + $" Name it with --{Option} {missing}=HEADING.");
        }

        if (places[Yes] == places[No])
        {
            throw new InputException($"{Option}: yes and no are the same column.");
        }

        DateColumns = [places[Date], .. Among(FirstDays).Select(Table.IndexOf)];
        RaceColumns = [.. Among(places.ContainsKey(Race) ? [] : Contests).Select(Table.IndexOf)];
        RaceColumns = this[Race] is { } race ? [race] : RaceColumns;
    }

    public static IReadOnlyList<string> Keys => Obvious.Keys;

    public Table Table { get; }

    /// <summary>The dates' column, and then any of first days.</summary>
    public int[] DateColumns { get; }

    /// <summary>The columns that tell races apart.</summary>
    public int[] RaceColumns { get; }

    /// <summary>Those that were found under another name than their key, as in "date=enddate".</summary>
    public IEnumerable<string> Renamed =>
        from place in places
        where !Text.Same(Table.Headings[place.Value], place.Key)
        select $"{place.Key}={Text.Quote(Table.Headings[place.Value])}";

    /// <summary>Null if the table has no such column.</summary>
    public int? this[string key] => places.TryGetValue(key, out int place) ? place : null;

    private IEnumerable<string> Among(string[] letters) =>
        letters.SelectMany(wanted => Table.Headings.Where(heading => Headings.Letters(heading) == wanted));
}
