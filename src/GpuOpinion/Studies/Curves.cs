namespace GpuOpinion.Studies;

/// <summary>
/// How the points of a sweep or a design line up. A curve is the points that differ in one numeric setting alone.
/// </summary>
internal sealed class Curves
{
    /// <summary>The points among which curves are looked for: enough for a heat map of 256 × 256.</summary>
    public const int MostPoints = 1 << 16;

    /// <summary>The curves whose first points are kept, so that the others can be paired with them.</summary>
    private const int MostPaired = 1024;

    private readonly int count;

    /// <param name="keys">The settings.</param>
    /// <param name="points">Each point's values of them.</param>
    public Curves(IReadOnlyList<string> keys, IReadOnlyList<string[]> points)
    {
        count = points.Count;
        All = [.. keys.Select((key, i) => new SettingAxis(key, [.. points.Select(cells => cells[i])]))];
        Varying = [.. All.Where(axis => axis.Varies)];
        Main = Varying.FirstOrDefault(axis => axis.IsNumeric);
    }

    public SettingAxis[] All { get; }

    public SettingAxis[] Varying { get; }

    /// <summary>The first numeric setting that varies, along which gains are taken and pictures are drawn.</summary>
    public SettingAxis? Main { get; }

    /// <summary>The points of each curve along a setting, in the order in which they first come.</summary>
    public int[][] Along(SettingAxis? axis)
    {
        SettingAxis[] others = [.. Varying.Where(other => other != axis)];
        string Rest(int point) => string.Join('\n', others.Select(other => other.Cells[point]));
        return [.. Enumerable.Range(0, count).GroupBy(Rest, (_, points) => points.ToArray())];
    }

    /// <summary>Whether those have two points each on average. Scattered points make no curves.</summary>
    public bool AreTrue(int[][] curves) => 2 * curves.Length <= count;

    /// <summary>
    /// For each point, the first of its curve along the main setting. It is null unless there are several curves.
    /// </summary>
    public int[]? Origins()
    {
        int[][] curves = Main is null ? [] : Along(Main);
        if (curves.Length is < 2 or > MostPaired || !AreTrue(curves))
        {
            return null;
        }

        int[] origins = new int[count];
        Array.ForEach(curves, curve => Array.ForEach(curve, point => origins[point] = curve[0]));
        return origins;
    }
}
