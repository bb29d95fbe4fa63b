using GpuOpinion.Kernels;

namespace GpuOpinion.Compiling;

/// <summary>Gathers the one read-only table that a plan's kernels use.</summary>
internal sealed class TableBuilder
{
    private readonly List<float> entries = [];

    /// <summary>Appends a row on a vector boundary, and returns where it lies.</summary>
    public int Add(IEnumerable<float> row)
    {
        entries.AddRange(new float[Tiles.RoundUp(entries.Count, Tiles.Line) - entries.Count]);
        int at = entries.Count;
        entries.AddRange(row);
        return at;
    }

    public int Add(IEnumerable<double> row) => Add(row.Select(value => (float)value));

    public int Add(IEnumerable<int> row) => Add(row.Select(BitConverter.Int32BitsToSingle));

    public float[] ToArray() => [.. entries];
}
