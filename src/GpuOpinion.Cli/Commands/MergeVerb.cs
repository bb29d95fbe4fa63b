using System.CommandLine;
using GpuOpinion.Designs;
using GpuOpinion.Results;
using GpuOpinion.Studies;

namespace GpuOpinion.Cli.Commands;

internal sealed class MergeVerb : Verb
{
    public MergeVerb()
        : base("merge", "Join all shards of an ensemble, a sweep or a design into the result of a single job.")
    {
        Arguments.Add(
            new Argument<string[]>("shards")
            {
                Description = "The shards' folders, in any order.",
                Arity = ArgumentArity.OneOrMore,
            });
        AddOutput(resumes: false);
        AddChecks();
    }

    public override int Execute(Job job)
    {
        string[] shards = job.Argument<string[]>("shards")!;
        Output output = job.Output();
        Engine engine = job.Engine(Backend.Cpu);
        string study = Path.Combine(shards[0], JobFiles.Study);
        if (File.Exists(study) && StudyIdentity.Read(study).Kind == DesignFolder.Kind)
        {
            DesignSummary design = Design.Merge(engine, shards, output, job.Token);
            return job.Print(output, design.ToJson(), SweepText.Of(design));
        }

        if (File.Exists(study))
        {
            var scope = new ProgressScope(job.Terminal, job.Token);
            SweepResult sweep = Sweep.Read(shards).Join(engine, shards, output, scope);
            return job.Print(output, sweep.ToJson(), SweepText.Of(sweep.Report));
        }

        RunSummary summary = ResultFolder.Merge(engine, shards, output, job.Terminal, job.Token);
        return job.Print(output, summary.ToJson(), Reports.Of(summary));
    }
}
