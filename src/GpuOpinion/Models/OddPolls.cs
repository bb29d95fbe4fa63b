using GpuOpinion.Scenarios;

namespace GpuOpinion.Models;

/// <summary>
/// Finds the real polls that lie far from all others of their time, as a slip of the hand leaves them.
/// </summary>
internal static class OddPolls
{
    private const int Neighbours = 10, FewestNeighbours = 3, MostNamed = 3;

    /// <summary>How many standard deviations beyond all its neighbours a poll must lie.</summary>
    private const double Far = 4;

    /// <summary>The error that polls have besides sampling, whatever the settings say.</summary>
    private const double UsualError = 0.03;

    /// <summary>For a forecast in days.</summary>
    public static IEnumerable<string> Warnings(Scenario s)
    {
        IReadOnlyList<Observation> polls = s.Race!.Polls;
        var odd = new List<string>();
        for (int i = 0; i < polls.Count && polls.Count > FewestNeighbours; i++)
        {
            (double low, double high) = RangeAround(polls, i);
            double beyond = Math.Max(low - polls[i].Gap, polls[i].Gap - high);
            if (beyond > Far * Math.Sqrt(polls[i].Variance + (UsualError * UsualError)))
            {
                odd.Add(Invariant($"{s.RealPolls[i].Title} has a gap of {polls[i].Gap:0.00}, ")
                    + Invariant($"and those around it {low:0.00} to {high:0.00}"));
            }
        }

        string more = odd.Count > MostNamed ? Invariant($"; and {odd.Count - MostNamed} more") : "";
        return odd.Count == 0 ? [] :
        [
            $"A poll lies far from all others: {string.Join("; ", odd.Take(MostNamed))}{more}. "
                + "It is kept, and can sway the forecast, so check its row.",
        ];
    }

    private static (double Low, double High) RangeAround(IReadOnlyList<Observation> polls, int own)
    {
        int first = Math.Clamp(own - (Neighbours / 2), 0, Math.Max(0, polls.Count - Neighbours - 1));
        double[] gaps =
        [
            .. Enumerable.Range(first, Math.Min(Neighbours + 1, polls.Count)).Where(i => i != own)
                .Select(i => polls[i].Gap),
        ];
        return (gaps.Min(), gaps.Max());
    }
}
