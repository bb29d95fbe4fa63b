using GpuOpinion.Scenarios;

namespace GpuOpinion;

/// <summary>A part of the population: a district, an age band, a party's base, opinion leaders or zealots.</summary>
/// <param name="Name">Any text on one line. Its column is <c>vote_NAME</c>.</param>
/// <param name="Share">Its size, in any unit.</param>
public sealed record VoterGroup(string Name, double Share)
{
    /// <summary>The seats that go to whoever wins it.</summary>
    public int Seats { get; init; }

    /// <summary>The factor s on all its movement; 0 makes zealots.</summary>
    public double Openness { get; init; } = 1;

    /// <summary>Its α; by default the scenario's.</summary>
    public double? Alpha { get; init; }

    /// <summary>Its μ; by default the scenario's.</summary>
    public double? Mu { get; init; }

    /// <summary>Its p; by default the scenario's.</summary>
    public double? PollStrength { get; init; }

    /// <summary>Its κ on a network; by default the scenario's.</summary>
    public double? Anchoring { get; init; }

    /// <summary>Its lead at the start; by default the scenario's, unless all its bins lie on one side.</summary>
    public double? InitialLead { get; init; }

    /// <summary>Its starting distribution; with none given, the scenario's.</summary>
    public IReadOnlyList<OpinionBin> InitialBins { get; init => field = new ValueList<OpinionBin>(value); } =
        new ValueList<OpinionBin>([]);
}
