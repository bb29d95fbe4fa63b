using GpuOpinion.Statistics;
using MathNet.Numerics.Distributions;
using static GpuOpinion.Tests.InventedRaces;

namespace GpuOpinion.Tests;

public class PastRaceTests : Scratch
{
    private static readonly Scenario Bandwagon = Truth.Set("poll-strength=0.02 pollster-error=0 poll-noise=0");

    [Theory]
    [Trait("Length", "Long")]
    [InlineData(false)]
    [InlineData(true)]
    public void IntervalsAndChancesHoldAsOftenAsTheySay(bool pollsMovePeople)
    {
        const int races = 600;
        Scenario truth = pollsMovePeople ? Bandwagon : Truth;
        using Engine engine = Cpu();

        // Where polls move people, a forecast knows nothing of the pushes of later ones.
        var hindcast =
            new Hindcast(truth with { Runs = 400 }, Of(truth, races)) { Days = pollsMovePeople ? [1] : [1, 20] };

        Assert.All(hindcast.Run(engine), score =>
        {
            AssertNear(0.8, score.Covered80, Math.Sqrt(0.8 * 0.2 / races), "80%");
            AssertNear(0.95, score.Covered95, Math.Sqrt(0.95 * 0.05 / races), "95%");
            AssertMean(1, score.Forecasts.Select(one => Math.Pow((one.Race.Gap - one.Mean) / one.Spread, 2)), "spread");
            AssertMean(
                0,
                score.Forecasts.Select(one => one["brier"] - (one.YesChance * (1 - one.YesChance))),
                "chance");
            AssertMean(0, score.Forecasts.Select(one => one["crps"] - (one.Spread / Math.Sqrt(Math.PI))), "CRPS");
        });
    }

    [Fact]
    public void ScoresHaveTheirDefinitions()
    {
        (double Vote, double Weight)[] runs = [(-0.1, 1), (0.05, 2), (0.2, 0.5), (0.3, 0.5)];
        var votes = new ValueCounts(16);
        Array.ForEach(runs, run => votes.Add(run.Vote, run.Weight));
        var race = new PastRace("a", VoteDate, 55, 45, []);

        var judged = new RaceForecast(race, 1, RaceForecast.Judge(race.Gap, votes, new ForecastSummary()));

        double Distance(double to) => runs.Sum(run => run.Weight / 4 * Math.Abs(run.Vote - to));
        var score = new HindcastScore(1, [judged]);
        Assert.Equal(Distance(0.1) - (runs.Sum(run => run.Weight / 4 * Distance(run.Vote)) / 2), score.Crps, 1e-12);
        Assert.Equal(0.25 * 0.25, score.Brier, 1e-12);
        Assert.Equal(0.1 - 0.0625, score.MeanAbsoluteError, 1e-12);
        Assert.Equal(Normal.PDFLn(0.0625, judged.Spread, 0.1), score.LogScore, 1e-12);
        Assert.Equal(0.75, judged["below_result"], 1e-12);
    }

    [Fact]
    public void AHindcastDoesNotChangeWithLaterPollsTheResultOrOtherRaces()
    {
        PastRace[] races = Of(Truth, 3);
        RealPoll Spoilt(RealPoll poll) =>
            poll.Date > VoteDate.AddDays(-14) ? poll with { Yes = 0.9, No = 0.05, Pollster = "new" } : poll;
        PastRace other = races[1] with { Yes = 1, No = 9, Polls = [.. races[1].Polls.Select(Spoilt)] };
        PastRace unpolled = races[2] with { Polls = [.. races[2].Polls.TakeLast(3)] };
        using Engine engine = Cpu();
        RaceForecast[] Forecasts(int days, params PastRace[] some) =>
            [.. new Hindcast(Truth, some) { Days = [days] }.Run(engine)[0].Forecasts];
        static object Said(RaceForecast one) => (one.Mean, one.Spread, one.YesChance, one.Central80, one.Central95);

        Assert.Equal(Said(Forecasts(14, races)[1]), Said(Assert.Single(Forecasts(14, other, unpolled))));
        Assert.NotEqual(Said(Forecasts(12, races)[1]), Said(Forecasts(12, other)[0]));
    }

