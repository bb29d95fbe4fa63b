namespace GpuOpinion;

/// <summary>What pairs of runs on the same noise, one of each on other steps, say about the step's error.</summary>
public sealed class StepCheck
{
    internal StepCheck()
    {
    }

    /// <summary>The instants of those other runs, which take four times the steps or a quarter, or so.</summary>
    public int TimeNodes { get; internal init; }

    /// <summary>The pairs.</summary>
    public int Runs { get; internal init; }

    /// <summary>By how much the mean vote exceeds its value in continuous time, extrapolated at first order.</summary>
    public double Bias { get; internal init; }

    /// <summary>The standard error of <see cref="Bias"/>.</summary>
    public double StandardError { get; internal init; }
}
