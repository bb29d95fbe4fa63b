using GpuOpinion.Input;
using GpuOpinion.Results;
using static GpuOpinion.Input.Numbers;

namespace GpuOpinion.Cli.Commands;

internal sealed class CalibrateVerb : Verb
{
    public CalibrateVerb()
        : base(
            "calibrate",
            "Find the θ that brings the hybrid model nearest to a reference. --agents may list several N*, "
                + "separated by commas.")
    {
        Value("reference", "path", $"The votes to match, each yes less no: {VoteArguments.Meaning}.", required: true);
        VoteArguments.AddTo(this, twoFiles: false);
        Value(
            "tolerance",
            "distance",
            Invariant($"The distance that counts as a match. Default {Calibration.DefaultTolerance}."));
        AddScenario();
        AddOutput(resumes: true);
        AddEngine();
    }

    public override int Execute(Job job)
    {
        Scenario scenario = job.Scenario(except: "agents", adapt: given => WithModel(job, given));
        if (job.Value("theta") is not null)
        {
            throw new InputException("theta: calibrate searches for it, so it cannot be given.");
        }

        string reference = job.Value("reference")!;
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
            WarnIfUnlike(job, calibration, FinishedFolder.Open(reference).Scenario);
        }

        IReadOnlyList<CalibrationResult> results = calibration.Run(job.Engine(), output, job.Terminal, job.Token);
        job.HintAtSpeed(scenario);
        IEnumerable<string> lines = results.SelectMany(result => Lines(result, calibration.Tolerance));
        return job.Print(output, calibration.ToJson(results), lines);
    }

    private static Scenario WithModel(Job job, Scenario given)
    {
        Scenario calibrated = Calibration.AsCalibrated(given);
        if (job.Value("model") is not null && given.Model != calibrated.Model)
        {
            throw new InputException("model: calibrate is for the hybrid model.");
        }

        return calibrated;
    }

    private static void WarnIfUnlike(Job job, Calibration calibration, Scenario reference)
    {
        string[] differences = [.. calibration.DifferencesFrom(reference)];
        if (differences.Length > 0)
        {
            job.Terminal.Warn($"This scenario differs from the reference's in {string.Join(", ", differences)}.");
        }
    }

    private static IEnumerable<string> Lines(CalibrationResult r, double tolerance)
    {
        yield return Invariant(
            $"N* = {r.Agents}: best θ = {r.Theta:0.00} (within noise: {r.ThetaInterval.Low:0.00} to ")
            + Invariant($"{r.ThetaInterval.High:0.00})");
        yield return $"  On a fresh seed, {Reports.Distance(r.Fresh)}; noise floor "
            + $"{Rounded(r.Fresh.NoiseFloor, r.Fresh.NoiseFloor)}";
        string remedy = r.Fresh.W1Interval.Low > tolerance
            ? "Use more agents, or the fluctuating model."
            : "Sampling noise may be the cause: use more runs, here and in the reference.";
        yield return r.WithinTolerance
            ? Invariant($"  That meets the tolerance of {tolerance}.")
            : Invariant($"  No θ meets the tolerance of {tolerance}. {remedy}");
    }
}
