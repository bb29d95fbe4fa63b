using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using GpuOpinion.Scenarios;

namespace GpuOpinion.Planning;

/// <summary>
/// Steers a forecast's runs toward its polls. A run's own normals along the <see cref="Directions"/> are mapped to the
/// law that the <see cref="LinearRace"/> gives them, and its weight makes up for whatever is not linear.
/// </summary>
/// <param name="scenario">The forecast, with any draws that a caller supplies.</param>
/// <param name="linearise">Finds that law, when it is first needed.</param>
internal sealed class Proposal(Scenario scenario, Func<LinearRace> linearise)
{
    /// <summary>A weight's logarithm is cut off here, so that squares of weights stay within range.</summary>
    public const double LargestLogWeight = 200;

    /// <summary>A back end asks for a run's draws one after another, on one thread.</summary>
    [ThreadStatic]
    private static Steered? latest;

    private readonly Lazy<LinearRace> race = new(linearise);

    /// <summary>What the weights of begun runs need. A run that comes from a checkpoint is steered again.</summary>
    private readonly ConcurrentDictionary<int, Standing> standings = [];

    /// <summary>Its log-likelihood is the scale of the weights: where the race is linear, they are all 1.</summary>
    public LinearRace Race => race.Value;

    public Draws Draws => scenario.Draws with { Supply = Supply, Weigh = Weigh };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Supply(Draw draw, Func<Draw, double> seeded) => Race.Frame.Directions.SlotOf(draw) is { } slot
        ? Of(draw.Run).Values[slot]
        : scenario.Draws.Value(draw, seeded);

    /// <summary>Prior × likelihood ÷ proposal.</summary>
    private double Weigh(int run, ReadOnlySpan<double> gaps)
    {
        Standing standing = standings.TryGetValue(run, out Standing known) ? known : Of(run).Standing;
        standings.TryRemove(run, out _);
        double misfit = Race.Frame.Polls.Misfit(Race.Frame.Expected(gaps, standing.Error));
        double logWeight = (Race.Misfit - misfit - standing.Excess) / 2;
        return Portable.Exp(Math.Clamp(logWeight, -LargestLogWeight, LargestLogWeight));
    }

    private Steered Of(int run)
    {
        if (latest is null || latest.Owner != this || latest.Run != run)
        {
            latest =
                Steer(run, latest?.Owner == this ? latest.Values : new double[Race.Frame.Directions.Owners.Length]);
            standings[run] = latest.Standing;
        }

        return latest;
    }

    /// <summary>It takes the fast back ends' normals on every back end, so a run has one set of draws.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Steered Steer(int run, double[] values)
    {
        Directions directions = Race.Frame.Directions;
        (int[] owners, double[] parts) = (directions.Owners, directions.Parts);
        Func<Draw, double> seeded = draw => draw.Seeded(scenario.Seed);
        double[] own = new double[directions.Count];
        for (int slot = 0; slot < owners.Length; slot++)
        {
            if (owners[slot] >= 0)
            {
                values[slot] = scenario.Draws.Value(directions.DrawAt(slot, run), seeded);
                own[owners[slot]] += parts[slot] * values[slot];
            }
        }

        double[] point = Race.Root.Backward(own);
        for (int j = 0; j < point.Length; j++)
        {
            point[j] += Race.Centre[j];
        }

        for (int slot = 0; slot < owners.Length; slot++)
        {
            if (owners[slot] is >= 0 and int owner)
            {
                values[slot] += parts[slot] * (point[owner] - own[owner]);
            }
        }

        double excess = Algebra.Dot(point, point) - Algebra.Dot(own, own);
        return new Steered(this, run, values, new Standing(excess, Race.Frame.ErrorAt(point)));
    }

    /// <param name="Excess">The squares of the run's directions as steered, less those of its own.</param>
    /// <param name="Error">The polls' shared error, where runs draw it.</param>
    private readonly record struct Standing(double Excess, double Error);

    private sealed record Steered(Proposal Owner, int Run, double[] Values, Standing Standing);
}
