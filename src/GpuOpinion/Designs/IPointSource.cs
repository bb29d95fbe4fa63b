using GpuOpinion.Input;
using GpuOpinion.Planning;
using GpuOpinion.Studies;

namespace GpuOpinion.Designs;

/// <summary>One point of a design.</summary>
/// <param name="Index">Its number, from 0.</param>
/// <param name="Place">What heads a message about it.</param>
/// <param name="Cells">Its settings, as the table of results has them.</param>
/// <param name="Scenario">What is run there.</param>
internal sealed record DesignPoint(int Index, string Place, string[] Cells, Scenario Scenario)
{
    /// <exception cref="InputException">The scenario is not valid.</exception>
    public Plan Plan() => SweepGrid.Planned(Place, Scenario);
}

/// <summary>The points of a design, which can be gone through again and again without being kept.</summary>
internal interface IPointSource : IDisposable
{
    /// <summary>The settings that vary.</summary>
    IReadOnlyList<string> Keys { get; }

    /// <summary>What was doubtful in the points so far.</summary>
    IEnumerable<string> Warnings { get; }

    /// <summary>Whether a cell names a file, so that the cells alone do not say what is run.</summary>
    bool NamesFiles { get; }

    /// <exception cref="InputException">A point has a bad value; the message says which.</exception>
    IEnumerable<DesignPoint> Points();
}

/// <summary>A grid as a design.</summary>
internal sealed class GridPoints(Scenario basis, IReadOnlyList<SweepAxis> axes) : IPointSource
{
    private readonly SweepGrid grid = new(basis, axes, SweepGrid.MostRows);

    public IReadOnlyList<string> Keys { get; } = [.. axes.Select(axis => axis.Key)];

    public IEnumerable<string> Warnings => grid.Warnings;

    public bool NamesFiles => false;

    public IEnumerable<DesignPoint> Points() => grid.Points.Select((at, index) =>
        new DesignPoint(index, at.Place, [.. at.Values.Select(Numbers.Show)], at.Scenario));

    public void Dispose()
    {
    }
}
