using MathNet.Numerics.Distributions;
using static GpuOpinion.Tests.InventedRaces;

namespace GpuOpinion.Tests;

public class ForecastTests
{
    /// <summary>Opinions move so little that the density at 0 stays as it began.</summary>
    private static readonly Scenario Linear =
        Truth.Set("cells=40 mu=1e-7 news=0.003 initial-swing=0.06 poll-error=0.01");

    [Theory]
    [InlineData("")]
    [InlineData("poll-error=0 pollster-error=0 steps-per-day=2")]
    [InlineData("polls=39")]
    public void WhereTheModelIsLinearItIsAKalmanFilter(string settings)
    {
        Scenario s =
            Linear.Set(settings + " runs=20000") with { RealPolls = Of(Linear, 1)[0].Polls, VoteDate = VoteDate };
        var exact = new KalmanFilter(s);
        double spread = Math.Sqrt(exact.Covariance[0, 0]);
        double chance = 1 - Normal.CDF(exact.Mean[0], spread, 0);

        VoteSummary vote = Simulate(s).Summary;

        double runs = vote.Forecast.EffectiveRuns;
        Assert.InRange(runs, 0.99 * s.Runs, s.Runs);
        AssertNear(exact.Mean[0], vote.Mean, spread / Math.Sqrt(runs), "mean");
        AssertNear(spread, vote.Spread, spread / Math.Sqrt(2 * runs), "spread");
        AssertNear(chance, vote.YesChance, Math.Sqrt(chance * (1 - chance) / runs), "chance");

        // The slopes are those of the filter but for terms of the order of the gap's square, under 1%.
        Assert.Equal(exact.LogLikelihood, vote.Forecast.LogLikelihood, 0.02);
        Assert.All(vote.Forecast.Pollsters, pollster =>
        {
            int place = exact.PlaceOf(pollster.Name);
            double error = Math.Sqrt(exact.Covariance[place, place]);
            Assert.Equal(exact.Mean[place], pollster.Lean, 0.01 * error);
            Assert.Equal(exact.Mean[place] + (Interval.Z * error), pollster.Interval.High, 0.02 * error);
        });
    }

    [Theory]
    [InlineData("news=0.06 mu=0.004 alpha=0.01")]
    [InlineData("news=0.03 local-news=0.03 groups=3 alpha=0.01 homophily=0.5")]
    public void WeightedRunsAgreeWithUnsteeredOnesThatAreWeighedByHand(string settings)
    {
        const int half = Days / 2;
        const double error = 0.03, noise = 0.1, sample = 1e9;
        RealPoll[] polls = [new(FirstDay, sample, 0.45, 0.55), new(FirstDay.AddDays(half), sample, 0.6, 0.4)];
        Scenario s =
            Truth.Set(settings) with { PollError = error, PollsterError = 0, PollNoise = noise, Runs = 20_000 };
        s = s with { Groups = [.. s.Groups.Select(one => one with { Alpha = null, Mu = null, PollStrength = null })] };
        Ensemble free = Simulate(s with { Time = Days, TimeNodes = Days + 1, Record = 3, PollNoise = 0, Seed = 9 });
        double Likelihood(int run)
        {
            (double a, double b) = (-0.1 - free.Course[0][run], 0.2 - free.Course[1][run]);
            return Normal.PDF(0, Math.Sqrt((noise * noise) + (2 * error * error)), (a + b) / Math.Sqrt(2))
                * Normal.PDF(0, noise, (a - b) / Math.Sqrt(2));
        }

        double[] weights = [.. Enumerable.Range(0, s.Runs).Select(Likelihood)];

        VoteSummary steered = Simulate(s with { RealPolls = polls, VoteDate = VoteDate }).Summary;

        double likelihood = Math.Exp(steered.Forecast.LogLikelihood);
        AssertMean(likelihood, weights, "likelihood", likelihood * steered.Forecast.LogLikelihoodStandardError);
        IEnumerable<double> misses =
            free.Votes.Zip(weights, (vote, weight) => weight / likelihood * (vote - steered.Mean));
        AssertMean(0, misses, "mean", steered.MeanStandardError);
    }

    [Fact]
    public void AgentsAreForecastAsCellsAre()
    {
        Scenario s = Forecast.Set("agents=20000 increments=discrete runs=600");
        VoteSummary cells = Simulate(s).Summary;

        VoteSummary agents = Simulate(s.Set("model=particle seed=3")).Summary;

        AssertNear(cells.Mean, agents.Mean, double.Hypot(cells.MeanStandardError, agents.MeanStandardError));
        AssertNear(
            cells.Forecast.LogLikelihood,
            agents.Forecast.LogLikelihood,
            double.Hypot(cells.Forecast.LogLikelihoodStandardError, agents.Forecast.LogLikelihoodStandardError));
    }

