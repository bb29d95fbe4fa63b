using GpuOpinion.Backends;
using GpuOpinion.Backends.Reference;
using GpuOpinion.Planning;
using GpuOpinion.Statistics;

namespace GpuOpinion.Ensembles;

/// <summary>
/// Without noise, agents can sit exactly on an edge: a bound apart, or on a knife's edge between yes and no. Rounding
/// or the bins of the fast back ends then decide the outcome, where noise would have drowned them.
/// </summary>
internal static class ArithmeticDoubt
{
    private const string Tipped =
        "This race is symmetric and has no noise, so rounding or one odd agent decides the vote. Give mu above 0.";

    /// <summary>The agent-steps that the reference back end gets through in about a second.</summary>
    private const double MostWork = 5e6;

    /// <summary>A difference in the vote or the agreement that nobody would read.</summary>
    private const double Small = 0.02;

    /// <summary>The assessment with that doubt, if a finished ensemble gives cause for it.</summary>
    public static Assessment AddedTo(Assessment assessment, Plan plan, OutcomeTally tally, Backend backend)
    {
        if (!plan.IsNoiseless || !plan.WantsChecks)
        {
            return assessment;
        }

        double vote = tally.Columns[0].Mean;
        bool isTipped = plan.IsSymmetric && Math.Abs(vote) * plan.SimulatedAgents > 1.5;
        (string? warning, bool decidesWinner) = isTipped ? (Tipped, true)
            : backend == Backend.Reference ? (null, false)
            : AgainstReference(plan, tally);
        if (warning is null)
        {
            return assessment;
        }

        var chances = new Dictionary<string, Chance>(assessment.Chances);
        if (decidesWinner)
        {
            Chance asRun = tally.Sampled(vote > 0 ? 1 : 0);
            chances[plan.Columns.Names[0]] = asRun with { Interval = new Interval(0, 1), InDoubt = true };
        }

        return assessment with { Chances = chances, Warnings = [.. assessment.Warnings, warning] };
    }

    private static (string? Warning, bool DecidesWinner) AgainstReference(Plan plan, OutcomeTally tally)
    {
        // Each value on a grid listens to all the others.
        double work =
            (plan.SimulatedAgents + ((plan as NetworkPlan)?.Ties ?? 0) + Math.Pow(plan.GridValues, 2)) * plan.Steps;
        if (plan.Columns.Agreement is not { } agreement || work > MostWork)
        {
            return default;
        }

        using var reference = new ReferenceBackend(1);
        using IRunner runner = reference.CreateRunners(plan, 1)[0];
        double[] exact = new double[plan.Columns.Count];
        runner.Begin(0, 1);
        runner.Advance(0, plan.End);
        runner.ReadOutcomes(exact);

        // In a symmetric race the reference's own vote is a matter of rounding.
        double vote = plan.IsSymmetric ? tally.Columns[0].Mean : exact[0];
        bool flips = vote > 0 != tally.Columns[0].Mean > 0;
        bool differs = Math.Abs(vote - tally.Columns[0].Mean) > Small
            || Math.Abs(exact[agreement] - tally.Columns[agreement].Mean) > Small;
        string cause = plan is NetworkPlan
            ? "the single precision of the fast back ends decides"
            : "the bins in which the fast back ends count agents decide";
        string warning = $"This job has no noise, and {cause} it. "
            + Invariant($"The reference back end is exact, and gives a vote of {exact[0]:0.###} ")
            + Invariant($"and an agreement of {exact[agreement]:0.###}.");
        return (flips || differs ? warning : null, flips);
    }
}
