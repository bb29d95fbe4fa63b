using GpuOpinion.Input;
using GpuOpinion.Studies;

namespace GpuOpinion.Cli.Commands;

internal sealed class TraceVerb : Verb
{
    public TraceVerb()
        : base("trace", "Follow one run of an ensemble: its opinion paths, polls and final density.")
    {
        Value("run", "k", "Which run, from 0. Default 0.");
        Value("paths", "count", "The most agents to follow, evenly spaced by number. Default 100.");
        AddScenario();
        AddOutput(resumes: false);
        AddEngine();
    }

    public override int Execute(Job job)
    {
        // A trace has a density where it can, so the density's options apply to the particle model too.
        Scenario scenario = job.Scenario(adapt: s => s with { Density = true }) with { Density = false };
        int run = job.Parse("run", Numbers.Whole<int>, "a run's number, from 0", 0);
        int paths = job.Parse("paths", Numbers.Whole<int>, "a whole number from 1 to 2000", 100);
        Output output = job.Output();
        var trace = RunTrace.Of(job.Engine(), scenario, run, paths, output, job.Terminal, job.Token);
        var report = new TraceReport(trace);
        return job.Print(
            output,
            report.ToJson(),
            Invariant($"Run {run} of the {RunSummary.Describe(scenario)}: vote {trace.Vote}")
                + (scenario.IsForecast ? Invariant($", weight {trace.Weight:G3}") : ""),
            "Polls: " + (trace.Polls.Count > 0 ? string.Join(", ", trace.Polls.Zip(trace.TruePolls, Poll)) : "none"),
            Invariant($"Paths: {trace.Subsample}, at {trace.Times.Count} times"));
    }

    private static string Poll(double published, double truth) =>
        published == truth ? Numbers.Show(published) : Invariant($"{published:G4} (true gap {truth:G4})");
}
