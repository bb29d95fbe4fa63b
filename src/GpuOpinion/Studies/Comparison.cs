using System.Text.Json.Nodes;
using GpuOpinion.Pictures;
using GpuOpinion.Planning;
using GpuOpinion.Results;
using GpuOpinion.Statistics;

namespace GpuOpinion;

/// <summary>How far apart two samples of votes are, and whether sampling could explain it.</summary>
public sealed class Comparison
{
    private readonly SortedVotes a;
    private readonly SortedVotes b;
    private readonly PairedVotes? pairs;

    internal Comparison(IReadOnlyList<double> a, IReadOnlyList<double> b, ProgressScope scope)
    {
        this.a = new SortedVotes(a);
        this.b = new SortedVotes(b);
        W1 = Wasserstein.Distance(this.a, this.b);
        pairs = PairedVotes.Of(a, b);
        bool isEven = this.a.Size == a.Count && this.b.Size == a.Count && b.Count == a.Count;
        double[] errors = pairs is not null && isEven
            ? Wasserstein.SamplingErrors([.. a], [.. b], arePaired: true, scope)
            : Wasserstein.SamplingErrors(this.a.Unweighted(this.a.Size), this.b.Unweighted(this.b.Size), false, scope);

        // With pairs, the bootstrap and the difference of the means each take half of the 5%.
        double reach = errors[(int)((pairs is null ? 0.95 : 0.975) * errors.Length)];
        double least = Math.Min(W1, pairs?.LeastDistance ?? 0);
        W1Interval = new Interval(Math.Max(Math.Max(0, least), W1 - reach), W1 + reach);
        NoiseFloor = errors.Average();
    }

    /// <summary>The exact 1-Wasserstein distance between the two samples.</summary>
    public double W1 { get; }

    /// <summary>A bootstrap interval that holds the distance between the two laws at least 95% of the time.</summary>
    public Interval W1Interval { get; }

    /// <summary>The distance expected between two samples of these sizes and spreads from one law.</summary>
    public double NoiseFloor { get; }

    /// <summary>Whether the laws differ at the 5% level: the interval leaves out 0.</summary>
    public bool IsReal => W1Interval.Low > 0;

    /// <summary>Whether the samples are runs of one seed that share noise, and were compared run by run.</summary>
    public bool IsPaired => pairs is not null;

    /// <summary>The runs that were paired; null if none were.</summary>
    internal PairedVotes? Pairs => pairs;

    /// <summary>Whether a sample is too small for the bootstrap.</summary>
    internal bool HasFewVotes => Math.Min(a.Size, b.Size) < Wasserstein.FewVotes;

    /// <summary>
    /// Compares two samples of any sizes. The same samples always give the same interval. Votes that were read from
    /// result folders of one seed are compared run by run.
    /// </summary>
    /// <exception cref="InputException">A sample is empty, or holds a value that is not finite.</exception>
    public static Comparison Of(
        IReadOnlyList<double> a,
        IReadOnlyList<double> b,
        IProgress<RunProgress>? progress = null,
        CancellationToken cancellation = default) =>
        new(a, b, new ProgressScope(progress, cancellation, "bootstrap"));

    /// <summary>Compares the votes of two ensembles, run by run if they share their noise.</summary>
    public static Comparison OfEnsembles(Ensemble a, Ensemble b)
    {
        ArgumentNullException.ThrowIfNull(a);
        ArgumentNullException.ThrowIfNull(b);
        return Of(a.Sample, b.Sample);
    }

    /// <summary>Writes comparison.json, and the overlaid histograms as comparison.csv, .png and .svg.</summary>
    /// <param name="output">The folder.</param>
    /// <param name="labelA">The first sample's name in the picture.</param>
    /// <param name="labelB">The second sample's.</param>
    /// <param name="warn">Told if the picture fails.</param>
    public void Save(Output output, string labelA = "", string labelB = "", Action<string>? warn = null)
    {
        using var workspace = new Workspace(output, JobFiles.Comparison);
        HistogramBin[] binsA = Histogram(a);
        HistogramBin[] binsB = Histogram(b);
        string how = IsPaired ? " (paired runs)" : "";
        Figure Overlay(string first, string second) => new("comparison", 1,
        [
            new Panel(Invariant($"W₁ = {W1:G2}, noise floor {NoiseFloor:G2}{how}"), Labels.Vote, Labels.Density,
            [
                Series.Of(first, binsA, SeriesStyle.Bars, Series.Blue),
                Series.Of(second, binsB, SeriesStyle.Outline, Series.Orange),
            ]),
        ]);
        workspace.Write("comparison.csv", Overlay("A", "B").ToCsv());
        workspace.Write(JobFiles.Comparison.Marker, Json.Write(ToJson()));
        workspace.Draw(Overlay(Legend("A", labelA), Legend("B", labelB)), warn ?? (_ => { }));
    }

    internal JsonObject ToJson() => Json.Stamped(new JsonObject
    {
        ["w1"] = W1,
        ["w1_interval"] = Json.Of(W1Interval),
        ["noise_floor"] = NoiseFloor,
        ["real_difference"] = IsReal,
        ["runs"] = new JsonArray(a.Values.Length, b.Values.Length),
        ["paired"] = IsPaired,
        ["mean_difference"] = pairs?.Difference,
        ["mean_difference_standard_error"] = pairs?.StandardError,
    });

    /// <summary>Weighted votes are drawn through so many of their quantiles that no bar is off visibly.</summary>
    private static HistogramBin[] Histogram(SortedVotes votes) =>
        Histograms.Of(votes.Unweighted(Math.Max(votes.Size, 10_000)), Lattice.Infer(votes.Values));

    private static string Legend(string letter, string label) =>
        label.Length == 0 ? letter : $"{letter}: {(label.Length > 50 ? "…" + label[^50..] : label)}";
}
