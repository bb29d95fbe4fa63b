using GpuOpinion.Input;
using static GpuOpinion.Input.Numbers;

namespace GpuOpinion.Cli.Commands;

internal sealed class HindcastVerb : RacesVerb
{
    /// <summary>Enough for scores over many races: sampling moves them by about a thousandth of themselves.</summary>
    private const int DefaultRuns = 2000;

    public HindcastVerb()
        : base(
            "hindcast",
            "Forecast past races from some days before each vote, and score that. "
            + Invariant($"Each gets {DefaultRuns} runs by default."))
    {
        Value(
            "days",
            "list",
            $"How long before each vote the polls end: {Hindcast.AllowedDays}. "
            + $"Default {string.Join(',', Hindcast.DefaultDays)}.");
        AddStudy();
    }

    protected override int Execute(Job job, Scenario scenario, IReadOnlyList<PastRace> races, Output output)
    {
        bool hasOwnRuns = job.Value("runs") is not null || scenario.Runs != new Scenario().Runs;
        var hindcast = new Hindcast(hasOwnRuns ? scenario : scenario with { Runs = DefaultRuns }, races)
        {
            Days = job.Parse(
                "days",
                text => [.. text.Split(',').Select(Numbers.Whole<int>)],
                Hindcast.AllowedDays,
                Hindcast.DefaultDays),
        };
        IReadOnlyList<HindcastScore> scores = hindcast.Run(job.Engine(), output, job.Terminal, job.Token);
        string[] header = ["days", "races", "Brier", "log score", "CRPS", "mean error", "within 80%", "within 95%"];
        return job.Print(output, hindcast.ToJson(scores), Reports.Table(header, scores.Select(Row)));
    }

    private static string[] Row(HindcastScore score)
    {
        static string Share(double share) => double.IsNaN(share) ? "-" : Invariant($"{100 * share:0}%");
        return
        [
            Invariant($"{score.Days}"),
            Invariant($"{score.Forecasts.Count}"),
            Rounded(score.Brier, 0.01),
            Rounded(score.LogScore, 0.1),
            Rounded(score.Crps, 0.001),
            Rounded(score.MeanAbsoluteError, 0.001),
            Share(score.Covered80),
            Share(score.Covered95),
        ];
    }
}
