using GpuOpinion.Scenarios;

namespace GpuOpinion;

// Who listens to whom: groups and bounded confidence. The particle and fluctuating models take these settings.
public sealed partial record Scenario
{
    /// <summary>The groups, up to 1024. With none given, the population is one.</summary>
    public IReadOnlyList<VoterGroup> Groups { get; init => field = new ValueList<VoterGroup>(value); } =
        new ValueList<VoterGroup>([]);

    /// <summary>The part of its attention, from 0 to 1, that a group keeps for itself. The rest goes by size.</summary>
    public double Homophily { get; init; }

    /// <summary>
    /// In place of that, a row for each of up to 64 groups: how much it listens to each, in any unit.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<double>> Contacts
    {
        get;
        init => field = new ValueList<IReadOnlyList<double>>([.. value.Select(row => new ValueList<double>(row))]);
    } = new ValueList<IReadOnlyList<double>>([]);

    /// <summary>The size σ of a further story for each group, which lasts as long as the national one.</summary>
    public double LocalNews { get; init; }

    /// <summary>The bound ε, above 0 and up to 2: agents hear only those whose opinions lie that near.</summary>
    public double? Confidence { get; init; }

    /// <summary>What the pull of those within the bound is divided by.</summary>
    public ConfidenceWeight ConfidenceWeight { get; init; }

    /// <summary>Where the propensity a(w) acts.</summary>
    public Damping Damping { get; init; }
}
