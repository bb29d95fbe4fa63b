using System.CommandLine;
using GpuOpinion.Scenarios;

namespace GpuOpinion.Cli.Commands;

/// <summary>A run of the preset for forecasts, whose polls-file comes first.</summary>
internal sealed class ForecastVerb : RunVerb
{
    private const string File = "polls";

    public ForecastVerb()
        : base(
            "forecast",
            "Forecast an election from its polls. It is run --preset election --polls-file FILE, "
            + "and needs --vote-date.",
            Parameters.Find(PollsFile.Option)) =>
        Arguments.Insert(
            0,
            new Argument<string>(File) { Description = "A table with date, sample, yes, no and perhaps pollster." });

    public override string StandardPreset(bool hasFile) => ForecastParameters.Preset;

    protected override Scenario Adapted(Job job, Scenario given) =>
        Parameters.Find(PollsFile.Option).Set(given, job.Argument<string>(File)!);
}
