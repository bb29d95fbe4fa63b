using System.Text.Json.Nodes;
using GpuOpinion.Ensembles;
using GpuOpinion.Forecasts;
using GpuOpinion.Input;
using GpuOpinion.Results;
using GpuOpinion.Scenarios;
using GpuOpinion.Studies;

namespace GpuOpinion;

/// <summary>Forecasts of past races from some days before each vote, scored against the results.</summary>
/// <param name="Scenario">What all forecasts share, their runs too. Its polls and dates are ignored.</param>
/// <param name="Races">The races. One with no poll by a day is passed over for that day.</param>
public sealed record Hindcast(Scenario Scenario, IReadOnlyList<PastRace> Races)
{
    internal const string AllowedDays = "up to 16 different whole numbers from 0 to 1500, separated by commas";

    private const string Table = "hindcast.csv";
    private const int MostHorizons = 16, MostListed = 4;

    internal static IReadOnlyList<int> DefaultDays { get; } = [1, 14, 30, 60];

    /// <summary>How many days before each vote the polls end: up to 16 numbers, by default 1, 14, 30 and 60.</summary>
    public IReadOnlyList<int> Days { get; init; } = DefaultDays;

    /// <summary>
    /// Scores each of <see cref="Days"/>. With an output it writes tables and a picture, and can be resumed.
    /// </summary>
    /// <exception cref="InputException">A setting or a race is not valid, or the folder cannot be used.</exception>
    public IReadOnlyList<HindcastScore> Run(
        Engine engine,
        Output? output = null,
        IProgress<RunProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(engine);
        var races = new RaceSet(Scenario, Races);
        (PastRace Race, int Days)[] wanted = Wanted();
        StudyFolder.RequireWhole(output, JobFiles.Hindcast.Kind);
        engine.Warn(races.Warnings(Days.Min()));
        var settings = new Dictionary<string, string>
        {
            ["races"] = races.Identity,
            ["days"] = string.Join(',', Days),
            ["runs of each"] = Invariant($"{Scenario.Runs}"),
        };
        var identity = new StudyIdentity(JobFiles.Hindcast.Kind, races.Scenario, settings);
        using var study = new StudyFolder(engine, output, JobFiles.Hindcast, identity) { Lasting = [Table] };
        var ledger = new Ledger(study, Table, ["race", "vote_date", "days", "seed"], RaceForecast.Headings);
        (PastRace Race, int Days)[] left = [.. wanted.Where(one => ledger.Find(Asked(one.Race, one.Days)) is null)];
        var scope = new ProgressScope(progress, cancellation, "races");
        try
        {
            new RaceEnsembles(engine, races.Scenario, left).Run(
                forecast => ledger.Add(Asked(forecast.Race, forecast.Days), forecast.Cells),
                scope.Part(1 - ((double)left.Length / wanted.Length), 1));
        }
        finally
        {
            ledger.Save();
        }

        RaceForecast[] all =
            [.. wanted.Select(one => new RaceForecast(one.Race, one.Days, ledger.Find(Asked(one.Race, one.Days))!))];
        HindcastScore[] scores = [.. Days.Select(days => new HindcastScore(days, all.Where(one => one.Days == days)))];
        engine.Warn(Doubts(scores));
        study.Workspace?.Draw(HindcastFigure.Of(scores), engine.Warn);
        study.Workspace?.Write(JobFiles.Hindcast.Marker, Json.Write(ToJson(scores)));
        return scores;
    }

    internal JsonObject ToJson(IReadOnlyList<HindcastScore> scores) => Json.Stamped(new JsonObject
    {
        ["runs"] = Scenario.Runs,
        ["scores"] = Json.Of(scores.Select(score => score.ToJson())),
        ["warnings"] = Json.Of(Doubts(scores).Select(doubt => (JsonNode)doubt)),
    });

    private string[] Asked(PastRace race, int days) =>
    [
        CsvText.Inert(Text.Printable(race.Name.Trim())),
        Dates.Show(race.VoteDate),
        Invariant($"{days}"),
        Invariant($"{RaceSet.SeedOf(Scenario, race)}"),
    ];

    private (PastRace Race, int Days)[] Wanted()
    {
        if (Days.Count is 0 or > MostHorizons
            || Days.Distinct().Count() < Days.Count
            || Days.Any(days => days is < 0 or > RaceCalendar.MostDays))
        {
            throw new InputException($"days: '{string.Join(',', Days)}' is not allowed; it takes {AllowedDays}.");
        }

        (PastRace, int)[] wanted =
            [.. from race in Races from days in Days where RaceSet.IsPolled(race, days) select (race, days)];
        return wanted.Length > 0
            ? wanted
            : throw new InputException(
                $"days: no race has a poll {Text.Counted(Days.Min(), "day")} or more before its vote.");
    }

    private IEnumerable<string> Doubts(IReadOnlyList<HindcastScore> scores)
    {
        bool IsInDoubt(RaceForecast one) => ForecastVerdict.AreFew(one.EffectiveRuns, Scenario.Runs);
        RaceForecast[] doubted = [.. scores.SelectMany(score => score.Forecasts).Where(IsInDoubt)];
        if (doubted.Length > 0)
        {
            string names = Text.List(doubted.Select(one => one.Race.Name).Distinct(), MostListed);
            yield return "The scores are in doubt: under a tenth of the runs are effective in "
                + $"{Text.Counted(doubted.Length, "forecast")}, of {names}. Use more agents, or other settings.";
        }
    }
}
