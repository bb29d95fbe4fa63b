using GpuOpinion.Pictures;
using GpuOpinion.Studies;

namespace GpuOpinion.Papers;

/// <summary>Section 6.1: compromise, self-thinking and a poll, one at a time.</summary>
internal static class SingleEffects
{
    private const int Traces = 50;
    private const int Runs = 10_000;

    public static IReadOnlyList<string> FigureNames { get; } =
        ["compromise", "self-thinking", "compromise-and-self-thinking", "poll"];

    public static Section Run(PaperEnsembles ensembles, ProgressScope scope)
    {
        var all = new Scenario { Density = true, GridNodes = 101 };
        Scenario both = all with { Polls = [] };
        Scenario compromise = both with { Mu = 0 };
        Scenario thinking = both with { Alpha = 0 };
        Scenario strong = all with { PollStrength = 10 * all.PollStrength };
        var parts = new Queue<ProgressScope>(scope.Split(Enumerable.Repeat(1.0, 10)));
        RunTrace[] Trace(string name, Scenario scenario) => ensembles.Traces(name, scenario, Traces, parts.Dequeue());
        RunTrace[] slow = Trace("compromise", compromise);
        RunTrace[] fast = Trace("compromise-doubled", compromise with { Alpha = 2 * all.Alpha });
        RunTrace[] calm = Trace("self-thinking", thinking);
        RunTrace[] lively = Trace("self-thinking-doubled", thinking with { Mu = 2 * all.Mu });
        RunTrace[] balanced = Trace("compromise-and-self-thinking", both);
        RunTrace[] polled = Trace("poll", all);
        RunTrace[] swayed = Trace("poll-tenfold", strong);
        Ensemble unpolled = ensembles.Run("self-thinking", thinking with { Density = false }, Runs, parts.Dequeue());
        Ensemble weakPoll = ensembles.Run("poll", all, Runs, parts.Dequeue());
        Ensemble strongPoll = ensembles.Run("poll-tenfold", strong, Runs, parts.Dequeue());

        static IEnumerable<double> Toward(Ensemble e, IReadOnlyList<double> votes) =>
            votes.Zip(e.Polls[0], (vote, poll) => vote * Math.Sign(poll));
        return new Section(
            "Single effects",
            Invariant($"The particle model with {all.Agents} evenly spaced agents, ")
                + Invariant($"and beside it the density on {all.GridNodes} nodes with the central scheme. ")
                + Invariant($"The figures show run 0. Means of |w| come from {slow.Length} runs, ")
                + Invariant($"and votes from {weakPoll.Votes.Count}."),
            [
                new(
                    "compromise-converges",
                    "Compromise alone draws opinions to the starting mean, 0.",
                    "mean |w| at T; it starts at 0.5",
                    Estimates.Mean(Conviction(slow)),
                    Claim.Below(0.5)),
                new(
                    "compromise-faster",
                    "A larger α does so faster.",
                    "mean |w| at T, 2α over α",
                    Estimates.Ratio(Conviction(fast), Conviction(slow)),
                    Claim.Below(1)),
                new(
                    "thinking-radicalises",
                    "Self-thinking alone drives opinions toward ±1.",
                    "mean |w| at T; it starts at 0.5",
                    Estimates.Mean(Conviction(calm)),
                    Claim.Above(0.5)),
                new(
                    "thinking-faster",
                    "A larger μ does so faster.",
                    "mean |w| at T, 2μ over μ",
                    Estimates.Ratio(Conviction(lively), Conviction(calm)),
                    Claim.Above(1)),
                new(
                    "thinking-symmetric",
                    "Self-thinking keeps the symmetry.",
                    "mean vote",
                    Estimates.Mean(unpolled.Votes),
                    new Interval(-0.005, 0.005)),
                new("balance", "Together the two strike a balance.", "mean |w| at T, between the two alone",
                    Estimates.Mean(Conviction(balanced)),
                    new Interval(Conviction(slow).Average(), Conviction(calm).Average())),
                new(
                    "poll-breaks-symmetry",
                    "A poll breaks the symmetry toward its leader.",
                    "mean of V·sgn P₁",
                    Estimates.Mean(Toward(weakPoll, weakPoll.Votes)),
                    Claim.Above(0)),
                new("poll-stronger", "A tenfold p breaks it further.", "mean of V·sgn P₁, 10p over p",
                    Estimates.Ratio(Toward(strongPoll, strongPoll.Votes), Toward(weakPoll, weakPoll.Votes)),
                    Claim.Above(1)),
                new("density-follows", "The density follows the break through P₁.", "mean of the density's vote times "
                    + "sgn P₁",
                    Estimates.Mean(Toward(weakPoll, weakPoll.DensityVotes)), Claim.Above(0)),
            ],
            [
                (Rows(0, ("α = 8", slow), ("α = 16", fast)), "Compromise alone (μ = 0, no poll)."),
                (Rows(1, ("μ = 0.5", calm), ("μ = 1", lively)), "Self-thinking alone (α = 0, no poll)."),
                (Rows(2, ("α = 8, μ = 0.5", balanced)), "Compromise and self-thinking, without a poll."),
                (
                    Rows(
                        3,
                        (Invariant($"p = 0.2, P₁ = {polled[0].Polls[0]:G2}"), polled),
                        (Invariant($"p = 2, P₁ = {swayed[0].Polls[0]:G2}"), swayed)),
                    "All three, with a poll at time 0.1."),
            ]);
    }

    /// <summary>Each run's final mean of |w|, from its histogram.</summary>
    private static IEnumerable<double> Conviction(RunTrace[] traces) =>
        traces.Select(trace =>
            trace.AgentDensity.Select((density, j) => density * trace.Grid.Width(j) * Math.Abs(trace.Positions[j]))
                .Sum());

    private static Figure Rows(int figure, params (string Title, RunTrace[] Traces)[] rows) =>
        new(FigureNames[figure], 2,
    [
        .. from row in rows
           let report = new TraceReport(row.Traces[0])
           from panel in new[] { report.PathsPanel(row.Title), report.DensityPanel(row.Title + ", at T") }
           select panel,
    ]);
}
