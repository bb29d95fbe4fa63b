using GpuOpinion.Pictures;

namespace GpuOpinion.Papers;

/// <summary>Not in the paper: the fluctuating model against full runs of 10⁵ agents.</summary>
internal static class LargePopulations
{
    public const string FigureName = "large-populations";

    private const int Agents = 100_000;
    private const int Runs = 2000;

    public static Section Run(PaperEnsembles ensembles, ProgressScope scope)
    {
        ProgressScope[] parts = scope.Split(1, 1, 4);
        var claims = new List<Claim>();
        var panels = new List<Panel>();
        int runs = 0;
        for (int number = 1; number <= parts.Length; number++)
        {
            string name = Invariant($"large{number}");
            Scenario scenario = Scenario.Preset(Invariant($"test{number}-full")) with { Agents = Agents };
            Ensemble full = ensembles.Run(name + "-full", scenario, Runs, parts[number - 1].Part(0, 0.99));
            ProgressScope rest = parts[number - 1].Part(0.99, 1);
            Ensemble fluctuating = ensembles.RunOnCells(name, scenario, PaperTest.Runs, rest);
            var gap = new Comparison(fluctuating.Votes, full.Votes, scope.Silent);
            claims.Add(PaperTest.OurClaim(name + "-fluctuating", Invariant($"Test {number} with 10⁵ agents"), gap));
            panels.Add(
                PaperTest.Column(
                    Invariant($"Test {number}, N = 10⁵: W₁ = {gap.W1:G2}"),
                    fluctuating,
                    full,
                    Series.Green,
                    1.05 * fluctuating.Votes.Max(Math.Abs)));
            runs = full.Votes.Count;
        }

        return new Section(
            "Large populations (ours)",
            Invariant($"The three tests with 10⁵ agents, against {runs} runs of the particle model. ")
                + "Two samples of one law exceed twice the noise floor one time in twenty to thirty.",
            claims,
            [
                (
                    new Figure(FigureName, 3, panels),
                    "The fluctuating model's vote, with the particle model's as a black outline."),
            ]);
    }
}
