namespace GpuOpinion;

/// <summary>A job's progress and cancellation, narrowed to one stretch of it.</summary>
internal readonly record struct ProgressScope(
    IProgress<RunProgress>? Progress, CancellationToken Token, string Stage = "runs", double From = 0, double To = 1)
{
    /// <summary>Cancellation alone.</summary>
    public ProgressScope Silent => this with { Progress = null };

    /// <summary>What is left of the job from the start of this stretch, as a multiple of the stretch.</summary>
    public double TimesLeft => To > From ? (1 - From) / (To - From) : 1;

    public void Report(double fraction) => Progress?.Report(new RunProgress(Stage, From + (fraction * (To - From))));

    /// <summary>The stretch between two fractions of this one.</summary>
    public ProgressScope Part(double from, double to, string? stage = null) =>
        this with { Stage = stage ?? Stage, From = From + (from * (To - From)), To = From + (to * (To - From)) };

    /// <summary>Consecutive stretches, in proportion to some costs.</summary>
    public ProgressScope[] Split(params IEnumerable<double> costs)
    {
        double[] weights = [.. costs];
        var parts = new ProgressScope[weights.Length];
        double total = weights.Sum();
        double done = 0;
        for (int i = 0; i < parts.Length; i++)
        {
            parts[i] = Part(done / total, Math.Min(1, (done + weights[i]) / total));
            done += weights[i];
        }

        return parts;
    }
}
