using GpuOpinion.Backends;
using GpuOpinion.Forecasts;
using GpuOpinion.Input;
using GpuOpinion.Models;
using GpuOpinion.Results;
using GpuOpinion.Scenarios;
using GpuOpinion.Studies;

namespace GpuOpinion;

/// <summary>A search for the settings under which past races' polls and results are likeliest.</summary>
/// <param name="Scenario">Where the search starts, and all other settings. Its polls and dates are ignored.</param>
/// <param name="Races">The races. One with no poll before its vote is passed over.</param>
public sealed record RaceFit(Scenario Scenario, IReadOnlyList<PastRace> Races)
{
    private const string Table = "trials.csv";

    /// <summary>So many races are forecast in the end, with so many runs each, to check the linear model.</summary>
    private const int CheckedRaces = 12, CheckedRuns = 1000;

    /// <summary>A mean difference in a race's term that sampling does not explain: that gives about 0.04.</summary>
    private const double LargeDifference = 0.25;

    internal static IReadOnlyList<string> DefaultSettings { get; } =
        ["news", "poll-error", "pollster-error", "poll-noise", "mu"];

    /// <summary>
    /// The names of up to 10 settings to fit; by default the five that the preset election has fitted.
    /// </summary>
    public IReadOnlyList<string> Settings { get; init; } = DefaultSettings;

    /// <summary>
    /// Searches on the processor's cores, and then checks a few races against ensembles on the engine's back end. With
    /// an output it writes the scenario and its trials, and can be resumed.
    /// </summary>
    /// <exception cref="InputException">A setting or a race is not valid, or the folder cannot be used.</exception>
    public FitResult Run(
        Engine engine,
        Output? output = null,
        IProgress<RunProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(engine);
        var given = new RaceSet(Scenario, Races);
        PastRace[] races = Polled(engine);
        Scenario forecast = RaceSet.Forecast(given.Scenario, races[0], 0);
        FitAxis[] axes = FitAxis.Of(Settings, forecast);
        StudyFolder.RequireWhole(output, JobFiles.Fit.Kind);
        engine.Warn(given.Warnings(days: 0));
        engine.RequireRoom(RaceSet.Plan(given.Scenario with { Runs = CheckedRuns }, races[0], 0));
        string[] names = [.. axes.Select(axis => axis.Name)];
        var asked = new Dictionary<string, string> { ["races"] = given.Identity, ["fit"] = string.Join(',', names) };
        var identity = new StudyIdentity(JobFiles.Fit.Kind, given.Scenario, asked);
        using var study = new StudyFolder(engine, output, JobFiles.Fit, identity) { Lasting = [Table] };

        var likelihood = new RaceLikelihood(given.Scenario, races, axes, BackendChoice.Threads(engine.Options));
        Objective objective =
            Remembered(likelihood.Around, axes, new Ledger(study, Table, ["near", .. names], ["log_likelihood"]));
        ProgressScope[] parts = new ProgressScope(progress, cancellation).Split(70, 27, 3);
        var climb = new Climb(axes, objective);
        climb.Run(parts[0]);
        Interval[] intervals = new Profile(axes, objective, climb).Intervals(parts[1] with { Stage = "intervals" });
        Scenario fitted = FitAxis.Put(axes, given.Scenario, climb.Point);
        double[] differences = Differences(engine, fitted, races, parts[2] with { Stage = "check" });

        var result = new FitResult
        {
            Scenario = fitted,
            LogLikelihood = climb.Height,
            Settings = new OrderedDictionary<string, FittedSetting>(
                axes.Select((axis, i) => KeyValuePair.Create(axis.Name, axis.Fitted(climb.Point[i], intervals[i])))),
            Warnings =
            [
                .. axes.SelectMany((axis, i) => axis.Remarks(climb.Point[i], intervals[i])),
                .. Doubts(climb, differences),
            ],
            Races = races.Length,
            Differences = differences,
        };
        engine.Warn(result.Warnings);
        IEnumerable<Parameter> written = UsedSettings.Of(forecast).Where(setting => !setting.OnlyPicksRuns);
        study.Workspace?.Write(JobFiles.Scenario, ScenarioFile.Write(fitted, written, isForForecasts: true));
        study.Workspace?.Write(JobFiles.Fit.Marker, Json.Write(result.ToJson()));
        return result;
    }

    /// <summary>A value rests on its centre too, so a row names that by the order in which centres came.</summary>
    private static Objective Remembered(Objective objective, FitAxis[] axes, Ledger ledger)
    {
        var centres = new Dictionary<string, int>();
        IEnumerable<string> Shown(double[] point) => axes.Zip(point, (axis, coordinate) => axis.Show(coordinate));
        return (centre, points, scope) =>
        {
            string name = string.Join(' ', Shown(centre));
            centres.TryAdd(name, centres.Count + 1);
            string[] Asked(double[] point) => [Invariant($"{centres[name]}"), .. Shown(point)];
            double[][] missing = [.. points.Where(point => ledger.Find(Asked(point)) is null)];
            foreach ((double[] point, double value)
                in missing.Zip(missing.Length > 0 ? objective(centre, missing, scope) : []))
            {
                ledger.Add(Asked(point), [value]);
            }

            ledger.Save();
            return [.. points.Select(point => ledger.Find(Asked(point))![0])];
        };
    }

    private static double[] Differences(Engine engine, Scenario fitted, PastRace[] races, ProgressScope scope)
    {
        int count = Math.Min(CheckedRaces, races.Length);
        (PastRace, int)[] some =
            [.. Enumerable.Range(0, count).Select(i => (races[(long)i * races.Length / count], 0))];
        var differences = new List<double>();
        new RaceEnsembles(engine, fitted with { Runs = CheckedRuns }, some).Run(
            one => differences.Add(one["log_likelihood"] + one["log_score"] - RaceLikelihood.Term(fitted, one.Race)),
            scope);
        return [.. differences];
    }

    private static IEnumerable<string> Doubts(Climb climb, double[] differences)
    {
        if (!climb.IsSettled)
        {
            yield return "The search did not settle, so these may not be the likeliest values. "
                + "Fit fewer settings, or start again from this scenario.";
        }

        if (differences.Average(Math.Abs) is not <= LargeDifference and var difference)
        {
            yield return Invariant(
                $"The fit is in doubt: ensembles give a race's log-likelihood {difference:0.00} away ")
                + "from the one that was maximised, on average. The fit leaves out the agents' own noise, and takes "
                + "a race to be nearly linear in its news. Use more agents.";
        }
    }

    private PastRace[] Polled(Engine engine)
    {
        const int mostListed = 4;
        ILookup<bool, PastRace> isPolled = Races.ToLookup(race => RaceSet.IsPolled(race, 0));
        if (!isPolled[true].Any())
        {
            throw new InputException("races: none has a poll before the day of its vote.");
        }

        if (isPolled[false].Any())
        {
            string names = Text.List(isPolled[false].Select(race => race.Name), mostListed);
            engine.Warn($"A race with no poll before the day of its vote is left out: {names}.");
        }

        return [.. isPolled[true]];
    }
}
