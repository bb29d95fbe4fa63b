namespace GpuOpinion.Statistics;

/// <summary>What the checks of the step and the grid made of an ensemble. An empty one leaves sampling alone.</summary>
internal sealed record Assessment
{
    /// <summary>What stands for a heading in the chance that seats and votes disagree.</summary>
    public const string Split = "split";

    public StepCheck? StepCheck { get; init; }

    public GridCheck? GridCheck { get; init; }

    public ForecastSummary? Forecast { get; init; }

    /// <summary>The chances that were checked, by their columns' headings.</summary>
    public IReadOnlyDictionary<string, Chance> Chances { get; init; } = new Dictionary<string, Chance>();

    /// <summary>That of the mean of the seats for yes less those for no.</summary>
    public Correction Seats { get; init; } = Correction.None;

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public IReadOnlyList<string> Notes { get; init; } = [];
}
