using GpuOpinion.Pictures;

namespace GpuOpinion.Papers;

/// <summary>
/// One of Tests 1 to 3 of Section 6.3: the reduced, hybrid and fluctuating models against the full one.
/// </summary>
internal sealed class PaperTest
{
    /// <summary>The paper's number of runs, which the calibration and our own claim use.</summary>
    public const int Runs = 10_000;

    /// <summary>The paper's distances are too near its noise floor to judge, so they get four times its runs.</summary>
    private const int SharpRuns = 4 * Runs;

    public PaperTest(PaperEnsembles ensembles, int number, PaperTest? previous, ProgressScope scope)
    {
        string name = Invariant($"test{number}");
        Scenario hybrid = Scenario.Preset(name);
        Scenario full = Scenario.Preset(name + "-full");
        double[] work = [4 * full.Agents, 4 * hybrid.Agents, 8 * hybrid.Agents, 500, 36 * hybrid.Agents];
        ProgressScope[] parts = scope.Split(work);
        Full = ensembles.Run(name + "-full", full, SharpRuns, parts[0]);
        Ensemble reduced = ensembles.Run(name + "-reduced", full with { Agents = hybrid.Agents }, SharpRuns, parts[1]);
        Ensemble coupled = ensembles.Run(name + "-hybrid", hybrid, SharpRuns, parts[2]);
        Ensemble fluctuating = ensembles.RunOnCells(name, full, Runs, parts[3]);
        Calibrated = Calibrate(ensembles, name, hybrid, Runs, parts[4]);
        Comparison alone = new(reduced.Votes, Full.Votes, scope.Silent);
        Comparison joined = new(coupled.Votes, Full.Votes, scope.Silent);
        Comparison ours = new(fluctuating.Votes, [.. Full.Votes.Take(fluctuating.Votes.Count)], scope.Silent);

        double theta = hybrid.Theta!.Value;
        double order = number == 3 ? 0.1 : 0.01;
        Claim[] claims =
        [
            new(name + "-reduced", $"Test {number}: the reduced model's distance is of order "
                + $"{(number == 3 ? "10⁻¹" : "10⁻²")}.", "W₁ to the full model",
                (alone.W1, alone.W1Interval), new Interval(order, 10 * order)),
            new(
                name + "-hybrid",
                Invariant($"Test {number}: at θ = {theta} the hybrid model's is of order 10⁻³."),
                "W₁ to the full model",
                (joined.W1, joined.W1Interval),
                Claim.Below(0.01)),
            new(name + "-theta", Invariant($"Test {number}: the best θ is {theta}."), "best θ, with those within the "
                + "noise floor of it",
                (Calibrated.Theta, Calibrated.ThetaInterval),
                new Interval(theta - 0.05, theta + 0.05),
                Claim.Judge.Meets),
            .. number != 2 ? Array.Empty<Claim>() :
            [
                new Claim(
                    "test2-wider",
                    "Test 2: a random start almost doubles the range of the vote.",
                    "spread of V, Test 2 over Test 1",
                    Estimates.SpreadRatio(Full.Votes, previous!.Full.Votes), new Interval(1.5, 2.5)),
            ],
            OurClaim(name + "-fluctuating", $"Test {number}", ours),
        ];

        double reach = 1.05 * reduced.Votes.Max(Math.Abs);
        Panel[] columns =
        [
            Column(Invariant($"Full, N = {full.Agents}"), Full, null, Series.Grey, reach),
            Column(
                Invariant($"Reduced, N* = {hybrid.Agents}: W₁ = {alone.W1:G2}"), reduced, Full, Series.Orange, reach),
            Column(Invariant($"Hybrid, θ = {theta}: W₁ = {joined.W1:G2}"), coupled, Full, Series.Blue, reach),
            Column(Invariant($"Fluctuating (ours): W₁ = {ours.W1:G2}"), fluctuating, Full, Series.Green, reach),
        ];
        var scale = new Interval(0, 1.1 * columns.Max(column => column.Series[0].Y.Max()));
        var figure = new Figure(name, 4, [.. columns.Select(column => column with { YRange = scale })]);
        Section = new Section(
            Invariant($"Test {number}"),
            Invariant($"The presets {name} and {name}-full, with {Full.Votes.Count} runs of each model. ")
                + Invariant($"The calibration and the fluctuating model have {fluctuating.Votes.Count}."),
            claims,
            [
                (
                    figure,
                    "The vote in each model, with the full model's as a black outline. The fourth column is ours, "
                        + "and not in the paper."),
            ]);
    }

    public static IReadOnlyList<string> FigureNames { get; } = ["test1", "test2", "test3"];

    public Ensemble Full { get; }

    public CalibrationResult Calibrated { get; }

    public Section Section { get; }

    public static Claim OurClaim(string id, string scenario, Comparison gap) => new(
        id, $"{scenario}: the fluctuating model is within twice the noise floor.", "W₁ to the full model", (
            gap.W1, gap.W1Interval), Claim.Below(2 * gap.NoiseFloor), Claim.Judge.Value)
    {
        IsOurs = true,
    };

    /// <summary>One model's histogram, under the outline of another's.</summary>
    public static Panel Column(string title, Ensemble shown, Ensemble? outline, int colour, double reach) =>
        new(title, "vote V", Labels.Density,
    [
        Series.Of("", shown.Summary.Histogram, SeriesStyle.Bars, colour),
        Series.Of("", outline?.Summary.Histogram ?? [], SeriesStyle.Outline, Series.Black),
    ])
        {
            XRange = new Interval(-reach, reach),
        };

    /// <summary>The best θ of a hybrid scenario against this test's full model.</summary>
    public CalibrationResult Calibrate(
        PaperEnsembles ensembles, string name, Scenario hybrid, int runs, ProgressScope scope)
    {
        Scenario sized = ensembles.Sized(name + "-calibration", hybrid, runs);
        return new Calibration(sized, Full.Votes).Search(ensembles.Study, name + "-", sized, scope);
    }
}