    [Fact]
    public void AHindcastsRowIsTheForecastWithItsSeedOnAnyBackEnd()
    {
        PastRace race = Of(Truth, 1)[0];
        Scenario s = Truth with { Runs = 8 };
        using Engine engine = Open(Backend.Emulator);

        RaceForecast row = new Hindcast(s, [race]) { Days = [14] }.Run(engine, Out("h"))[0].Forecasts[0];

        string seed = Read("h/hindcast.csv").Split('\n')[1].Split(',')[3];
        Scenario alone = s.Set($"seed={seed} as-of=2030-03-27") with { RealPolls = race.Polls, VoteDate = VoteDate };
        Assert.Equal(Simulate(alone).Summary.Mean, row.Mean);
    }

    [Theory]
    [Trait("Length", "Long")]
    [InlineData(false, "news=0.04 poll-error=0 pollster-error=0.005 poll-noise=0.04 initial-swing=0.2")]
    [InlineData(true, "news=0.005 poll-error=0.06 poll-strength=0")]
    public void AFitRecoversTheSettingsFromFarAway(bool pollsMovePeople, string start)
    {
        Scenario truth = pollsMovePeople ? Bandwagon : Truth;
        string[] names = [.. start.Split(' ').Select(setting => setting.Split('=')[0])];
        using Engine engine = Cpu();

        FitResult result = new RaceFit(truth.Set(start), Of(truth, 150)) { Settings = names }.Run(engine);

        Assert.Empty(result.Warnings);
        Assert.Equal(names, result.Settings.Keys);
        Assert.All(result.Settings, fitted =>
        {
            double real = (double)Scenarios.Parameters.Find(fitted.Key).Value(truth);
            double error = fitted.Value.Interval.Width / 2 / Interval.Z;
            AssertNear(real, fitted.Value.Value, error, fitted.Key);
            Assert.InRange(error, 0, real / 6);
        });
    }

    [Fact]
    [Trait("Length", "Long")]
    public void AFitsIntervalEndsWhereEnsemblesLoseTheirShareOfTheLikelihood()
    {
        PastRace[] races = Of(Truth, 20);
        using Engine engine = Cpu();
        FitResult result = new RaceFit(Truth, races) { Settings = ["news"] }.Run(engine);
        double ByEnsembles(double news) => new Hindcast(Truth with { News = news, Runs = 10_000 }, races) { Days = [0] }
            .Run(engine)[0].Forecasts.Sum(one => one["log_likelihood"] + one["log_score"]);

        // A result's log density has the variance (z² + (z² − 1)²/2)/runs, whose mean is 2/runs.
        double error = Math.Sqrt(races.Length * 2 / 10_000.0);
        (double value, Interval ends) = result.Settings["news"];
        AssertNear(result.LogLikelihood, ByEnsembles(value), error, "top");
        AssertNear(result.LogLikelihood - 1.92, ByEnsembles(ends.Low), error, "low");
        AssertNear(result.LogLikelihood - 1.92, ByEnsembles(ends.High), error, "high");
    }

    [Fact]
    [Trait("Length", "Long")]
    public void AFitSaysWhatTheRacesCannotTell()
    {
        // Without names, a pollster's lean is a poll's own error. And polls that move nobody have no duration.
        PastRace[] races =
        [
            .. Of(Truth, 30).Select(
                race => race with { Polls = [.. race.Polls.Select(poll => poll with { Pollster = null })] }),
        ];
        using Engine engine = Cpu();

        FitResult result =
            new RaceFit(Truth, races) { Settings = ["pollster-error", "poll-noise", "poll-duration"] }.Run(engine);

        Assert.All(
            result.Settings,
            one => Assert.Contains(result.Warnings, warning => warning.Contains(one.Key, StringComparison.Ordinal)));
        Assert.Equal(0, result.Settings["poll-noise"].Interval.Low);
        Assert.Equal(0, result.Settings["pollster-error"].Interval.Low);
        Assert.Equal(double.PositiveInfinity, result.Settings["poll-duration"].Interval.High);
    }

