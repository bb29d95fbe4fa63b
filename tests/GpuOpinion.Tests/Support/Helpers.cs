using CsCheck;
using GpuOpinion.Backends;
using MathNet.Numerics.Statistics;

namespace GpuOpinion.Tests;

internal static class Helpers
{
    /// <summary>
    /// How many standard errors a statistic may stray. A correct one does so with a chance of 7·10⁻⁶.
    /// </summary>
    public const double Sigmas = 4.5;

    /// <summary>A scenario that takes microseconds a run, with an N that is a multiple of nothing.</summary>
    public static readonly Scenario Tiny =
        new() { Agents = 103, Time = 0.02, TimeNodes = 11, Polls = [0.005, 0.008], PollDuration = 0.007, Runs = 20 };

    /// <summary>Every setting of a campaign, at the scale of <see cref="Tiny"/>.</summary>
    public const string Campaigned = "initial-lead=0.1 initial-sample=200 poll-sample=50,400 poll-offset=0.05,-0.02 "
        + "poll-error=0.03 news=0.4 news-duration=0.005 campaign=0.003:0.011:2\n0.01:0.02:-1 record=4";

    public static readonly OpinionBin[] Lopsided = [new(-1, 0, 0.52), new(0, 1, 0.48)];

    public static string DataFile(string name) => Path.Combine(AppContext.BaseDirectory, "Data", name);

    public static Engine Cpu(int threads = 2, Action<string> warn = null) =>
        new(new EngineOptions { Backend = Backend.Cpu, Threads = threads, Warn = warn });

    public static Engine Open(Backend backend) => new(new EngineOptions { Backend = backend });

    public static Ensemble Simulate(Scenario scenario, Backend backend = Backend.Cpu)
    {
        using Engine engine = Open(backend);
        return engine.Run(scenario);
    }

    public static RunTrace Follow(Scenario scenario, Backend backend = Backend.Cpu, int run = 0, int paths = 2000)
    {
        using Engine engine = Open(backend);
        return RunTrace.Of(engine, scenario, run, paths);
    }

    public static double[] Outcomes(Ensemble ensemble) =>
        [
            .. ensemble.Votes,
            .. ensemble.DensityVotes,
            .. ensemble.Polls.Concat(ensemble.GroupVotes).SelectMany(c => c),
            .. ensemble.Seats, .. ensemble.Agreement, .. ensemble.Weights,
            .. ensemble.Polarization, .. ensemble.Disagreement,
            .. ensemble.Course.SelectMany(c => c),
        ];

    public static IRunner Runner(IBackend backend, Plan plan, int runs = 1) => backend.CreateRunners(plan, runs)[0];

    /// <summary>All the agents of a run after so many steps.</summary>
    public static double[] Opinions(IBackend backend, Plan plan, int run, int steps)
    {
        using IRunner runner = Runner(backend, plan);
        double[] opinions = new double[plan.SimulatedAgents];
        runner.Begin(run, 1);
        runner.Advance(0, steps);
        runner.ReadOpinions(0, opinions);
        return opinions;
    }

    /// <summary>Groups that differ in every key, the last of them zealots.</summary>
    public static VoterGroup[] Unlike(int count) =>
    [
        .. Enumerable.Range(0, count - 1).Select(g => new VoterGroup(Invariant($"g{g}"), 3 + (g % 4))
        {
            Seats = 1 + (g % 3),
            Openness = g % 2 == 0 ? 1 : 0.7,
            Alpha = g % 2 == 0 ? null : 3,
            Mu = g % 3 == 0 ? 0.2 : null,
            PollStrength = g % 3 == 1 ? 0.9 : null,
            InitialLead = g % 2 == 0 ? 0.5 : -0.6,
        }),
        new("zealots", 2) { Openness = 0, InitialBins = [new(-1, -0.7, 1)] },
    ];

    /// <summary>
    /// Settings as the command line has them, "model=hybrid agents=400", "groups=3" for unlike ones,
    /// "polled=true" for a forecast, "ties=friends" or "ties=foes" for an odd network, and
    /// "supplied=true" for draws that are not the seed's own.
    /// </summary>
    public static Scenario Set(this Scenario scenario, string settings) =>
        settings.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(setting => setting.Split('='))
            .Aggregate(
                scenario,
                (s, pair) => pair[0] switch
                {
                    "groups" => s with { Groups = Unlike(int.Parse(pair[1], null)) },
                    "polled" => ModelRules.WithRealPolls(s),
                    "ties" => s.WithOddTies(hasFoes: pair[1] == "foes"),
                    "supplied" => s with { Draws = new() { Supply = Mixed } },
                    _ => s.With(pair[0], pair[1]),
                });

    /// <summary>Another value for every draw, which depends on all that names it.</summary>
    private static double Mixed(Scenarios.Draw draw, Func<Scenarios.Draw, double> seeded) =>
        seeded(draw with { Index = draw.Index + 1 }) + (0.05 * ((int)draw.Purpose + draw.Group));

    public static Gen<T> AnyOf<T>(params T[] values) => Gen.Int[0, values.Length - 1].Select(i => values[i]);

    /// <summary>The same values on every run of the tests; CsCheck's own seed fixes only the first.</summary>
    public static IEnumerable<T> Seeded<T>(this Gen<T> generator, int count)
    {
        var random = new PCG(1, 1);
        return Enumerable.Range(0, count).Select(i => generator.Generate(random, null, out _));
    }

    public static void AssertNear(double expected, double actual, double standardError, string what = "") =>
        Assert.True(
        Math.Abs(actual - expected) <= Sigmas * standardError,
        Invariant($"{what}: {actual} is {(actual - expected) / standardError:F1} standard errors from {expected}"));

    /// <summary>
    /// Asserts that an independent sample's mean agrees with a value, which may have an error of its own.
    /// </summary>
    public static void AssertMean(
        double expected, IEnumerable<double> sample, string what = "", double expectedError = 0)
    {
        var moments = new RunningStatistics(sample);
        AssertNear(
            expected,
            moments.Mean,
            Math.Sqrt((moments.Variance / moments.Count) + (expectedError * expectedError)),
            what);
    }

    public static void AssertSameMean(IEnumerable<double> expected, IEnumerable<double> sample, string what = "")
    {
        var moments = new RunningStatistics(expected);
        AssertMean(moments.Mean, sample, what, Math.Sqrt(moments.Variance / moments.Count));
    }

    public static void AssertRefused(Action action, params string[] mentions)
    {
        string message = Assert.Throws<InputException>(action).Message;
        Assert.All(mentions, mention => Assert.Contains(mention, message, StringComparison.Ordinal));
    }

    /// <summary>Skips a test that needs more than the .NET SDK, except in CI, where it fails.</summary>
    public static void Require(bool present, string what)
    {
        Assert.True(present || Environment.GetEnvironmentVariable("CI") != "true", $"CI must provide {what}");
        Skip.IfNot(present, $"needs {what}");
    }
}
