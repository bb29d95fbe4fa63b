using System.CommandLine;
using GpuOpinion.Studies;

namespace GpuOpinion.Cli.Commands;

internal sealed class SweepVerb : Verb
{
    public SweepVerb()
        : base(
            "sweep",
            "Run an ensemble at each point of a grid or each row of a table, and find where the winner changes.")
    {
        Options.Add(new Option<string[]>("--vary")
        {
            Description = "An axis: NAME=A,B,C or NAME=FROM:TO:COUNT. NAME is a numeric setting, poll-1, "
                + "last-poll, poll-offset-1, poll-sample-1, campaign-1-from, -to, -start or -strength, or a group's "
                + "key, as in group-zealots-share. It may be repeated; gains are taken along the first.",
            HelpName = "axis",
        });
        Flag("compact", "Keep all runs of the grid in one table, without a folder for each point. Up to 1e6 points.");
        Value("design", "file", "In place of --vary: a table with settings as columns and a row for each point.");
        AddScenario();
        AddOutput(resumes: true, shards: true);
        AddEngine();
        AddChecks();
    }

    public override int Execute(Job job)
    {
        SweepAxis[] axes = [.. (job.Argument<string[]>("--vary") ?? []).Select(SweepAxis.Parse)];
        string? table = job.Value("design");
        if (table is null ? axes.Length == 0 : axes.Length > 0)
        {
            throw new InputException("sweep: it needs either --vary or --design. See gpuopinion sweep --help.");
        }

        Scenario scenario = job.Scenario(isSwept: true);
        if (table is null)
        {
            WarnOfIdleOptions(job, scenario, axes);
        }

        Output output = job.Output();
        if (table is not null || job.Flag("compact"))
        {
            Design design = table is null
                ? Design.FromAxes(scenario, axes)
                : Design.FromFile(scenario, table, [.. job.GivenSettings]);
            DesignSummary summary = design.Run(job.Engine(), output, job.Terminal, job.Token);
            job.HintAtSpeed(scenario);
            return job.Print(output, summary.ToJson(), Headed(output, SweepText.Of(summary)));
        }

        SweepResult result =
            new Sweep(scenario, axes).Compute(job.Engine(), output, new ProgressScope(job.Terminal, job.Token));
        job.HintAtSpeed(scenario);
        return job.Print(output, result.ToJson(), Headed(output, SweepText.Of(result.Report)));
    }

    private static void WarnOfIdleOptions(Job job, Scenario scenario, SweepAxis[] axes)
    {
        string[] given = [.. job.GivenSettings.Select(setting => setting.Name)];
        string[] varied = [.. given.Intersect(axes.Select(axis => axis.Key)).Except(["polls"])];
        job.Terminal.Warn(varied.Select(name => $"{name}: --vary sets it at every point, so this one does nothing."));
        job.Terminal.Warn(new SweepGrid(scenario, axes, SweepGrid.MostRows).Idle(given.Except(varied)));
    }

    private static IEnumerable<string> Headed(Output output, IEnumerable<string> lines) =>
        output.Shard is null ? lines : lines.Prepend($"Shard {output.Shard} only:");
}
