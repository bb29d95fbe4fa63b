using System.CommandLine;
using GpuOpinion.Statistics;
using static GpuOpinion.Input.Numbers;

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
        return job.Print(output, result.ToJson(), Lines(result, a.Count, b.Count));
    }

    private static IEnumerable<string> Lines(Comparison result, int votesA, int votesB)
    {
        yield return Invariant($"{Reports.Distance(result)}, between {votesA:N0} and {votesB:N0} votes");
        yield return $"Noise floor: {Rounded(result.NoiseFloor, result.NoiseFloor)}, "
            + "the distance expected between two such samples of one law";
        if (result.Pairs is { } pairs)
        {
            yield return Invariant($"The ensembles share a seed, so {pairs.Count:N0} runs are paired: ")
                + $"B's mean vote less A's is {Reports.WithError(pairs.Difference, pairs.StandardError)}";
        }

        yield return result.IsReal ? "The difference is real." : "The difference is within sampling noise.";
    }
}
