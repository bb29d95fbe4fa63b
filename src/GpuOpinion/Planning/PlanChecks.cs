using GpuOpinion.Input;

namespace GpuOpinion.Planning;

/// <summary>The checks that involve more than one setting.</summary>
internal static class PlanChecks
{
    private const int MostSubSteps = 10_000;

    /// <summary>The largest αΔt and μΔt that pass without a warning.</summary>
    private const double CoarseStep = 0.1;

    public static void RequireConsistent(Scenario s)
    {
        bool fluctuating = s.Model == Model.Fluctuating;
        string? fault =
            s.Model == Model.Hybrid && s.Theta is null ? "theta: the hybrid model needs it; it takes a number from 0 to 1, which calibrate can find."
            : !fluctuating && s.Agents > 1_000_000_000 ? Invariant($"agents: the {Text.Name(s.Model)} model takes 2 to 1e9, not {s.Agents}. The fluctuating model takes up to 1e10.")
            : fluctuating && s.Agents < 1000 ? Invariant($"agents: the fluctuating model takes 1e3 to 1e10, not {s.Agents}. Use the particle model, which is quick at this size.")
            : s.Polls.Count > 0 && s.Polls[^1] >= s.Time ? Invariant($"polls: {s.Polls[^1]} is not before the vote at time {s.Time}; it takes times between 0 and time, or none.")
            : null;
        if (fault is not null)
        {
            throw new InputException(fault);
        }
    }

    /// <summary>The most sub-steps that a step can need, with unanimous polls and the mean at an end; by cause.</summary>
    public static (double Diffusion, double Compromise, double Polls) SubSteps(Plan plan)
    {
        Scenario s = plan.Scenario;
        double reach = plan.IsFluctuating
            ? 1
            : Enumerable.Range(0, plan.GridSize).Select(j => plan.Position(j)).Max(w => plan.Propensity(w) * (1 + Math.Abs(w)));
        double pollReach = s.PollBias == PollBias.Push ? 1 : plan.IsFluctuating ? 2 : reach;
        return (
            plan.DiffusionNumber,
            s.Alpha * plan.TimeStep * reach / plan.Spacing,
            s.PollStrength * plan.PeakPollWeight * pollReach / plan.Spacing);
    }

    public static void RequireFewSubSteps(Plan plan)
    {
        (double diffusion, double compromise, double polls) = plan.GridSize > 0 ? SubSteps(plan) : default;
        double total = diffusion + compromise + polls;
        if (total > MostSubSteps)
        {
            string cause = diffusion >= Math.Max(compromise, polls) ? "mu" : compromise >= polls ? "alpha" : "poll-strength";
            string grid = plan.IsFluctuating ? "cells" : "grid-nodes";
            bool sudden = cause == "poll-strength" && plan.Scenario.PollShape == PollShape.Impulse;
            throw new InputException(Invariant(
                $"{cause}: the density would need up to {Math.Ceiling(total):0} sub-steps a step, and the limit is {MostSubSteps}. Lower {cause} or {grid}, or ")
                + (sudden ? "choose another poll-shape." : "raise time-nodes for this time."));
        }
    }

    public static IEnumerable<string> Warnings(Plan plan)
    {
        Scenario s = plan.Scenario;
        foreach (string doubt in s.Origin.Warnings)
        {
            yield return doubt;
        }

        (double no, double yes) = Starts.Bins.Sides(plan.Start.Bins);
        if (no == 0 || yes == 0)
        {
            yield return $"Nobody starts on the side of {(no == 0 ? "no" : "yes")}: opinions run from -1 (no) to 1 (yes). "
                + "If the start is on another scale, such as 0 to 1, give it as initial-scale.";
        }

        double[] late = [.. s.Polls.Where((_, i) => plan.PollSteps[i] == plan.Steps)];
        if (late.Length > 0)
        {
            yield return Invariant($"The poll at {late[0]} falls in the last step, so it is reported and does nothing. ")
                + "Take it earlier, or raise time-nodes.";
        }

        double rate = Math.Max(s.Alpha, s.Mu);
        if (!plan.IsFluctuating && rate * plan.TimeStep > CoarseStep)
        {
            yield return Invariant(
                $"The agents' step is too coarse to trust: {(s.Alpha >= s.Mu ? "alpha" : "mu")} times the time step is {rate * plan.TimeStep:G3}, above {CoarseStep}. ")
                + Invariant($"Raise time-nodes to {Math.Ceiling(rate * s.Time / CoarseStep) + 1:0} or more.");
        }

        if (s.HasDensity && s.Scheme == Scheme.Upwind && s.InitialBins.Count > 0)
        {
            yield return "The upwind scheme does not converge from a narrow start, which an initial-file may be. Use scheme central.";
        }
    }
}
