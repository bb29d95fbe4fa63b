using GpuOpinion.Pictures;
using GpuOpinion.Planning;
using GpuOpinion.Statistics;
using GpuOpinion.Studies;

namespace GpuOpinion.Papers;

/// <summary>Section 6.2: the agents against the density as N grows.</summary>
internal static class GrowingPopulations
{
    private const int Traces = 20;
    private const int Runs = 2000;

    private static readonly int[] Sizes = [100, 1000, 10_000, 100_000];

    public static IReadOnlyList<string> FigureNames { get; } = ["agents-and-density", "vote-and-poll"];

    public static Section Run(PaperEnsembles ensembles, ProgressScope scope)
    {
        ProgressScope[] parts = scope.Split(Sizes.Select(size => (double)size));
        static Scenario Of(int agents) => new() { Agents = agents, Density = true };
        RunTrace[][] traces =
        [
            .. Sizes.Select(
                (size, i) => ensembles.Traces(Invariant($"growing-{size}"), Of(size), Traces, parts[i].Part(0, 0.1))),
        ];
        Ensemble[] results =
        [
            .. Sizes.Select(
                (size, i) => ensembles.Run(Invariant($"growing-{size}"), Of(size), Runs, parts[i].Part(0.1, 1))),
        ];
        Comparison[] gaps = [.. results.Select(e => new Comparison(e.Votes, e.DensityVotes, scope.Silent))];

        static IEnumerable<double> Misfit(RunTrace[] runs) =>
            runs.Select(t => t.Density.Select((f, j) => Math.Abs(f - t.AgentDensity[j]) * t.Grid.Width(j)).Sum());
        static Panel Votes(Ensemble e, Comparison gap) =>
            new(Invariant($"N = {e.Scenario.Agents}: W₁ = {gap.W1:G2}"), "vote V", Labels.Density,
        [
            Series.Of("agents", e.Summary.Histogram, SeriesStyle.Bars, Series.Grey),
            Series.Of(
                "density",
                Histograms.Of(e.DensityVotes, new Lattice(1.0 / e.Scenario.Agents, 0)),
                SeriesStyle.Outline,
                Series.Blue),
        ]);
        static Panel Poll(Ensemble e) => new(Invariant($"N = {e.Scenario.Agents}"), "poll gap P₁", Labels.Density,
            [
                Series.Of(
                    "",
                    Histograms.Of(e.Polls[0], new Lattice(1.0 / e.Scenario.Agents, 0)),
                    SeriesStyle.Bars,
                    Series.Green),
            ]);
        return new Section(
            "Growing populations",
            "The particle model with one poll, and beside it the density with the central scheme: "
                + Invariant($"{results[0].Votes.Count} runs at each N, ")
                + Invariant($"and {traces[0].Length} for the distance between the densities."),
            [
                new(
                    "agents-approach-density",
                    "The agents' histogram approaches the density.",
                    "L¹ distance at T, N = 10⁵ over N = 100",
                    Estimates.Ratio(Misfit(traces[^1]), Misfit(traces[0])),
                    Claim.Below(1)),
                new(
                    "votes-converge",
                    "The agents' vote and the density's approach one law.",
                    "W₁ between them at N = 10⁵, below its value at N = 100",
                    (gaps[^1].W1, gaps[^1].W1Interval),
                    Claim.Below(gaps[0].W1Interval.Low)),
                new(
                    "poll-concentrates",
                    "The poll's gap concentrates at 0.",
                    "spread of P₁, N = 10⁵ over N = 100",
                    Estimates.SpreadRatio(results[^1].Polls[0], results[0].Polls[0]),
                    Claim.Below(1)),
            ],
            [
                (new Figure(FigureNames[0], 2, [.. traces.Select(runs => Densities(runs[0]))]),
                    "The final density against the agents' histogram, in run 0."),
                (new Figure(FigureNames[1], 4, [.. results.Zip(gaps, Votes), .. results.Select(Poll)]),
                    "The vote (top) and the poll (bottom). The axes shrink as N grows."),
            ]);
    }

    private static Panel Densities(RunTrace run) =>
        new TraceReport(run).DensityPanel(Invariant($"N = {run.Plan.Scenario.Agents}"));
}
