using System.Text.Json.Nodes;
using GpuOpinion.Results;

namespace GpuOpinion;

/// <summary>The best θ for one number of agents N*.</summary>
public sealed class CalibrationResult
{
    internal CalibrationResult(
        long agents,
        IReadOnlyDictionary<double, double> curve,
        double theta,
        Comparison fresh,
        ulong freshSeed,
        double tolerance)
    {
        (Agents, Curve, Theta) = (agents, curve, theta);
        (Fresh, FreshSeed) = (fresh, freshSeed);
        WithinTolerance = fresh.W1 <= tolerance;
    }

    /// <summary>N*.</summary>
    public long Agents { get; }

    /// <summary>The θ, to 0.01, whose votes come nearest to the reference.</summary>
    public double Theta { get; }

    /// <summary>
    /// The θ that the data cannot tell from the best: those where the curve is within the noise floor of its minimum.
    /// </summary>
    public Interval ThetaInterval =>
        new(Edge(Curve.Where(point => point.Key <= Theta)), Edge(Curve.Where(point => point.Key >= Theta).Reverse()));

    /// <summary>
    /// The distance at <see cref="Theta"/> on noise that the search has not seen. The search's own minimum is biased
    /// low.
    /// </summary>
    public Comparison Fresh { get; }

    /// <summary>The seed of that noise.</summary>
    public ulong FreshSeed { get; }

    /// <summary>
    /// Whether the fresh distance meets the tolerance. If not, no θ makes this hybrid model good enough.
    /// </summary>
    public bool WithinTolerance { get; }

    /// <summary>W₁ at each θ that was tried, in order, all on the scenario's seed.</summary>
    public IReadOnlyDictionary<double, double> Curve { get; }

    internal JsonObject ToJson() => new()
    {
        ["agents"] = Agents,
        ["theta"] = Theta,
        ["theta_interval"] = Json.Of(ThetaInterval),
        ["w1"] = Fresh.W1,
        ["w1_interval"] = Json.Of(Fresh.W1Interval),
        ["noise_floor"] = Fresh.NoiseFloor,
        ["within_tolerance"] = WithinTolerance,
        ["fresh_seed"] = FreshSeed,
        ["curve"] = Json.Of(Curve.Select(point => new JsonObject { ["theta"] = point.Key, ["w1"] = point.Value })),
    };

    /// <summary>
    /// Where the curve, walked from one end toward the minimum, first comes within the noise floor of it.
    /// </summary>
    private double Edge(IEnumerable<KeyValuePair<double, double>> inward)
    {
        KeyValuePair<double, double>[] points = [.. inward];
        double level = Curve[Theta] + Fresh.NoiseFloor;
        int inside = Array.FindIndex(points, point => point.Value <= level);
        (double theta, double w1) = points[inside];
        return inside == 0
            ? theta
            : theta + ((points[inside - 1].Key - theta) * (level - w1) / (points[inside - 1].Value - w1));
    }
}
