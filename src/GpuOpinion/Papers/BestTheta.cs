using GpuOpinion.Pictures;

namespace GpuOpinion.Papers;

/// <summary>The end of Section 6.3: Test 3's distance as a function of θ, and its best θ as a function of N*.</summary>
internal static class BestTheta
{
    public const string FigureName = "best-theta";

    private const double Tolerance = 0.01;

    /// <summary>Each N* beside Test 3's own, with its runs: fewer where they are dear.</summary>
    private static readonly (int Agents, int Runs)[] Sizes =
        [(250, PaperTest.Runs), (500, PaperTest.Runs), (2000, PaperTest.Runs), (5000, 2500), (10_000, 2500)];

    public static Section Run(PaperEnsembles ensembles, PaperTest test3, ProgressScope scope)
    {
        ProgressScope[] parts = scope.Split(Sizes.Select(size => (double)size.Agents * size.Runs));
        CalibrationResult own = test3.Calibrated;
        CalibrationResult[] results =
        [
            .. Sizes.Zip(
                parts,
                (size, part) => test3.Calibrate(
                    ensembles, "test3", Scenario.Preset("test3") with { Agents = size.Agents }, size.Runs, part))
                .Append(own).OrderBy(result => result.Agents),
        ];

        // A dip counts if the curve rises from it by more than the noise floor before it falls any lower.
        double[] curve = [.. own.Curve.Values];
        bool Rises(double dip, IEnumerable<double> onward) =>
            onward.All(w1 => w1 >= dip) || onward.TakeWhile(w1 => w1 >= dip).Any(w1 => w1 > dip + own.Fresh.NoiseFloor);
        int minima = curve.Where((dip, i) => Rises(dip, curve.Take(i).Reverse()) && Rises(dip, curve.Skip(i + 1)))
            .Distinct().Count();
        Interval[] intervals = [.. results.Select(result => result.ThetaInterval)];
        int falls = intervals.Zip(intervals[1..]).Count(pair => pair.Second.High < pair.First.Low);
        return new Section(
            "The best θ",
            "Test 3, calibrated against its full model at each N*. The two largest N* have a quarter of the runs. "
                + "Bars span the θ within the noise floor of the best.",
            [
                new(
                    "one-minimum",
                    "W₁(θ) has a single minimum.",
                    "minima deeper than the noise floor",
                    Estimates.Exactly(minima),
                    new Interval(1, 1)),
                new(
                    "theta-grows",
                    "The best θ grows with N*.",
                    "falls from one N* to the next, beyond their intervals",
                    Estimates.Exactly(falls),
                    new Interval(0, 0)),
                new(
                    "theta-reaches-one",
                    "At N* = N the best θ is 1.",
                    "best θ at N* = 10⁴",
                    (results[^1].Theta, results[^1].ThetaInterval),
                    new Interval(1, 1),
                    Claim.Judge.Meets),
                new("too-few-agents", "Below N* = 500 no θ meets the tolerance of 0.01.", "W₁ at the best θ for N* "
                    + "= 250",
                    (results[0].Fresh.W1, results[0].Fresh.W1Interval), Claim.Above(Tolerance)),
            ],
            [
                (
                    new Figure(
                        FigureName, 2, [Calibration.CurvePanel([own], Tolerance), Calibration.BestThetaPanel(results)]),
                    "W₁(θ) at N* = 1000, and the best θ against N*."),
            ]);
    }
}