    [Fact]
    public void YearsOfPollsLeaveMostRunsEffective()
    {
        double[] gaps = [.. new Normal(0.15, 0.02, new Random(1)).Samples().Take(500)];
        RealPoll Poll(double gap, int i) =>
            new(VoteDate.AddDays(-1500 + (3 * i)), 5000, (1 + gap) / 2, (1 - gap) / 2, $"P{i % 5}");
        Scenario s = Scenario.Preset("election").Set("runs=200") with
        {
            RealPolls = [.. gaps.Select(Poll)],
            VoteDate = VoteDate,
        };
        using var engine = new Engine(new EngineOptions { Backend = Backend.Cpu, Checks = Checks.None });

        Assert.InRange(engine.Run(s).Summary.Forecast.EffectiveRuns, 100, 200);
    }

    [Fact]
    public void ASmallElectoratesChanceIsInDoubt()
    {
        var warnings = new List<string>();
        using Engine engine = Cpu(warn: warnings.Add);
        Scenario s = Forecast.Set("model=particle agents=50 mu=0.01 news=0.001");

        VoteSummary vote = engine.Run(s).Summary;

        Assert.True(vote.YesChanceInDoubt);
        Assert.Contains(warnings, warning => warning.Contains("runs are effective", StringComparison.Ordinal));
    }

    [Fact]
    public void ARunIsAFunctionOfTheSeedAndItsNumberAndNotOfThePollsOrder()
    {
        Ensemble many = Simulate(Forecast.Set("runs=70"));
        using Engine one = Cpu(threads: 1);

        Ensemble few = one.Run(Forecast.Set("runs=5") with { RealPolls = [.. Forecast.RealPolls.Reverse()] });

        Assert.Equal(many.Votes.Take(5), few.Votes);
        Assert.Equal(many.Weights.Take(5), few.Weights);
        Assert.Equal(many.Votes[3], Follow(Forecast, run: 3).Vote);
    }

    [Fact]
    public void ACampaignAfterThePollsChangesNoWeightAndIsPairedClosely()
    {
        Scenario s = Forecast.Set("as-of=2030-03-21 runs=200");
        Ensemble without = Simulate(s);

        Ensemble with = Simulate(s.Set("campaign=2030-03-25:2030-04-04:0.001"));

        Assert.Equal(without.Weights, with.Weights);
        Assert.All(with.Votes.Zip(without.Votes), pair => Assert.InRange(pair.First - pair.Second, 0.005, 0.015));
    }

    [Fact]
    public void TheSwingTiltsTheStartByItsFormulaInEveryModel()
    {
        // Of an even start, a tilt t gives the pieces at ±w the shares exp(±t·w).
        static double Gap(double tilt) =>
            Enumerable.Range(0, 20).Sum(i => Math.Sinh(tilt * (i + 0.5) / 20))
            / Enumerable.Range(0, 20).Sum(i => Math.Cosh(tilt * (i + 0.5) / 20));
        double expected =
            MathNet.Numerics.Integrate.OnClosedInterval(z => Normal.PDF(0, 1, z) * Math.Pow(Gap(0.8 * z), 2), -8, 8);
        foreach (string model in (string[])["particle", "hybrid theta=0.3", "fluctuating"])
        {
            Ensemble runs = Simulate(
                Tiny.Set($"model={model} agents=2000 initial-swing=0.8 record=2 runs=2000 time-nodes=2 polls=none"));

            AssertMean(expected, runs.Course[0].Select(gap => gap * gap), model);
        }
    }

    [Fact]
    public void PortableFunctionsAreTheSystemsButForRounding()
    {
        Assert.All(CsCheck.Gen.Double[-690, 690].Seeded(2000), x =>
        {
            Assert.Equal(1, Portable.Exp(x) / Math.Exp(x), 1e-15);
            Assert.Equal(Math.Log(Math.Exp(x)), Portable.Log(Math.Exp(x)), 1e-15 * Math.Max(1, Math.Abs(x)));
        });
    }

    [Theory]
    [InlineData("vote-date=none", "vote-date: a forecast needs it")]
    [InlineData("as-of=2031-01-01", "after the vote")]
    [InlineData("since=2030-04-09", "there is no poll from since")]
    [InlineData("vote-date=2034-04-10", "the limit is 1500")]
    [InlineData("initial-sample=100", "as a poll")]
    [InlineData("polls=10", "must follow as-of")]
    [InlineData("model=hybrid", "hybrid model does not take it")]
    [InlineData("campaign=2030-01-01:2030-03-05:1", "between the first poll")]
    public void SettingsThatDoNotFitAForecastAreRefused(string settings, string cause) =>
        AssertRefused(() => Planner.Checked(Forecast.Set(settings)), cause);

    [Theory]
    [InlineData("initial-swing=0", "no poll can correct it")]
    [InlineData("alpha=8 mu=0.5", "make no sense in days: alpha")]
    [InlineData("polls=39", "simulated polls move nobody")]
    public void DoubtfulSettingsDrawAWarning(string settings, string doubt)
    {
        Assert.Empty(Planner.Checked(Forecast).Warnings);
        Assert.Contains(
            doubt,
            string.Join(' ', Planner.Checked(Forecast.Set(settings)).Warnings),
            StringComparison.Ordinal);
    }
}
