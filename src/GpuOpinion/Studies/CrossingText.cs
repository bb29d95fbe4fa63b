using GpuOpinion.Input;

namespace GpuOpinion.Studies;

/// <summary>A crossing in words, for the terminal and for a picture's legend.</summary>
internal static class CrossingText
{
    private const int MostStretches = 6;

    public static string Subject(ChanceCrossing crossing) =>
        crossing.Chance == "seats_chance" ? "the chance of more seats" : "the chance that yes wins";

    /// <summary>What the chance does, as in "rises through 50% at 4.21 (95% interval 4.05 to 4.40)".</summary>
    public static string Of(ChanceCrossing crossing)
    {
        (double low, double high) = crossing.Interval;
        string stretch = low == high ? Invariant($"at {low:G6}") : Invariant($"between {low:G6} and {high:G6}");
        string verb = crossing.Kind == CrossingKind.Rises ? "rises" : "falls";
        string Place(double value) => Numbers.Rounded(value, high - low);
        return crossing switch
        {
            { Kind: CrossingKind.StaysAbove } => $"does not cross 50%, and is above it at all points {stretch}",
            { Kind: CrossingKind.StaysBelow } => $"does not cross 50%, and is below it at all points {stretch}",
            { Kind: CrossingKind.Unclear } => $"cannot be told from 50% {stretch}",
            { At: { } at } => $"{verb} through 50% at {Place(at)} (95% interval {Place(low)} to {Place(high)})",
            _ => $"{verb} through 50% somewhere between {Place(low)} and {Place(high)}",
        };
    }

    /// <summary>The same for all that it does along one curve.</summary>
    public static string Of(ChanceCrossing[] curve)
    {
        int times = curve.Count(one => one.Crosses);
        string parts = string.Join("; ", curve.Take(MostStretches).Select(Of))
            + (curve.Length > MostStretches ? "; crossings.csv has the rest" : "");
        return times > 1 ? Invariant($"crosses 50% {times} times: it {parts}")
            : curve.All(one => one.Kind == CrossingKind.Unclear) ? $"does not surely cross 50%: it {parts}"
            : parts;
    }
}
