namespace GpuOpinion.Planning;

/// <summary>The outcomes of one run: their names, and where each kind stands in a row. The vote is first.</summary>
internal sealed class Columns
{
    private readonly List<string> names = ["vote"];

    public Columns(Scenario scenario, bool densityVote)
    {
        DensityVote = densityVote ? Add(["density_vote"]).Start.Value : null;
        Polls = Add(scenario.Polls.Select((_, i) => Invariant($"poll_{i + 1}")));
        Course = Add(Enumerable.Range(1, scenario.Record ?? 0).Select(i => Invariant($"gap_{i}")));
        TruePolls = Add(names.Take(Polls).ToArray().Where(_ => scenario.KeepsTruePolls).Select(name => "true_" + name));
    }

    public IReadOnlyList<string> Names => names;

    public int Count => names.Count;

    /// <summary>The vote according to a density beside the agents; null without one.</summary>
    public int? DensityVote { get; }

    /// <summary>The gaps that the polls publish.</summary>
    public Range Polls { get; }

    /// <summary>The true gap at the recorded instants. The columns before these are those of runs.csv.</summary>
    public Range Course { get; }

    /// <summary>The gaps that the polls would have published without distortion; only for a trace.</summary>
    public Range TruePolls { get; }

    /// <summary>The largest magnitude of an outcome.</summary>
    public double Limit(int column) => Math.Sign(names[column].Length);

    public IEnumerable<int> In(Range range) => Enumerable.Range(0, Count).Take(range);

    private Range Add(IEnumerable<string> more)
    {
        int first = names.Count;
        names.AddRange(more);
        return first..names.Count;
    }
}
