namespace GpuOpinion.Studies;

/// <summary>
/// Finds the minimum of a function of θ to 0.01. A scan in steps of 0.1 brackets it, also at an end of [0, 1] or behind
/// a local dip; then the bracket is narrowed by probing the middle of its longer side.
/// </summary>
internal static class ThetaSearch
{
    /// <summary>About how many values it takes, for progress.</summary>
    public const int UsualEvaluations = 17;

    private const int Hundredths = 100;
    private const int Scan = 10;

    /// <summary>Every value that was taken, by θ in hundredths. The first of the smallest is the minimum.</summary>
    public static SortedDictionary<int, double> Run(Func<int, double> distance)
    {
        var curve = new SortedDictionary<int, double>();
        for (int theta = 0; theta <= Hundredths; theta += Scan)
        {
            curve[theta] = distance(theta);
        }

        while (true)
        {
            int best = curve.MinBy(point => point.Value).Key;
            int below = best - curve.Keys.LastOrDefault(theta => theta < best, best);
            int above = curve.Keys.FirstOrDefault(theta => theta > best, best) - best;
            if (Math.Max(below, above) <= 1)
            {
                return curve;
            }

            int probe = above >= below ? best + (above / 2) : best - (below / 2);
            curve[probe] = distance(probe);
        }
    }
}
