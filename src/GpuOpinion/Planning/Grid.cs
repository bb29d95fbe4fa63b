using GpuOpinion.Starts;

namespace GpuOpinion.Planning;

/// <summary>Evenly spaced points on [−1, 1], each with the cell around it.</summary>
/// <param name="count">The points.</param>
/// <param name="intervals">How many spacings fit between −1 and 1.</param>
internal abstract class Grid(int count, int intervals)
{
    public int Count => count;

    /// <summary>The distance between two points.</summary>
    public double Spacing => 2.0 / intervals;

    public IEnumerable<double> Positions => Enumerable.Range(0, count).Select(j => Position(j));

    /// <summary>The opinion at point j; j + ½ gives the face after it.</summary>
    public double Position(double j) => (2 * j - (count - 1)) / intervals;

    /// <summary>The width of the cell around point j.</summary>
    public abstract double Width(int j);

    /// <summary>The share of a start that lies in that cell.</summary>
    public double Share(StartDistribution start, int j) => start.ShareBetween(Position(j - 0.5), Position(j + 0.5));
}

/// <summary>J nodes from −1 to 1, so the two at the ends have half cells.</summary>
internal sealed class NodeGrid(int nodes) : Grid(nodes, nodes - 1)
{
    public override double Width(int j) => j == 0 || j == Count - 1 ? Spacing / 2 : Spacing;
}

/// <summary>The centres of C equal cells.</summary>
internal sealed class CellGrid(int cells) : Grid(cells, cells)
{
    public override double Width(int j) => Spacing;
}
