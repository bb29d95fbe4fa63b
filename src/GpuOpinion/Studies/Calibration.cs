using System.Text.Json.Nodes;
using GpuOpinion.Models;
using GpuOpinion.Pictures;
using GpuOpinion.Planning;
using GpuOpinion.Results;
using GpuOpinion.Statistics;
using GpuOpinion.Studies;

namespace GpuOpinion;

/// <summary>A search for the θ that brings the hybrid model's votes nearest to a reference's.</summary>
/// <param name="Scenario">The hybrid run. Its model and θ are ignored; every θ is tried on its seed.</param>
/// <param name="Reference">The votes to match, from the particle or the fluctuating model.</param>
public sealed record Calibration(Scenario Scenario, IReadOnlyList<double> Reference)
{
    private const int MostSizes = 64;

    internal const double DefaultTolerance = 0.01;

    /// <summary>The values of N* to calibrate, each by itself, up to 64. By default the scenario's own.</summary>
    public IReadOnlyList<long> Agents { get; init; } = [];

    /// <summary>The distance that counts as a match.</summary>
    public double Tolerance { get; init; } = DefaultTolerance;

    /// <summary>
    /// Runs about 18 ensembles for each N*. With an output it writes the curves and their pictures, and can be resumed.
    /// </summary>
    /// <exception cref="InputException">A setting is not valid, or the folder cannot be used.</exception>
    public IReadOnlyList<CalibrationResult> Run(
        Engine engine,
        Output? output = null,
        IProgress<RunProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(engine);
        Scenario[] sizes =
            [
                .. (Agents.Count > 0 ? Agents : [Scenario.Agents])
                    .Select(agents => AsCalibrated(Scenario) with { Theta = 0, Agents = agents }),
            ];
        if (!(Tolerance is > 0 and <= 2) || sizes.Length > MostSizes || sizes.Distinct().Count() < sizes.Length)
        {
            throw new InputException(
                Tolerance is > 0 and <= 2
                    ? Invariant($"agents: it takes up to {MostSizes} different numbers.")
                    : "tolerance: it takes a number above 0, up to 2.");
        }

        Plan[] plans = Array.ConvertAll(sizes, Planner.Checked);
        StudyFolder.RequireWhole(output, "calibrate");
        Array.ForEach(plans, engine.Prepare);
        var settings = new Dictionary<string, string>
        {
            ["agents"] = string.Join(',', sizes.Select(size => size.Agents)),
            ["reference"] = Invariant($"{Reference.Count} votes, hash {new SortedVotes(Reference).Hash:x16}"),
        };
        var identity = new StudyIdentity("calibrate", sizes[0], settings);
        using var study = new StudyFolder(engine, output, JobFiles.Calibration, identity);
        var scope = new ProgressScope(progress, cancellation);
        CalibrationResult[] results =
        [
            .. sizes.Zip(
                scope.Split(sizes.Select(size => (double)size.Agents)), (size, part) => Search(study, "", size, part)),
        ];
        if (study.Workspace is { } workspace)
        {
            workspace.Write(
                "calibration.csv",
                CsvText.Of(
                    ["agents", "theta", "w1"],
                    results.SelectMany(
                        r => r.Curve.Select(point => new object[] { r.Agents, point.Key, point.Value }))));
            workspace.Write("best-theta.csv", CsvText.Of(
                [
                    "agents",
                    "theta",
                    "theta_low",
                    "theta_high",
                    "w1",
                    "w1_low",
                    "w1_high",
                    "noise_floor",
                    "within_tolerance",
                ],
                results.Select(r => new object[]
                {
                    r.Agents,
                    r.Theta,
                    r.ThetaInterval.Low,
                    r.ThetaInterval.High,
                    r.Fresh.W1,
                    r.Fresh.W1Interval.Low,
                    r.Fresh.W1Interval.High,
                    r.Fresh.NoiseFloor,
                    r.WithinTolerance,
                })));
            workspace.Write(JobFiles.Calibration.Marker, Json.Write(ToJson(results)));
            workspace.Draw(new Figure("calibration", 1, [CurvePanel(results, Tolerance)]), engine.Warn);
            if (results.Length > 1)
            {
                workspace.Draw(new Figure("best-theta", 1, [BestThetaPanel(results)]), engine.Warn);
            }
        }

        return results;
    }

