using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using GpuOpinion.Input;
using GpuOpinion.Results;
using GpuOpinion.Studies;

namespace GpuOpinion.Cli.Commands;

internal sealed class VerifyVerb : Verb
{
    public VerifyVerb()
        : base("verify", "Check a back end against reference and cpu, and measure its speed, for a bug report.") =>
        AddEngine();

    public override int Execute(Job job)
    {
        Engine engine = job.Engine();
        IReadOnlyList<string> passedOver = engine.ChooseBest();
        (string backend, string device) = (Text.Name(engine.Backend), engine.Device);
        var scope = new ProgressScope(job.Terminal, job.Token, "verify");
        List<Finding> findings = Verification.Check(engine, scope);
        bool passed = findings.All(finding => finding.Passed);
        bool matchesCpu = findings.All(finding => finding.IsExact || finding.Against != Text.Name(Backend.Cpu));
        bool several = findings.DistinctBy(finding => finding.Device).Count() > 1;

        // The speed of wrong answers is of no interest, and an emulated GPU gets through only a few steps.
        Dictionary<string, double> speeds = (passed ? ["test1-full", "test1"] : Array.Empty<string>())
            .ToDictionary(name => name, name => Verification.Speed(
            engine, engine.Backend == Backend.Emulator
                ? Scenario.Preset(name) with { TimeNodes = 6, Time = 0.005, Polls = [] }
                : Scenario.Preset(name), scope));
        string system = $"{RuntimeInformation.OSDescription}, {RuntimeInformation.ProcessArchitecture}, "
            + $"{RuntimeInformation.FrameworkDescription}";
        JsonObject json = Json.Stamped(new JsonObject
        {
            ["system"] = system,
            ["backend"] = backend,
            ["device"] = device,
            ["passed"] = passed,
            ["matches_cpu"] = matchesCpu,
            ["passed_over"] = Json.Of(passedOver.Select(problem => (JsonNode)problem)),
            ["checks"] = Json.Of(
                findings.Select(f =>
                    new JsonObject
                    {
                        ["device"] = f.Device,
                        ["case"] = f.Case,
                        ["against"] = f.Against,
                        ["passed"] = f.Passed,
                        ["detail"] = f.Detail,
                    })),
            ["agent_steps_per_second"] =
                new JsonObject(speeds.Select(speed => KeyValuePair.Create(speed.Key, Json.Of(speed.Value)))),
        });
        job.Print(null, json,
        [
            Invariant($"GpuOpinion {Json.ToolVersion}, noise stream {json["noise_version"]}, on {system}"),
            $"Back end: {backend} ({device})",
            .. passedOver.Select(problem => "Passed over " + problem),
            "",
            .. Reports.Table(
                ["result", "case", "against", "deviation"],
                findings.Select(f =>
                    new[]
                    {
                        f.Passed ? "ok" : "FAILED",
                        several ? $"{f.Case} on {f.Device}" : f.Case,
                        f.Against,
                        f.Detail,
                    })),
            "",
            .. speeds.Select(speed => Invariant($"Speed on {speed.Key}: {speed.Value:0.00e0} agent-steps/s")),
            Verdict(findings, matchesCpu || engine.Backend == Backend.Reference),
        ]);
        return passed ? Program.Done : Program.Failed;
    }

    private static string Verdict(List<Finding> findings, bool roundsAlike)
    {
        int failed = findings.Count(finding => !finding.Passed);
        return failed > 0 ? Invariant($"{failed} of {findings.Count} checks FAILED. Do not use this back end.")
            : roundsAlike ? "All checks passed."
            : "All checks passed, but this device rounds differently: its runs are not cpu's, and auto leaves it.";
    }
}
