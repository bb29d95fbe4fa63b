using GpuOpinion.Input;
using GpuOpinion.Models;
using GpuOpinion.Scenarios;

namespace GpuOpinion.Studies;

/// <summary>Every combination of some axes' values, with the last axis changing fastest.</summary>
internal sealed class SweepGrid : IPointSource
{
    /// <summary>The points that may each have a folder.</summary>
    public const int MostFolders = 10_000;

    /// <summary>The points that may share one table.</summary>
    public const int MostRows = 1_000_000;

    private readonly Scenario basis;
    private readonly IReadOnlyList<SweepAxis> axes;
    private readonly AxisTarget[] targets;

    /// <exception cref="InputException">An axis is bad, or there are too many points.</exception>
    public SweepGrid(Scenario basis, IReadOnlyList<SweepAxis> axes, int mostPoints)
    {
        double size = axes.Count == 0 ? 0 : axes.Aggregate(1.0, (product, axis) => product * axis.Values.Count);
        if (size < 1 || size > mostPoints)
        {
            string remedy = size is > MostFolders and <= MostRows ? " Add --compact, which takes a million." : "";
            string limit = Invariant($"one or more axes and 1 to {mostPoints} points, not {size}");
            throw new InputException($"vary: a sweep takes {limit}.{remedy}");
        }

        (this.basis, this.axes) = (basis, axes);
        targets = [.. axes.Select(axis => axis.Target(basis))];
        AxisTarget.RequireApart(targets);
    }

    public IReadOnlyList<string> Keys => [.. axes.Select(axis => axis.Key)];

    public IEnumerable<string> Warnings => [.. axes.Select(axis => axis.Warning).OfType<string>(), .. Idle(Keys)];

    public bool NamesFiles => false;

    /// <summary>The warnings for those of some settings that do nothing at either end of the grid.</summary>
    public IEnumerable<string> Idle(IEnumerable<string> settings)
    {
        var idle = new IdleSettings(settings);
        foreach (Index end in (Index[])[0, ^1])
        {
            double[] values = [.. axes.Select(axis => axis.Values[end])];
            idle.See(TomlText.At(Place(values), () => At(values)));
        }

        return idle.Warnings;
    }

    public IEnumerable<DesignPoint> Points() =>
        from at in Combinations.Index()
        let place = Place(at.Item)
        let scenario = TomlText.At(place, () => At(at.Item))
        select new DesignPoint(at.Index, place, [.. at.Item.Select(Numbers.Show)], scenario);

    private IEnumerable<double[]> Combinations => axes.Aggregate<SweepAxis, IEnumerable<double[]>>(
        [[]], (heads, axis) => heads.SelectMany(head => axis.Values.Select(value => (double[])[.. head, value])));

    private string Place(double[] values) =>
        $"at {string.Join(", ", axes.Zip(values, (axis, value) => $"{axis.Key} = {Numbers.Show(value)}"))}: ";

    private Scenario At(double[] values) => AxisTarget.Applied(basis, targets, values);
}
