using GpuOpinion.Input;
using GpuOpinion.Studies;

namespace GpuOpinion.Cli;

/// <summary>Where a sweep's chances cross 50%, as lines of text.</summary>
internal static class CrossingLines
{
    private const int MostCurves = 8;

    /// <summary>A line for each of a few curves along the main setting. The others are counted.</summary>
    public static IEnumerable<string> Of(SweepReport report)
    {
        if (report is { IsSample: true, IsShard: false })
        {
            yield return Invariant($"Crossings of 50% are looked for among up to {Curves.MostPoints:N0} points.");
        }

        foreach (ChanceCrossing[] all
            in report.Crossings.GroupBy(one => (one.Along, one.Chance), (_, same) => same.ToArray()))
        {
            ChanceCrossing[][] curves = [.. all.GroupBy(one => one.Curve, (_, same) => same.ToArray())];
            string head = $"Along {Text.Quote(all[0].Along)}, {CrossingText.Subject(all[0])}";
            bool isListed = all[0].Along == report.Curves.Main!.Key && curves.Length <= MostCurves;
            string[] lines = !isListed ? [$"{head} {Counted(curves)}; see crossings.csv."]
                : all[0].Where.Count == 0 ? [$"{head} {CrossingText.Of(curves[0])}."]
                : [$"{head}:", .. curves.Select(curve => $"  with {Where(curve[0])}, {CrossingText.Of(curve)}")];
            foreach (string line in lines)
            {
                yield return line;
            }
        }
    }

    private static string Where(ChanceCrossing crossing) =>
        string.Join(" and ", crossing.Where.Select(pair => $"{Text.Quote(pair.Key)} = {Text.Quote(pair.Value)}"));

    private static string Counted(ChanceCrossing[][] curves)
    {
        static string Fate(ChanceCrossing[] curve) => curve.Count(one => one.Crosses) switch
        {
            0 => curve[0].Kind == CrossingKind.Unclear ? "may cross 50%" : "does not cross 50%",
            1 => "crosses 50% once",
            _ => "crosses 50% more than once",
        };
        return string.Join(
            ", ",
            curves.CountBy(Fate).Select(fate => $"{fate.Key} on {Text.Counted(fate.Value, "curve")}"));
    }
}
