using GpuOpinion.Kernels;
using GpuOpinion.Scenarios;
using GpuOpinion.Starts;

namespace GpuOpinion.Planning;

/// <summary>A group with its size and its defaults worked out.</summary>
internal sealed class GroupPlan
{
    private readonly double swing;

    public GroupPlan(Scenario scenario, VoterGroup group, int number, long size, long firstSlot)
    {
        (Name, Seats, Openness) = (group.Name, group.Seats, group.Openness);
        (Number, Size, FirstSlot) = (number, size, firstSlot);
        Weight = (double)size / scenario.Agents;
        Alpha = group.Alpha ?? scenario.Alpha;
        Mu = group.Mu ?? scenario.Mu;
        PollStrength = group.PollStrength ?? scenario.PollStrength;
        Anchoring = group.Anchoring ?? scenario.Anchoring;
        Respondents = scenario.InitialSample * Weight;
        Start = new StartDistribution(group.InitialBins.Count > 0 ? group.InitialBins : scenario.InitialBins);
        bool isOneSided = group.InitialBins.Count > 0 && Bins.Sides(Start.Bins) is (0, _) or (_, 0);
        Start = (group.InitialLead ?? (isOneSided ? null : scenario.InitialLead)) is { } lead
            ? Start.WithLead(lead)
            : Start;
        Start = Respondents is null ? Start : Start.Split();
        swing = scenario.InitialSwing;
        Finest = swing > 0 ? Start.InPieces() : Start;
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

    /// <summary>κ.</summary>
    public double Anchoring { get; }

    /// <summary>s²μ: how fast its density diffuses.</summary>
    public double Diffusivity => Openness * Openness * Mu;

    /// <summary>f₀, before a run redraws it.</summary>
    public StartDistribution Start { get; }

    /// <summary>The same in the most bins that a run's own can have.</summary>
    public StartDistribution Finest { get; }

    /// <summary>The campaigns that reach it alone.</summary>
    public IReadOnlyList<Campaign> Campaigns { get; init; } = [];

    /// <summary>Its part of the survey from which the start is known.</summary>
    public double? Respondents { get; }

    /// <summary>Whether each run has a start of its own.</summary>
    public bool IsRedrawn => Respondents is not null || swing > 0;

    /// <summary>A run's own f₀, given its draws.</summary>
    public StartDistribution StartOf(int run, Func<Draw, double> value)
    {
        double OfBin(int bin) => value(new(Purpose.StartShare, run, bin, Number));
        StartDistribution? redrawn = Respondents is { } respondents ? Start.Redrawn(respondents, OfBin) : null;
        return swing > 0
            ? (redrawn?.InPieces() ?? Finest).Tilted(swing * value(new(Purpose.Swing, run, 0)))
            : redrawn ?? Start;
    }
}
