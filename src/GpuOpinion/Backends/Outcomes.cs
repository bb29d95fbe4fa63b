using GpuOpinion.Planning;

namespace GpuOpinion.Backends;

/// <summary>Reads a finished batch in pieces, so that the host's memory does not limit a GPU's batches.</summary>
internal static class Outcomes
{
    /// <summary>The most outcomes in a piece, unless one run has more.</summary>
    public const int Piece = 1 << 17;

    /// <summary>The rows of a batch's runs, in order.</summary>
    public static IEnumerable<double[]> Of(IRunner runner, Plan plan, int count)
    {
        int width = plan.Columns.Count;
        int runsEach = Math.Max(1, Piece / width);
        for (int inBatch = 0; inBatch < count; inBatch += runsEach)
        {
            double[] rows = new double[Math.Min(runsEach, count - inBatch) * width];
            runner.ReadOutcomes(rows, inBatch);
            yield return rows;
        }
    }
}
