namespace GpuOpinion;

/// <summary>What a chance does about 50% along a stretch of a curve.</summary>
public enum CrossingKind
{
    /// <summary>It passes from surely below to surely above.</summary>
    Rises,

    /// <summary>It passes from surely above to surely below.</summary>
    Falls,

    /// <summary>It is surely above at every point of the curve.</summary>
    StaysAbove,

    /// <summary>It is surely below at every point of the curve.</summary>
    StaysBelow,

    /// <summary>It is too near, or too much in doubt, to tell whether it crosses there.</summary>
    Unclear,
}

/// <summary>
/// Where a chance crosses 50% along one setting of a sweep or a design. A curve has one of these for each crossing and
/// each unclear stretch, in order, or else one that says on which side it stays.
/// </summary>
public sealed class ChanceCrossing
{
    internal ChanceCrossing()
    {
    }

    /// <summary>The chance's column: <c>yes_chance</c> or <c>seats_chance</c>.</summary>
    public string Chance { get; internal init; } = "";

    /// <summary>The setting along which the curve runs.</summary>
    public string Along { get; internal init; } = "";

    /// <summary>The other settings that vary, with their values on this curve.</summary>
    public IReadOnlyDictionary<string, string> Where { get; internal init; } = new Dictionary<string, string>();

    /// <summary>What the chance does.</summary>
    public CrossingKind Kind { get; internal init; }

    /// <summary>
    /// The setting's value at 50%; null unless it rises or falls between chances that are not in doubt.
    /// </summary>
    public double? At { get; internal init; }

    /// <summary>
    /// The 95% interval of a crossing, which allows for the chances' own intervals and for the curve's shape between
    /// points. For the other kinds it is the stretch of which they speak.
    /// </summary>
    public Interval Interval { get; internal init; }

    /// <summary>The first point of its curve.</summary>
    internal int Curve { get; init; }

    internal bool Crosses => Kind is CrossingKind.Rises or CrossingKind.Falls;
}
