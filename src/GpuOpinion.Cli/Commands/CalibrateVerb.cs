using GpuOpinion.Input;
using GpuOpinion.Results;
using GpuOpinion.Scenarios;

namespace GpuOpinion.Cli.Commands;

internal sealed class CalibrateVerb : Verb
{
    public CalibrateVerb()
        : base("calibrate", "Find the θ that brings the hybrid model nearest to a reference. --agents may list several N*, separated by commas.")
    {
        Value("reference", "path", $"The votes to match, each yes less no: {VoteArguments.Meaning}.", required: true);
        VoteArguments.AddTo(this, twoFiles: false);
        Value("tolerance", "distance", Invariant($"The distance that counts as a match. Default {Calibration.DefaultTolerance}."));
        AddScenario();
        AddOutput(resumes: true);
        AddEngine();
    }

    public override int Execute(Job job)
    {
        Scenario scenario = job.Scenario(except: "agents", adapt: s => job.Value("model") is null || s.Model == Model.Hybrid
            ? s with { Model = Model.Hybrid }
            : throw new InputException("model: calibrate is for the hybrid model."));
        string reference = job.Value("theta") is null
            ? job.Value("reference")!
            : throw new InputException("theta: calibrate searches for it, so it cannot be given.");
        Output output = job.Output();
        VoteSample votes = VoteArguments.Read(job, reference);
        job.Report("reference", votes);
        var calibration = new Calibration(scenario, votes)
        {
            Agents = [.. job.Value("agents")?.Split(',').Select(text => scenario.With("agents", text).Agents) ?? []],
            Tolerance = job.Parse("tolerance", Numbers.Real, "a number above 0, up to 2", Calibration.DefaultTolerance),
        };
        if (Directory.Exists(reference))
        {
            WarnIfUnlike(job, scenario, FinishedFolder.Open(reference).Scenario);
        }

        IReadOnlyList<CalibrationResult> results = calibration.Run(job.Engine(), output, job.Terminal, job.Token);
        return job.Print(output, calibration.ToJson(results), results.SelectMany(result => Lines(result, calibration.Tolerance)));
    }

    /// <summary>The reference is meant to differ in its model and size, and in nothing else.</summary>
    private static void WarnIfUnlike(Job job, Scenario hybrid, Scenario reference)
    {
        string[] differences = [.. Parameters.Differences(
            hybrid with { Model = Model.Particle, Density = false },
            reference with { Model = Model.Particle, Density = false, Agents = hybrid.Agents, Runs = hybrid.Runs, Seed = hybrid.Seed })];
        if (differences.Length > 0)
        {
            job.Terminal.Warn($"This scenario differs from the reference's in {string.Join(", ", differences)}.");
        }
    }

    private static IEnumerable<string> Lines(CalibrationResult r, double tolerance)
    {
        yield return Invariant($"N* = {r.Agents}: best θ = {r.Theta:0.00} (within noise: {r.ThetaInterval.Low:0.00} to {r.ThetaInterval.High:0.00})");
        yield return $"  On a fresh seed, {Reports.Distance(r.Fresh)}; noise floor {Reports.Rounded(r.Fresh.NoiseFloor, r.Fresh.NoiseFloor)}";
        yield return r.WithinTolerance ? Invariant($"  That meets the tolerance of {tolerance}.")
            : Invariant($"  No θ meets the tolerance of {tolerance}. ")
                + (r.Fresh.W1Interval.Low > tolerance ? "Use more agents, or the fluctuating model." : "Sampling noise may be the cause: use more runs, here and in the reference.");
    }
}
