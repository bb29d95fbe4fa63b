using GpuOpinion.Statistics;
using MathNet.Numerics.Distributions;

namespace GpuOpinion.Studies;

/// <summary>A point of a curve.</summary>
/// <param name="X">Its place.</param>
/// <param name="Chance">That some margin is above 0.</param>
/// <param name="Mean">The mean of that margin.</param>
internal readonly record struct CurvePoint(double X, Chance Chance, double Mean);

/// <summary>
/// Finds where a chance crosses 50%. It works on the normal quantile of the chance, which is a margin's mean over its
/// spread, and so is far straighter than the chance itself.
/// </summary>
internal static class CrossingFinder
{
    /// <param name="curve">Two or more points, with increasing places.</param>
    public static IEnumerable<(CrossingKind Kind, double? At, Interval Interval)> Along(CurvePoint[] curve)
    {
        if (CommonSide(curve) is not 0 and var common)
        {
            CrossingKind kind = common > 0 ? CrossingKind.StaysAbove : CrossingKind.StaysBelow;
            yield return (kind, null, new(curve[0].X, curve[^1].X));
            yield break;
        }

        // All intervals must hold at once (Bonferroni), so that many points near 50% do not cross by luck.
        double stretch = Normal.InvCDF(0, 1, 1 - (0.025 / curve.Length)) / Interval.Z;
        int[] sides = [.. curve.Select(point => Side(point.Chance, stretch))];
        int[] sure = [-1, .. Enumerable.Range(0, curve.Length).Where(i => sides[i] != 0), curve.Length];
        foreach ((int from, int to) in sure.Zip(sure.Skip(1)))
        {
            int side = sides.ElementAtOrDefault(to);
            if (sides.ElementAtOrDefault(from) * side < 0)
            {
                double? at = Estimate(curve[from..(to + 1)], side);
                Interval bounds = Bounds(curve, from, to, side);
                bounds = at is { } place ? bounds.Joined(new(place, place)) : bounds;
                yield return (side > 0 ? CrossingKind.Rises : CrossingKind.Falls, at, bounds);
            }
            else if (CommonSide(curve[Math.Max(0, from)..Math.Min(curve.Length, to + 1)]) == 0)
            {
                yield return (CrossingKind.Unclear, null, new(curve[from + 1].X, curve[to - 1].X));
            }
        }
    }

    /// <summary>1 if a chance's interval lies above 50%, even when stretched; −1 if below; and otherwise 0.</summary>
    private static int Side(Chance chance, double stretch) =>
        chance.Value - (stretch * (chance.Value - chance.Interval.Low)) > 0.5 ? 1
        : chance.Value + (stretch * (chance.Interval.High - chance.Value)) < 0.5 ? -1
        : 0;

    /// <summary>The side that all points' own intervals are on; otherwise 0.</summary>
    private static int CommonSide(CurvePoint[] points) =>
        points.Select(point => Side(point.Chance, 1)).Distinct().ToArray() is [var only] ? only : 0;

    private static double Quantile(double chance) =>
        chance <= 0 ? double.NegativeInfinity : chance >= 1 ? double.PositiveInfinity : Normal.InvCDF(0, 1, chance);

    /// <summary>Where noise makes the points cross several times, it is the middle one of those places.</summary>
    private static double? Estimate(CurvePoint[] stretch, int side)
    {
        double Root(CurvePoint a, CurvePoint b)
        {
            (double from, double to) = (Quantile(a.Chance.Value), Quantile(b.Chance.Value));

            // A chance of 0 or 1 does not say how far off 50% is, but the mean does.
            (from, to) = double.IsFinite(from - to) ? (from, to) : a.Mean * b.Mean < 0 ? (a.Mean, b.Mean) : (-1, 1);
            return a.X + ((b.X - a.X) * from / (from - to));
        }

        bool IsBefore(CurvePoint point) => side * (point.Chance.Value - 0.5) < 0;
        double[] roots =
        [
            .. stretch.Zip(stretch.Skip(1))
                .Where(pair => IsBefore(pair.First) != IsBefore(pair.Second))
                .Select(pair => Root(pair.First, pair.Second)),
        ];
        return stretch.Any(point => point.Chance.InDoubt) ? null : roots[roots.Length / 2];
    }

    /// <summary>The latest place is the earliest on the curve turned about its centre.</summary>
    private static Interval Bounds(CurvePoint[] curve, int from, int to, int side)
    {
        Span Rising(CurvePoint point)
        {
            (double low, double high) = (Quantile(point.Chance.Interval.Low), Quantile(point.Chance.Interval.High));
            double value = Quantile(point.Chance.Value);
            return side > 0 ? new(point.X, low, value, high) : new(point.X, -high, -value, -low);
        }

        int first = Math.Max(0, from - 1);
        Span[] rising = [.. curve[first..Math.Min(curve.Length, to + 2)].Select(Rising)];
        Span[] turned = [.. Enumerable.Reverse(rising).Select(span => span.Turned)];
        return new(Earliest(rising, from - first), -Earliest(turned, rising.Length - 1 - (to - first)));
    }

    /// <summary>
    /// The first place after a point at which a rising curve could reach 0. Between two points, a curve that bends one
    /// way lies between their chord and the continuations of the neighbouring chords. Unless one of those rises too,
    /// it could lie anywhere.
    /// </summary>
    private static double Earliest(Span[] curve, int from)
    {
        int at = from;
        while (curve[at + 1].High < 0)
        {
            at++;
        }

        (Span left, Span right) = (curve[at], curve[at + 1]);
        List<(Span Through, double Slope)> neighbours = [];
        if (at > 0)
        {
            neighbours.Add((left, Slope(curve[at - 1], left)));
        }

        if (at + 2 < curve.Length)
        {
            neighbours.Add((right, Slope(right, curve[at + 2])));
        }

        double chord = Root(left, (right.High - left.High) / (right.X - left.X));
        double[] roots = [chord, .. neighbours.Select(line => Root(line.Through, line.Slope))];
        bool isShaped = neighbours.Any(line => line.Slope > 0) && !roots.Any(double.IsNaN);
        return isShaped ? Math.Clamp(roots.Min(), left.X, right.X) : left.X;
    }

    private static double Slope(Span from, Span to) => (to.Value - from.Value) / (to.X - from.X);

    /// <summary>Of a line through a point's upper end. One that does not rise is for ever on that end's side.</summary>
    private static double Root(Span point, double slope) =>
        point.X - (point.High / (double.IsNaN(slope) || slope > 0 ? slope : 0));

    /// <summary>A chance's quantile at some place, with its interval.</summary>
    private readonly record struct Span(double X, double Low, double Value, double High)
    {
        public Span Turned => new(-X, -High, -Value, -Low);
    }
}
