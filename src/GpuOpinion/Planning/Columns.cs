namespace GpuOpinion.Planning;

/// <summary>The outcomes of one run: their names, and where each kind stands in a row. The vote is first.</summary>
internal sealed class Columns
{
    private readonly List<string> names = ["vote"];

    public Columns(Scenario scenario, bool densityVote)
    {
        DensityVote = densityVote ? Add(["density_vote"]).Start.Value : null;
        Polls = Add(scenario.Polls.Select((_, i) => Invariant($"poll_{i + 1}")));
    }

    public IReadOnlyList<string> Names => names;

    public int Count => names.Count;

    /// <summary>The vote according to a density beside the agents; null without one.</summary>
    public int? DensityVote { get; }

    public Range Polls { get; }

    private Range Add(IEnumerable<string> more)
    {
        int first = names.Count;
        names.AddRange(more);
        return first..names.Count;
    }
}