    [Fact]
    public void AFitToSmallElectoratesIsInDoubt()
    {
        using Engine engine = Cpu();

        FitResult result =
            new RaceFit(Truth.Set("model=particle agents=60"), Of(Truth, 6)) { Settings = ["poll-error"] }.Run(engine);

        Assert.Contains(
            result.Warnings,
            warning => warning.StartsWith("The fit is in doubt", StringComparison.Ordinal));
    }

    [Theory]
    [Trait("Length", "Long")]
    [InlineData("fit.json", "trials.csv")]
    [InlineData("hindcast.json", "hindcast.csv")]
    public void AnInterruptedStudyResumesToTheSameBytesAndRefusesOtherRaces(string marker, string table)
    {
        PastRace[] races = Of(Truth, 40);
        using Engine engine = Cpu();
        void Study(PastRace[] some, Output output, Interruption stop = null) => _ = marker == "fit.json"
            ? (object)new RaceFit(Truth.Set("news=0.03"), some) { Settings = ["news", "poll-error"] }.Run(
                engine,
                output,
                stop,
                stop?.Token ?? default)
            : new Hindcast(Truth, some) { Days = [1, 14] }.Run(engine, output, stop, stop?.Token ?? default);
        Study(races, Out("whole"));
        using var stop = new Interruption(progress => progress.Fraction > (marker == "fit.json" ? 0.05 : 0.2));

        Assert.ThrowsAny<OperationCanceledException>(() => Study(races, Out("cut"), stop));
        Assert.DoesNotContain(marker, Names("cut"));
        Assert.InRange(Read("cut/" + table).Split('\n').Length, 3, Read("whole/" + table).Split('\n').Length - 1);
        AssertRefused(() => Study([races[0] with { Yes = 2 }, .. races[1..]], Out("cut", OutputMode.Resume)), "races");
        Study(races, Out("cut", OutputMode.Resume));

        Assert.Equal(Names("whole"), Names("cut"));
        Assert.Equal(Read("whole/" + table), Read("cut/" + table));
        Assert.Equal(Read("whole/" + marker), Read("cut/" + marker));
    }

    [Theory]
    [InlineData("cells", "cannot be fitted")]
    [InlineData("confidence", "a value to start from")]
    [InlineData("mu,mu", "different settings")]
    [InlineData("nws", "Did you mean 'news'")]
    public void SettingsThatCannotBeFittedAreRefused(string names, string cause)
    {
        using Engine engine = Cpu();
        AssertRefused(() => new RaceFit(Truth, Of(Truth, 1)) { Settings = names.Split(',') }.Run(engine), cause);
    }

    [Theory]
    [InlineData("race,vote-date,yes,no\nrace 0,2030-04-10,1,2\nRace 0,2030-04-10,1,2", "line 3", "result already")]
    [InlineData("race,vote-date,yes,no\nrace 0,2030-04-10,-1,2", "line 2", "must not be negative")]
    [InlineData("race,day,yes,no\nrace 0,2030-04-10,1,2", "vote-date", "day")]
    [InlineData("race,vote-date,yes,no\nelsewhere,2030-04-10,1,2", "elsewhere", "race 0")]
    public void BadResultsAreRefusedWithTheirCause(string results, string where, string cause) => AssertRefused(
        () => PastRace.Read(new(Write("p.csv", PollsCsv(Of(Truth, 1)))), Write("r.csv", results)), where, cause);

    [Fact]
    public void ResultsAreJoinedToPollsByNameAndWhatIsLeftOutIsSaid()
    {
        var warnings = new List<string>();
        Write(
            "r.csv",
            "Race;Vote date;Yes;No\nRACE 1;10 April 2030;52,5;47,5\nlost;2030-04-10;1;2\nrace 0;2030-04-10;;\n");

        IReadOnlyList<PastRace> races =
            PastRace.Read(new(Write("p.csv", PollsCsv(Of(Truth, 2)))), At("r.csv"), warn: warnings.Add);

        Assert.Equal((VoteDate, 0.05, 20), (Assert.Single(races).VoteDate, races[0].Gap, races[0].Polls.Count));
        Assert.Collection(
            warnings,
            first => Assert.Contains("line 4", first, StringComparison.Ordinal),
            second => Assert.Contains("no poll is of lost", second, StringComparison.Ordinal));
    }
}
