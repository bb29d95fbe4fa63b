using GpuOpinion.Input;

namespace GpuOpinion.Cli.Commands;

internal sealed class PaperVerb : Verb
{
    public PaperVerb()
        : base(
            "paper",
            "Reproduce every numerical result of the paper, and set each claim beside its measurement in index.html.")
    {
        Flag("quick", "Use a fiftieth of the runs.");
        Value("seed", "value", "The seed from which each ensemble's own is derived. Default 1.");
        AddOutput(resumes: true, needsPictures: true);
        AddEngine();
    }

    public override int Execute(Job job)
    {
        ulong seed = new Scenario().With("seed", job.Value("seed") ?? "1").Seed;
        var paper = new Paper { Quick = job.Flag("quick"), Seed = seed };
        Output output = job.Output();
        IReadOnlyList<Claim> claims = paper.Run(job.Engine(), output, job.Terminal, job.Token);
        return job.Print(output, paper.ToJson(claims), Reports.Table(
            ["claim", "allowed", "measured", "verdict"],
            claims.Select(claim =>
                new[]
                {
                    claim.Id + (claim.IsOurs ? " (ours)" : ""),
                    claim.AllowedText,
                    claim.MeasuredText,
                    Text.Name(claim.Verdict),
                })));
    }
}
