using System.CommandLine;
using GpuOpinion.Studies;

namespace GpuOpinion.Cli.Commands;

internal sealed class SweepVerb : Verb
{
    public SweepVerb()
        : base(
            "sweep",
            "Run an ensemble at each point of a grid, and plot the chance that yes wins and the vote's spread.")
    {
        Options.Add(new Option<string[]>("--vary")
        {
            Description = "An axis: NAME=A,B,C or NAME=FROM:TO:COUNT. NAME is a numeric setting, poll-1, "
                + "last-poll, poll-offset-1, poll-sample-1, or campaign-1-from, -to, -start or -strength. "
                + "It may be repeated.",
            HelpName = "axis",
            Required = true,
        });
        AddScenario();
        AddOutput(resumes: true, shards: true);
        AddEngine();
    }

    public override int Execute(Job job)
    {
        var sweep = new Sweep(job.Scenario(), [.. job.Argument<string[]>("--vary")!.Select(SweepAxis.Parse)]);
        Output output = job.Output();
        var report = new SweepReport(sweep.Axes, sweep.Run(job.Engine(), output, job.Terminal, job.Token));
        job.HintAtSpeed(sweep.Scenario);
        return job.Print(
            output,
            report.ToJson(),
            output.Shard is null ? Reports.Of(report) : Reports.Of(report).Prepend($"Shard {output.Shard} only:"));
    }
}
