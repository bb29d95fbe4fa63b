using GpuOpinion.Backends.Cpu;
using GpuOpinion.Models;
using GpuOpinion.Results;

namespace GpuOpinion.Cli.Commands;

internal sealed class RunVerb : Verb
{
    public RunVerb()
        : base("run", "Run an ensemble, and write its votes, statistics and histogram.")
    {
        AddScenario();
        AddOutput(resumes: true, shards: true);
        AddEngine();
        AddChecks();
    }

    public override int Execute(Job job)
    {
        Output output = job.Output();

        // With neither a preset nor a file, --resume means the job that is in the folder.
        string saved = Path.Combine(output.Folder, JobFiles.Scenario);
        Scenario scenario = job.Scenario(
            basis: () =>
                output.Mode == OutputMode.Resume && File.Exists(saved) ? new Scenario().WithFile(saved) : null);
        CpuBackend.WarmUp(Planner.Checked(scenario));
        RunSummary summary = ResultFolder.Run(job.Engine(), scenario, output, job.Terminal, job.Token);
        job.Note(summary.Notes);
        job.HintAtSpeed(scenario);
        return job.Print(output, summary.ToJson(), Reports.Of(summary));
    }
}
