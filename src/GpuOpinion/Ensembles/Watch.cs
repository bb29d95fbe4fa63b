namespace GpuOpinion.Ensembles;

/// <summary>A job's progress and cancellation, narrowed to one stretch of it.</summary>
internal readonly record struct Watch(IProgress<RunProgress>? Progress, CancellationToken Token, string Stage = "runs", double From = 0, double To = 1)
{
    public void Report(double fraction) => Progress?.Report(new RunProgress(Stage, From + (fraction * (To - From))));

    /// <summary>The stretch between two fractions of this one.</summary>
    public Watch Part(double from, double to, string? stage = null) =>
        this with { Stage = stage ?? Stage, From = From + (from * (To - From)), To = From + (to * (To - From)) };
}
