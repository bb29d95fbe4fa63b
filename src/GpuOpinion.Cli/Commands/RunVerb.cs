using GpuOpinion.Backends.Cpu;
using GpuOpinion.Models;
using GpuOpinion.Results;
using GpuOpinion.Scenarios;

namespace GpuOpinion.Cli.Commands;

internal class RunVerb : Verb
{
    public RunVerb()
        : this("run", "Run an ensemble, and write its votes, statistics and histogram.")
    {
    }

    protected RunVerb(string name, string description, params IEnumerable<Parameter> except)
        : base(name, description)
    {
        AddScenario(except);
        AddOutput(resumes: true, shards: true);
        AddEngine();
        AddChecks();
    }

    public override string Kind => "run";

    public override int Execute(Job job)
    {
        Output output = job.Output();

        // With neither a preset nor a file, --resume means the job that is in the folder.
        string saved = Path.Combine(output.Folder, JobFiles.Scenario);
        Scenario scenario = job.Scenario(
            basis: () =>
                output.Mode == OutputMode.Resume && File.Exists(saved) ? new Scenario().WithFile(saved) : null,
            adapt: given => Adapted(job, given));
        CpuBackend.WarmUp(Planner.Checked(scenario));
        RunSummary summary = ResultFolder.Run(job.Engine(), scenario, output, job.Terminal, job.Token);
        job.Note(summary.Notes);
        job.HintAtSpeed(scenario);
        return job.Print(output, summary.ToJson(), Reports.Of(summary));
    }

    protected virtual Scenario Adapted(Job job, Scenario given) => given;
}
