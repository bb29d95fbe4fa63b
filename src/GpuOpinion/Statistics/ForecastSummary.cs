namespace GpuOpinion;

/// <summary>What an ensemble made of its real polls.</summary>
public sealed class ForecastSummary
{
    internal ForecastSummary()
    {
    }

    /// <summary>How many polls it rests on.</summary>
    public int Polls { get; internal init; }

    /// <summary>The last day whose polls count.</summary>
    public DateOnly AsOf { get; internal init; }

    /// <summary>The day of the vote.</summary>
    public DateOnly VoteDate { get; internal init; }

    /// <summary>The runs of equal weight that would say as much: (Σw)²/Σw².</summary>
    public double EffectiveRuns { get; internal init; }

    /// <summary>The logarithm of the polls' joint density under these settings.</summary>
    public double LogLikelihood { get; internal init; }

    /// <summary>Its standard error from sampling; NaN for a single run.</summary>
    public double LogLikelihoodStandardError { get; internal init; }

    /// <summary>The pollsters that have a name, those with the most polls first.</summary>
    public IReadOnlyList<PollsterLean> Pollsters { get; internal init; } = [];
}

/// <summary>What a pollster adds to the gap, beyond the error that all polls share.</summary>
public sealed class PollsterLean
{
    internal PollsterLean(string name, int polls, double lean, Interval interval) =>
        (Name, Polls, Lean, Interval) = (name, polls, lean, interval);

    /// <summary>Its name.</summary>
    public string Name { get; }

    /// <summary>How many of the polls are its own.</summary>
    public int Polls { get; }

    /// <summary>The mean of its lean, given all polls. A positive one favours yes.</summary>
    public double Lean { get; }

    /// <summary>The 95% interval of that lean.</summary>
    public Interval Interval { get; }
}
