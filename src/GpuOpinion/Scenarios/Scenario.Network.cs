using GpuOpinion.Networks;

namespace GpuOpinion;

/// <summary>A graph that is generated among the agents. Its ties go both ways.</summary>
public enum NetworkKind
{
    /// <summary>None: everyone hears everyone, unless a file gives the ties.</summary>
    None,

    /// <summary>Erdős and Rényi's, in which any pair is as likely as another.</summary>
    Random,

    /// <summary>Watts and Strogatz's ring, some of whose ties are moved far away.</summary>
    SmallWorld,

    /// <summary>Barabási and Albert's, which has hubs.</summary>
    ScaleFree,

    /// <summary>A square whose opposite sides meet, with four neighbours for each agent.</summary>
    Lattice,
}

/// <summary>How the pulls of an agent's ties add up.</summary>
public enum NetworkPull
{
    /// <summary>They are divided by the ties' total weight.</summary>
    Mean,

    /// <summary>They are not, so more ties pull harder.</summary>
    Sum,
}

// Opinions on a network. Only the particle model takes these settings.
public sealed partial record Scenario
{
    /// <summary>The graph to generate. <c>With("network-file", path)</c> reads one instead.</summary>
    public NetworkKind Network { get; init; }

    /// <summary>Its mean degree K, which a small world and a scale-free graph need even.</summary>
    public double NetworkDegree { get; init; } = 10;

    /// <summary>The chance P that a small world moves a tie.</summary>
    public double NetworkRewiring { get; init; } = 0.1;

    /// <summary>The key of the graph that all runs share, and of where groups and an even start lie on it.</summary>
    public long NetworkSeed { get; init; } = 1;

    /// <summary>How the pulls of an agent's ties add up.</summary>
    public NetworkPull NetworkPull { get; init; }

    /// <summary>The part λ of an agent's attention that goes to its ties. The rest goes to everyone.</summary>
    public double NetworkShare { get; init; } = 1;

    /// <summary>The pull κ back to an agent's first opinion. It needs a network.</summary>
    public double Anchoring { get; init; }

    /// <summary>The network that was read from a file; null if there is none.</summary>
    internal FileNetwork? Ties { get; init; }

    /// <summary>Whether it has a network, or a file of one that is still to be read.</summary>
    internal bool HasNetwork => Network != NetworkKind.None || Ties is not null || Origin.Network.Path.Length > 0;

    /// <summary>Whether the nodes say who is in which group, so that groups need no share.</summary>
    internal bool HasNodeGroups => Origin.Network.Group is not null || Ties?.GroupNames.Length > 0;
}
