using GpuOpinion.Starts;

namespace GpuOpinion.Planning;

/// <summary>A group with its size and its defaults worked out.</summary>
internal sealed class GroupPlan
{
    public GroupPlan(Scenario scenario, VoterGroup group, int number, long size, long firstSlot)
    {
        (Name, Seats, Openness) = (group.Name, group.Seats, group.Openness);
        (Number, Size, FirstSlot) = (number, size, firstSlot);
        Weight = (double)size / scenario.Agents;
        Alpha = group.Alpha ?? scenario.Alpha;
        Mu = group.Mu ?? scenario.Mu;
        PollStrength = group.PollStrength ?? scenario.PollStrength;
        Respondents = scenario.InitialSample * Weight;
        Start = new StartDistribution(group.InitialBins.Count > 0 ? group.InitialBins : scenario.InitialBins);
        bool isOneSided = group.InitialBins.Count > 0 && Bins.Sides(Start.Bins) is (0, _) or (_, 0);
        Start = (group.InitialLead ?? (isOneSided ? null : scenario.InitialLead)) is { } lead
            ? Start.WithLead(lead)
            : Start;
        Start = Respondents is null ? Start : Start.Split();
    }

    public string Name { get; }

    /// <summary>Its place among the groups, from 0.</summary>
    public int Number { get; }

    /// <summary>N_g.</summary>
    public long Size { get; }

    /// <summary>N_g/N.</summary>
    public double Weight { get; }

    /// <summary>Where its agents begin in memory. An agent's noise goes by its slot.</summary>
    public long FirstSlot { get; }

    public int Seats { get; }

    /// <summary>s.</summary>
    public double Openness { get; }

    public double Alpha { get; }

    public double Mu { get; }

    public double PollStrength { get; }

    /// <summary>s²μ: how fast its density diffuses.</summary>
    public double Diffusivity => Openness * Openness * Mu;

    /// <summary>f₀, before a run redraws it.</summary>
    public StartDistribution Start { get; }

    /// <summary>The campaigns that reach it alone.</summary>
    public IReadOnlyList<Campaign> Campaigns { get; init; } = [];

    /// <summary>Its part of the survey from which the start is known.</summary>
    public double? Respondents { get; }

    /// <summary>A run's own f₀, given its normal for each bin.</summary>
    public StartDistribution StartOf(Func<int, double> normal) =>
        Respondents is { } respondents ? Start.Redrawn(respondents, normal) : Start;
}
