namespace GpuOpinion.Starts;

/// <summary>What the whole numbers that people gave say about the ends of their scale.</summary>
/// <param name="counts">How many gave each.</param>
internal sealed class ScaleEvidence(IReadOnlyDictionary<double, long> counts)
{
    /// <summary>Among fewer answers a point may well be empty by chance.</summary>
    private const int FewestAnswers = 10;

    /// <summary>Codes for refusals are a smaller part of the answers than this.</summary>
    private const double MostCodes = 0.3;

    /// <summary>On a scale of so many points or more, people give round answers: multiples of the second.</summary>
    private const int Wide = 25, Round = 5;

    private readonly double[] points = [.. counts.Keys.Order()];

    /// <summary>
    /// The range of the answers that are no codes. A code stands beyond empty points, further from the other answers
    /// than those are from each other.
    /// </summary>
    public (double Low, double High) Answers()
    {
        long total = counts.Values.Sum();
        long Between(int first, int last) => points[first..(last + 1)].Sum(point => counts[point]);
        const int mostAtAnEnd = 8;
        IEnumerable<(int First, int Last)> cores =
            from first in Enumerable.Range(0, Math.Min(mostAtAnEnd, points.Length))
            from after in Enumerable.Range(0, Math.Min(mostAtAnEnd, points.Length))
            let last = points.Length - 1 - after
            where last > first && Between(first, last) >= Math.Max(FewestAnswers, (1 - MostCodes) * total)
            where StandsAlone(first, last)
            orderby last - first
            select (first, last);
        (int low, int high) = cores.FirstOrDefault((0, points.Length - 1));
        return (points[low], points[high]);
    }

    /// <summary>A range with its ends made round, if it is wide and most answers are. Its middle is then one.</summary>
    public (double Low, double High) Rounded(double low, double high)
    {
        long round = counts.Where(pair => pair.Key % Round == 0).Sum(pair => pair.Value);
        bool isHeaped = high - low >= Wide && round >= Math.Max(FewestAnswers / 2, 0.4 * counts.Values.Sum());
        return isHeaped ? (Round * Math.Floor(low / Round), Round * Math.Ceiling(high / Round)) : (low, high);
    }

    private bool StandsAlone(int first, int last)
    {
        double[] gaps = [.. points[first..last].Zip(points[(first + 1)..(last + 1)], (a, b) => b - a)];
        bool isFull = gaps.Min() == gaps.Max();
        bool IsFar(double gap) => gap > gaps.Max() && (isFull || gap > (points[last] - points[first]) / 3);

        // Answers that lie as far out on both sides are the scale's ends.
        return points[first] + points[last] != points[0] + points[^1]
            && (first == 0 || IsFar(points[first] - points[first - 1]))
            && (last == points.Length - 1 || IsFar(points[last + 1] - points[last]));
    }
}
