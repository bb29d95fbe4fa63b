using System.CommandLine;
using GpuOpinion.Studies;

namespace GpuOpinion.Cli.Commands;

internal sealed class MergeVerb : Verb
{
    public MergeVerb()
        : base("merge", "Join all shards of an ensemble or a sweep into the result of a single job.")
    {
        Arguments.Add(
            new Argument<string[]>("shards")
            {
                Description = "The shards' folders, in any order.",
                Arity = ArgumentArity.OneOrMore,
            });
        AddOutput(resumes: false);
    }

    public override int Execute(Job job)
    {
        string[] shards = job.Argument<string[]>("shards")!;
        Output output = job.Output();
        Engine engine = job.Engine(Backend.Cpu);
        if (File.Exists(Path.Combine(shards[0], StudyFolder.IdentityName)))
        {
            var sweep = Sweep.Read(shards);
            var report = new SweepReport(
                sweep.Axes, sweep.Join(engine, shards, output, new ProgressScope(job.Terminal, job.Token)));
            return job.Print(output, report.ToJson(), Reports.Of(report));
        }

        RunSummary summary = ResultFolder.Merge(engine, shards, output, job.Terminal, job.Token);
        return job.Print(output, summary.ToJson(), Reports.Of(summary));
    }
}
