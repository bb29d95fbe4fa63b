namespace GpuOpinion.Studies;

/// <summary>Picks some of a table's rows.</summary>
internal static class Thinning
{
    private const double GoldenRatio = 1.618033988749895;

    /// <summary>Keeps about so many, in a pattern with no period that a grid's rows could fall in step with.</summary>
    public static bool Keeps(int row, int rows, int wanted) => (row * GoldenRatio % 1) * rows < wanted;
}
