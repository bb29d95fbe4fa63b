using GpuOpinion.Backends.Cpu;
using GpuOpinion.Kernels;
using GpuOpinion.Models;
using GpuOpinion.Planning;
using GpuOpinion.Scenarios;

namespace GpuOpinion.Backends;

/// <summary>
/// Finds a forecast's <see cref="LinearRace"/>, from cells without noise of their own. That is always done on the cpu
/// back end, so every back end steers its runs alike.
/// </summary>
internal static class Steering
{
    /// <summary>So many that their own noise is lost in rounding.</summary>
    private const long Endless = 1_000_000_000_000_000_000;

    /// <summary>The cells that stand in for agents: the usual number, or so many for each confidence bound.</summary>
    private const int FewestCells = 40, MostCells = 200, CellsPerBound = 4;

    /// <summary>
    /// Gives a forecast its proposal, unless a caller weighs its runs. The work waits until runs need it.
    /// </summary>
    public static Proposal? Attach(Plan plan)
    {
        if (plan.Scenario is { Race: not null, Draws.Weigh: null })
        {
            LinearRace? Near() => plan.Judged is { } judged ? Attach(judged)?.Race : null;
            plan.Steer(() => Linearise(plan, plan.Polls.PolledSteps[^1], Near()));
        }

        return plan.Proposal;
    }

    /// <summary>
    /// With the stories up to a step. Only at <see cref="Plan.Steps"/> does it say anything of the vote.
    /// </summary>
    public static LinearRace Linearise(Plan plan, int endStep, LinearRace? near = null)
    {
        var frame = new Frame(plan, endStep);
        Directions directions = frame.Directions;
        int mirrored = directions.Count + 1;
        double[] point = [];
        double[][] runs = [];
        double Supply(Draw draw, Func<Draw, double> seeded)
        {
            double unrest = draw.Run == mirrored ? -Unrest(draw) : Unrest(draw);
            if (directions.SlotOf(draw) is not { } slot)
            {
                return unrest;
            }

            int owner = directions.Owners[slot];
            double nudge = draw.Run == owner + 1 ? directions.Nudges[owner] : 0;
            return unrest + (directions.Parts[slot] * (point[owner] + nudge));
        }

        double Keep(int run, ReadOnlySpan<double> gaps)
        {
            runs[run] = [.. gaps, 0];
            return 1;
        }

        Plan quiet = Planner.Unchecked(Quiet(plan) with { Draws = new Draws { Supply = Supply, Weigh = Keep } });
        using var cpu = new CpuBackend(1);
        using IRunner runner = cpu.CreateRunners(quiet, 1)[0];
        double[][] Simulate(double[] at)
        {
            (point, runs) = (at, new double[mirrored + 1][]);
            for (int first = 0; first < runs.Length; first += runner.Capacity)
            {
                int count = Math.Min(runner.Capacity, runs.Length - first);
                double[] rows = new double[count * quiet.Columns.Count];
                runner.Begin(first, count);
                runner.Advance(0, endStep + 1);
                runner.ReadOutcomes(rows);
                for (int inBatch = 0; inBatch < count; inBatch++)
                {
                    runs[first + inBatch][^1] = rows[inBatch * quiet.Columns.Count];
                }
            }

            // The mean of the first run and its mirror image has the unrest's wear, and none of its own swings.
            double[] shift = [.. runs[mirrored].Zip(runs[0], (other, first) => (other - first) / 2)];
            return Array.ConvertAll(runs[..mirrored], double[] (run) => [.. run.Zip(shift, (gap, by) => gap + by)]);
        }

        return LinearRace.Likeliest(frame, Simulate, near);
    }

    /// <summary>
    /// Stories of the usual size that undo each other in turn. The likeliest course is far calmer than any real run,
    /// and over years the cells wear differently under its news. Slopes that are taken amid this unrest fit real runs.
    /// </summary>
    private static double Unrest(Draw draw) =>
        draw.Purpose is Purpose.News or Purpose.LocalNews
            ? ((draw.Index + draw.Group) % 2 == 0 ? -1 : 1) * (draw.Index == 0 ? 0.5 : 1)
            : 0;

    /// <summary>The race without its own noise, and without what cannot bear on the real polls.</summary>
    private static Scenario Quiet(Plan plan)
    {
        Scenario s = plan.Scenario;
        double forBound = 2 * Math.Ceiling(CellsPerBound / (s.Confidence ?? 2));
        return s with
        {
            Model = Model.Fluctuating,
            Cells = plan.SimulatedAgents == 0 ? s.Cells : (int)Math.Clamp(forBound, FewestCells, MostCells),
            Agents = Endless,
            Initial = Placement.Even,
            Increments = Increments.Discrete,
            Seed = 0,
            Polls = [],
            PollSample = [],
            PollOffset = [],
            Record = null,
            KeepsTruePolls = false,
        };
    }
}
