using System.Text.Json.Nodes;
using GpuOpinion.Input;
using GpuOpinion.Papers;
using GpuOpinion.Pictures;
using GpuOpinion.Results;
using GpuOpinion.Studies;

namespace GpuOpinion;

/// <summary>
/// Every numerical result in Section 6 of Cristiani and Tosin's paper, measured and set beside its claim.
/// </summary>
public sealed record Paper
{
    /// <summary>Whether to use a fiftieth of the runs: everything is computed, but the verdicts are noisy.</summary>
    public bool Quick { get; init; }

    /// <summary>The seed from which each ensemble's own is derived.</summary>
    public ulong Seed { get; init; } = 1;

    /// <summary>
    /// Runs it all, and writes index.html, claims.csv and each figure with its data. It can be resumed.
    /// </summary>
    /// <exception cref="InputException">The folder cannot be used.</exception>
    public IReadOnlyList<Claim> Run(
        Engine engine, Output output, IProgress<RunProgress>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(engine);
        ArgumentNullException.ThrowIfNull(output);
        StudyFolder.RequireWhole(output, "paper");
        var identity = new StudyIdentity(
            "paper",
            new Scenario { Seed = Seed },
            new Dictionary<string, string> { ["quick"] = Quick ? "true" : "false" });
        using var study = new StudyFolder(engine, output, JobFiles.Paper, identity);
        var ensembles = new PaperEnsembles(engine, study, Quick, Seed);

        // The sections' shares of the agent-steps.
        ProgressScope[] parts = new ProgressScope(progress, cancellation).Split(2, 5, 5, 5, 70, 290, 25);
        List<Section> sections = [SingleEffects.Run(ensembles, parts[0]), GrowingPopulations.Run(ensembles, parts[1])];
        PaperTest? test = null;
        for (int number = 1; number <= 3; number++)
        {
            test = new PaperTest(ensembles, number, test, parts[1 + number]);
            sections.Add(test.Section);
        }

        sections.AddRange(BestTheta.Run(ensembles, test!, parts[5]), LargePopulations.Run(ensembles, parts[6]));

        Workspace workspace = study.Workspace!;
        Claim[] claims = [.. sections.SelectMany(section => section.Claims)];
        Figure[] figures = [.. sections.SelectMany(section => section.Figures).Select(shown => shown.Figure)];
        Array.ForEach(figures, figure => workspace.Write(figure.Name + ".csv", figure.ToCsv()));
        workspace.Write("claims.csv", CsvText.Of(
            ["id", "claim", "measure", "allowed", "value", "low", "high", "verdict", "ours"],
            claims.Select(
                c => new object[]
                {
                    c.Id,
                    c.Statement,
                    c.Measure,
                    c.AllowedText,
                    c.Value,
                    c.Interval.Low,
                    c.Interval.High,
                    Text.Name(c.Verdict),
                    c.IsOurs,
                })));
        string provenance =
            Invariant($"Computed by GpuOpinion {Json.ToolVersion} with seed {Seed}, on {Text.Name(engine.Backend)} ")
            + Invariant($"({engine.Device}).");
        workspace.Write(
            "index.html",
            PaperPage.Of(
                sections,
                figures.ToDictionary(figure => figure.Name, figure => workspace.Draw(figure, engine.Warn)),
                provenance,
                Quick));
        workspace.Write(JobFiles.Paper.Marker, Json.Write(ToJson(claims)));
        return claims;
    }

    internal JsonObject ToJson(IReadOnlyList<Claim> claims) =>
        Json.Stamped(
            new JsonObject
            {
                ["quick"] = Quick,
                ["seed"] = Seed,
                ["claims"] = Json.Of(claims.Select(claim => claim.ToJson())),
            });
}
