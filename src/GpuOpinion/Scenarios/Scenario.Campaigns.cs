using GpuOpinion.Scenarios;

namespace GpuOpinion;

// The settings of a real campaign, which all models take.
public sealed partial record Scenario
{
    /// <summary>The lead of yes at the start, from −1 to 1. The two sides of f₀ are reweighted to give it.</summary>
    public double? InitialLead { get; init; }

    /// <summary>The respondents, 30 or more, from whom the start is known. Each run then redraws its shares.</summary>
    public long? InitialSample { get; init; }

    /// <summary>The respondents, 30 or more, of all polls or of each. With none given, polls ask everyone.</summary>
    public IReadOnlyList<long> PollSample { get; init => field = new ValueList<long>(value); } =
        new ValueList<long>([]);

    /// <summary>What is added to the published gap of all polls or of each, as by a bias or by rigging.</summary>
    public IReadOnlyList<double> PollOffset { get; init => field = new ValueList<double>(value); } =
        new ValueList<double>([]);

    /// <summary>The standard deviation of an error that all polls of a run share.</summary>
    public double PollError { get; init; }

    /// <summary>Toward whom polls make people lean.</summary>
    public PollResponse PollResponse { get; init; }

    /// <summary>The size σ of events that reach everyone: they push by σ·Z/√τ.</summary>
    public double News { get; init; }

    /// <summary>How long one story lasts, τ.</summary>
    public double NewsDuration { get; init; } = 0.05;

    /// <summary>Scheduled pushes, up to 1024. Those that overlap add up.</summary>
    public IReadOnlyList<Campaign> Campaigns { get; init => field = new ValueList<Campaign>(value); } =
        new ValueList<Campaign>([]);

    /// <summary>
    /// At how many evenly spaced instants, 2 to 1001, the true gap is kept. It changes no other outcome.
    /// </summary>
    public int? Record { get; init; }

    /// <summary>Whether a run's outcomes also hold its polls' true gaps.</summary>
    internal bool KeepsTruePolls { get; init; }
}
