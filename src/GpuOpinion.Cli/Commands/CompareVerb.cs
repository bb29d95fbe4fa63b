using System.CommandLine;
using GpuOpinion.Statistics;

namespace GpuOpinion.Cli.Commands;

internal sealed class CompareVerb : Verb
{
    public CompareVerb()
        : base(
            "compare", "Measure the 1-Wasserstein distance between two samples of votes, and say whether it is real.")
    {
        Arguments.Add(new Argument<string>("A") { Description = $"Votes, each yes less no: {VoteArguments.Meaning}." });
        Arguments.Add(new Argument<string>("B") { Description = "Another." });
        VoteArguments.AddTo(this, twoFiles: true);
        AddOutput(resumes: false);
    }

    public override int Execute(Job job)
    {
        (string pathA, string pathB) = (job.Argument<string>("A")!, job.Argument<string>("B")!);
        Output output = job.Output();
        (VoteSample a, VoteSample b) = VoteArguments.Read(job, pathA, pathB);
        job.Report("A", a);
        job.Report("B", b);
        var result = Comparison.Of(a, b, job.Terminal, job.Token);
        if (result.HasFewVotes)
        {
            job.Terminal.Warn(Invariant($"With fewer than {Wasserstein.FewVotes} votes in a sample, ")
                + "the interval and the noise floor are not reliable.");
        }

        result.Save(output, pathA, pathB, job.Terminal.Warn);
        return job.Print(
            output,
            result.ToJson(),
            Invariant($"{Reports.Distance(result)}, between {a.Count:N0} and {b.Count:N0} votes"),
            $"Noise floor: {Reports.Rounded(result.NoiseFloor, result.NoiseFloor)}, "
                + "the distance expected between two such samples of one law",
            result.IsReal ? "The difference is real." : "The difference is within sampling noise.");
    }
}
