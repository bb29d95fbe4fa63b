using System.Collections;
using GpuOpinion.Input;

namespace GpuOpinion;

/// <summary>
/// The votes that a file held, each as yes less no. Comparisons and calibrations take it as they take any list of
/// votes, and honour its <see cref="Weights"/>.
/// </summary>
public sealed class VoteSample : IReadOnlyList<double>
{
    private readonly IReadOnlyList<double> votes;

    internal VoteSample(IReadOnlyList<double> votes)
    {
        this.votes = votes;
        Rows = votes.Count;
    }

    /// <summary>The number of votes. A row with a whole weight is there that many times.</summary>
    public int Count => votes.Count;

    /// <summary>The weight of each vote, if the file's weights were not all whole; otherwise empty.</summary>
    public IReadOnlyList<double> Weights { get; internal init; } = [];

    /// <summary>The weighted mean of the votes.</summary>
    public double Mean => Weights.Count == 0
        ? votes.Average()
        : votes.Zip(Weights, (vote, weight) => vote * weight).Sum() / Weights.Sum();

    /// <summary>The rows that were left out because their vote or weight was missing.</summary>
    public long Skipped => SkippedRows.Total;

    /// <summary>What was doubtful in the file.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>The seed and the first run's number, if these are an ensemble's runs in order.</summary>
    internal (ulong Seed, int FirstRun)? Runs { get; init; }

    /// <summary>The rows that were used.</summary>
    internal int Rows { get; init; }

    /// <summary>Names the sheet, if a workbook has several.</summary>
    internal string OfSheet { get; init; } = "";

    internal SkippedRows SkippedRows { get; init; } = new();

    /// <summary>One of the votes.</summary>
    public double this[int index] => votes[index];

    /// <inheritdoc/>
    public IEnumerator<double> GetEnumerator() => votes.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>What was read, in one line.</summary>
    public override string ToString()
    {
        string weighting = Weights.Count > 0
            ? Invariant($", weighted, worth {Statistics.SortedVotes.EffectiveSize(Weights):0} of equal weight")
            : Rows == Count ? "" : Invariant($", counted in {Rows} rows");
        return Invariant($"{Count} votes{OfSheet}{weighting}, mean margin {Math.Round(Mean, 6) + 0.0:0.######}")
            + (Skipped > 0 ? $"; {SkippedRows}" : "");
    }
}