    /// <summary>A scenario in the model that has a θ.</summary>
    internal static Scenario AsCalibrated(Scenario scenario) => scenario with { Model = Model.Hybrid };

    /// <summary>A reference is meant to differ in its model and size, and in nothing else.</summary>
    internal IEnumerable<string> DifferencesFrom(Scenario reference)
    {
        Scenario Plain(Scenario s) => s with
        {
            Model = Model.Particle,
            Density = false,
            Agents = Scenario.Agents,
            Runs = Scenario.Runs,
            Seed = Scenario.Seed,
        };
        return UsedSettings.Differences(Plain(Scenario), Plain(reference));
    }

    internal static Panel CurvePanel(IReadOnlyList<CalibrationResult> results, double tolerance) =>
        new("Distance of the hybrid model's vote, by θ", "coupling θ", Labels.Distance, [.. results.Select((r, i) =>
            new Series(
                Invariant($"N* = {r.Agents}: best θ = {r.Theta}"),
                SeriesStyle.Points,
                i,
                [.. r.Curve.Keys],
                [.. r.Curve.Values]))])
        {
            Bands = [new Band("tolerance", tolerance, tolerance, Series.Grey, Level: true)],
        };

    internal static Panel BestThetaPanel(IReadOnlyList<CalibrationResult> results)
    {
        Series Part(string label, SeriesStyle style, int colour, CalibrationResult[] part) => new(
            label, style, colour, [.. part.Select(r => (double)r.Agents)], [.. part.Select(r => r.Theta)],
            [.. part.Select(r => r.ThetaInterval.Low)], [.. part.Select(r => r.ThetaInterval.High)]);
        return new Panel("Best θ by the number of agents", "agents N*", "best θ",
        [
            Part(
                "within tolerance",
                SeriesStyle.Points,
                Series.Blue,
                [.. results.Where(r => r.WithinTolerance).OrderBy(r => r.Agents)]),
            Part(
                "no θ meets the tolerance",
                SeriesStyle.Marks,
                Series.Orange,
                [.. results.Where(r => !r.WithinTolerance)]),
        ])
        {
            LogX = true,
            YRange = new Interval(-0.05, 1.25),
        };
    }

    /// <summary>The first N*'s result, and then all of them.</summary>
    internal JsonObject ToJson(IReadOnlyList<CalibrationResult> results)
    {
        JsonObject json = Json.Stamped(results[0].ToJson());
        json["tolerance"] = Tolerance;
        json["results"] = Json.Of(results.Select(result => result.ToJson()));
        return json;
    }

    /// <summary>Calibrates one hybrid scenario, naming its ensembles after a prefix.</summary>
    internal CalibrationResult Search(StudyFolder study, string prefix, Scenario size, ProgressScope scope)
    {
        const double share = 1.0 / (ThetaSearch.UsualEvaluations + 1);
        var reference = new SortedVotes(Reference);
        int tried = 0;
        IReadOnlyList<double> Votes(string name, Scenario scenario, ProgressScope part)
        {
            Plan plan = Planner.Checked(scenario);
            plan.WantsChecks = false;
            string stage = Invariant($"N* = {size.Agents}, θ = {scenario.Theta:0.00}");
            string folder = Invariant($"{prefix}agents-{size.Agents}-{name}");
            return study.Collect(folder, plan, part with { Stage = stage }).Votes;
        }

        SortedDictionary<int, double> curve = ThetaSearch.Run(theta =>
        {
            ProgressScope part = scope.Part(Math.Min(1 - share, tried * share), Math.Min(1 - share, ++tried * share));
            string name = Invariant($"theta-{theta:000}");
            IReadOnlyList<double> votes = Votes(name, size with { Theta = theta / 100.0 }, part);
            return Wasserstein.Distance(new SortedVotes(votes), reference);
        });

        // Far from any seed that a user would have given the reference.
        ulong freshSeed = size.Seed ^ 0x5EED_0000_0000;
        int best = curve.MinBy(point => point.Value).Key;
        IReadOnlyList<double> fresh = Votes(
            Invariant($"fresh-{best:000}"),
            size with { Theta = best / 100.0, Seed = freshSeed },
            scope.Part(1 - share, 1));
        return new CalibrationResult(
            size.Agents,
            new SortedDictionary<double, double>(curve.ToDictionary(point => point.Key / 100.0, point => point.Value)),
            best / 100.0,
            new Comparison(fresh, Reference, scope.Silent), freshSeed, Tolerance);
    }
}
