namespace GpuOpinion.Planning;

/// <summary>The outcomes of one run: their names, and where each kind stands in a row. The vote is first.</summary>
internal sealed class Columns
{
    private readonly List<string> names = ["vote"];
    private readonly int[] seats;

    public Columns(Scenario scenario, bool densityVote)
    {
        DensityVote = densityVote ? Add(["density_vote"]).Start.Value : null;
        Polls = Add(scenario.Polls.Select((_, i) => Invariant($"poll_{i + 1}")));
        Groups = Add(scenario.Groups.Select(group => "vote_" + group.Name));
        seats = [.. scenario.Groups.Select(group => group.Seats)];
        TotalSeats = seats.Sum();
        Seats = TotalSeats > 0 ? Add(["seats"]).Start.Value : null;
        Agreement = scenario.Confidence is null ? null : Add(["agreement"]).Start.Value;
        Polarization = scenario.HasNetwork ? Add(["polarization"]).Start.Value : null;
        Disagreement = scenario.HasNetwork ? Add(["disagreement"]).Start.Value : null;
        OfSociety = Groups.Start..names.Count;
        Weight = scenario is { Draws.Weigh: null, Race: null } ? null : Add(["weight"]).Start.Value;
        Course = Add(Enumerable.Range(1, scenario.Record ?? 0).Select(i => Invariant($"gap_{i}")));
        TruePolls = Add(names.Take(Polls).ToArray().Where(_ => scenario.KeepsTruePolls).Select(name => "true_" + name));
    }

    public IReadOnlyList<string> Names => names;

    public int Count => names.Count;

    /// <summary>The vote according to a density beside the agents; null without one.</summary>
    public int? DensityVote { get; }

    /// <summary>The gaps that the polls publish.</summary>
    public Range Polls { get; }

    /// <summary>The vote of each group.</summary>
    public Range Groups { get; }

    /// <summary>The seats for yes less those for no; null if there are none.</summary>
    public int? Seats { get; }

    public int TotalSeats { get; }

    /// <summary>The share of pairs that end within the confidence bound; null without one.</summary>
    public int? Agreement { get; }

    /// <summary>The variance of the final opinions; null without a network.</summary>
    public int? Polarization { get; }

    /// <summary>The mean square of their difference over the ties; null without a network.</summary>
    public int? Disagreement { get; }

    /// <summary>The groups' votes, the seats, the agreement and those two.</summary>
    public Range OfSociety { get; }

    /// <summary>The run's weight; null where all runs count alike.</summary>
    public int? Weight { get; }

    /// <summary>The true gap at the recorded instants. The columns before these are those of runs.csv.</summary>
    public Range Course { get; }

    /// <summary>The gaps that the polls would have published without distortion; only for a trace.</summary>
    public Range TruePolls { get; }

    /// <summary>The largest magnitude of an outcome.</summary>
    public double Limit(int column) =>
        column == Seats ? TotalSeats : column == Weight ? double.MaxValue : column == Disagreement ? 4 : 1;

    public double WeightOf(ReadOnlySpan<double> row) => Weight is { } column ? row[column] : 1;

    /// <summary>Fills in a row's seats from its groups' votes.</summary>
    public void CountSeats(Span<double> row)
    {
        if (Seats is { } column)
        {
            row[column] = 0;
            for (int g = 0; g < seats.Length; g++)
            {
                row[column] += seats[g] * Math.Sign(row[Groups][g]);
            }
        }
    }

    public IEnumerable<int> In(Range range) => Enumerable.Range(0, Count).Take(range);

    private Range Add(IEnumerable<string> more)
    {
        int first = names.Count;
        names.AddRange(more);
        return first..names.Count;
    }
}
